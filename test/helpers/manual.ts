// Holds the outputs that the manual shows to what the product prints.
import { afterAll, expect } from 'vitest';
import { project, read } from './repo';

/** Each `$ command` of the page's `console` blocks that has output under it. */
export const examplesIn = (page) =>
  [...read(project, page).matchAll(/^```console\n([\s\S]*?)^```$/gm)]
    .flatMap(([, block]) => block.split(/^\$ /m).slice(1))
    .map((text) => /^(?<command>.*)\n(?<output>[\s\S]*)/.exec(text).groups)
    .filter(({ output }) => output.trim() !== '');

/** What differs from one run to the next: ids, dates, times, durations and the width of columns. */
const steady = (text) =>
  text
    .replace(/\b(?:\d{8}-)?(?=[0-9a-f]{6,40}\b)[0-9a-f]{6,40}\b/g, 'ID')
    .replace(
      /\b(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) \w{3} \d+ \d{4} |\d{4}-\d\d-\d\d[ T])?\d\d:\d\d(?::[\d.]+Z?)?|\b\d{4}-\d\d-\d\d\b/g,
      'TIME',
    )
    .replace(/\b\d+(?:\.\d+)? ?(?:ms|s|m|h)\b(?: \d+[ms]\b)?/g, 'SPAN')
    .replace(/\s+/g, ' ')
    .trim();

/** In the manual, … stands for anything. */
export function isShownAs(printed, shown) {
  const parts = steady(shown)
    .split(/ ?… ?/)
    .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`).test(steady(printed));
}

/**
 * Returns `shows(command, printed)`, which checks the page's next example of that command against what was printed.
 * The file fails if it leaves an example of the page unchecked.
 */
export function manualPage(page) {
  const left = examplesIn(page);
  afterAll(() =>
    expect(
      left.map(({ command }) => command),
      `Unchecked in ${page}`,
    ).toEqual([]),
  );
  return (command, printed) => {
    const at = left.findIndex((example) => example.command.startsWith(command));
    expect(at, `${page} has no further example of: ${command}`).toBeGreaterThanOrEqual(0);
    const [{ output }] = left.splice(at, 1);
    if (!isShownAs(printed, output)) expect.soft(printed, `${page}: ${command}`).toBe(output);
  };
}
