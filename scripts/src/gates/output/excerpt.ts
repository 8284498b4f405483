// Picks the part of a failure's output that matters: the first failures, with their context, and the closing lines.
import { redact } from '../../system/redact';
import { shorten } from '../../system/strings';

const LIMIT = 3000;
const TAIL_ROOM = 800;
const LONGEST_LINE = 300;
const LINES_BEFORE = 2;
const LINES_AFTER = 14;
const MOST_LINES = 150;
const GAP = '…';

/** Strongest first. Passing tests print errors too, so a runner's or compiler's own report outranks the word. */
const SIGNS = [
  /^ *(?:not ok |--- FAIL|FAIL[: ] ?\S|● (?!Console)|✖ (?!\d+ problem)|\d+ failing$|---- .* stdout ----|panic: |Failures:$|\[ERROR\] )|^E {3}|\berror(?: TS\d+|\[E\d+\]):|\d:? +error\b|^\S+\.go:\d+:\d+: /,
  /^\s*(?:[\w.]*(?:Error|Exception)\b|error\b|ERROR\b|fatal\b|FATAL\b|Traceback |FAIL)|\bpanicked at\b/,
  /\b(?:error|fail(?:ed|ure|s)?|exception|cannot|not found|denied)\b/i,
];
/** Frames of other people's code, and tests that passed. */
const NOISE =
  /^\s*(?:(?:at|❯) .*(?:node_modules|node:)|\S.* \(node:[\w/]+:\d+:\d+\)$|node:internal\/|.*\(<anonymous>\)$|duration_ms: |(?:---|\.\.\.)$|=== (?:RUN|PAUSE|CONT) |--- PASS|[✓✔√] |ok \d+ |# Subtest: |test .* \.\.\. ok$)/;
const KEY_EDGE = /-----(BEGIN|END) [A-Z ]*PRIVATE KEY-----/g;
/** Go prints a test's messages before its verdict when it is verbose. */
const COMES_LAST = /^--- FAIL/;

interface Line {
  number: number;
  text: string;
}

/** As many of the lines as fit, redacted before they are cut so that no secret is cut out of recognition. */
function fitting(lines: Line[], room: number): Line[] {
  const fit: Line[] = [];
  let left = room;
  for (const { number, text } of lines) {
    const short = shorten(redact(text), LONGEST_LINE);
    // A line can also cost the mark of a gap before it.
    left -= short.length + 1 + (Math.abs(number - (fit.at(-1)?.number ?? -1)) === 1 ? 0 : GAP.length + 1);
    if (left < 0) break;
    fit.push({ number, text: short });
  }
  return fit;
}

const render = (lines: Line[]): string =>
  lines
    .map(({ number, text }, i) => (number === (lines[i - 1]?.number ?? 0) + 1 ? text : `${GAP}\n${text}`))
    .join('\n');

export function excerptCollector(): { add(line: string): void; finish(): string } {
  const finds = SIGNS.map((sign) => ({ sign, lines: [] as Line[], until: 0 }));
  let recent: Line[] = [];
  let number = 0;
  let inKey = false;
  return {
    add(text) {
      const wasInKey = inKey;
      if (text.includes('PRIVATE KEY')) for (const [, edge] of text.matchAll(KEY_EDGE)) inKey = edge === 'BEGIN';
      if (wasInKey || text === '' || NOISE.test(text)) return;
      recent.push({ number: ++number, text });
      if (recent.length > 2 * MOST_LINES) recent = recent.slice(-MOST_LINES);
      for (const find of finds) {
        if (find.lines.length >= MOST_LINES) break;
        if (find.sign.test(text)) find.until = number + LINES_AFTER;
        const last = find.lines.at(-1)?.number ?? 0;
        const context = 1 + LINES_BEFORE * (COMES_LAST.test(text) ? 4 : 1);
        if (number <= find.until) find.lines.push(...recent.slice(-context).filter((line) => line.number > last));
      }
    },
    finish() {
      const ending = (room: number): Line[] => fitting(recent.toReversed(), room).reverse();
      const whole = ending(LIMIT);
      const found = finds.find(({ lines }) => lines.length > 0)?.lines ?? [];
      const isShown = (found[0]?.number ?? number) >= (whole[0]?.number ?? 0);
      const first = isShown ? [] : fitting(found, LIMIT - TAIL_ROOM);
      const rest = ending(LIMIT - render(first).length - 1).filter((line) => line.number > (first.at(-1)?.number ?? 0));
      return shorten(redact(render([...first, ...rest])), LIMIT);
    },
  };
}
