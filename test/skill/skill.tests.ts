import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { findCommand, parseArguments } from '../../scripts/src/cli/parse';
import { commands } from '../../scripts/src/generated/commands';
import { STEP_COMMANDS } from '../../scripts/src/run/steps/machine';
import { env, folder, project, read, write } from '../helpers/repo';

const skill = read(project, 'SKILL.md');
const agents = read(project, 'AGENTS.md');
const filesUnder = (name, ending) =>
  fs
    .readdirSync(path.join(project, name), { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => `${name}/${file}`);
const pages = ['SKILL.md', 'AGENTS.md', 'README.md', ...filesUnder('references', '.md'), ...filesUnder('docs', '.md')];
const sectionsOf = (text) =>
  text
    .split(/^(?=## )/m)
    .slice(1)
    .map((section) => section.trim());

describe('the skill', () => {
  test('is valid by skills-ref', () => {
    const dir = write(path.join(folder(), 'elves'), { 'SKILL.md': skill });
    const output = execFileSync(path.join(project, 'node_modules/.bin/skills-ref'), ['validate', dir], {
      env,
      encoding: 'utf8',
    });
    expect(output).toMatch(/valid/i);
  });

  test('survives a compaction whole, with the hard rules first', () => {
    expect(skill.length).toBeLessThanOrEqual(12_000);
    expect(sectionsOf(skill)[0]).toMatch(/^## Hard rules\n\n1\. \*\*Never merge/);
  });

  test('has nothing that Claude Code would replace with arguments', () => {
    expect(skill).not.toMatch(/\$(\d|ARGUMENTS)/);
  });

  test('is the same in AGENTS.md, but for subagents', () => {
    const shared = (text) => sectionsOf(text).filter((section) => !section.startsWith('## Subagents'));
    expect(shared(agents)).toEqual(shared(skill));
    expect(agents.slice(0, 200)).toContain('applies only when you have been asked to run a plan with Elves');
  });

  test.each(Object.keys(STEP_COMMANDS))('has a guide for the step %s that is printed whole', (step) => {
    expect(read(project, `references/steps/${step}.md`).length).toBeLessThanOrEqual(1400);
  });

  test.each(pages)('%s points only to files that exist', (page) => {
    const text = read(project, page);
    const references = [...text.matchAll(/references\/[\w/-]+\.md/g)]
      .map(([file]) => file)
      .filter((file) => !/[A-Z]{3}/.test(file));
    const links = [...text.replace(/```[\s\S]*?```|`.*?`/g, '').matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(
      ([, file]) => path.join(path.dirname(page), file),
    );
    const listed =
      page === 'SKILL.md'
        ? [...text.split('## References')[1].matchAll(/[\w-]+\.md/g)].map(([file]) => `references/${file}`)
        : [];
    expect([...references, ...links, ...listed].filter((file) => !fs.existsSync(path.join(project, file)))).toEqual([]);
  });
});

/** Each `elves …` in a code span or at the start of a line of a fenced block. */
function mentions(text) {
  const fenced = [...text.matchAll(/^ *```(?:sh|bash|yaml)?\n([\s\S]*?)^ *```$|^ *```.*\n[\s\S]*?^ *```$/gm)];
  const lines = fenced.flatMap(([, block = '']) => block.replace(/\\\n/g, ' ').split('\n'));
  const spans = [...text.replace(/^ *```[\s\S]*?^ *```$/gm, '').matchAll(/`([^`]+)`/g)].map(([, span]) =>
    span.replace(/\s+/g, ' '),
  );
  return [...lines, ...spans].flatMap(
    (line) => /^\s*(?:\$ )?(?:node )?(?:\S*scripts\/)?elves (.+)/.exec(line)?.[1] ?? [],
  );
}

function wordsOf(line) {
  const words = [...line.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)];
  const end = words.findIndex(([, , , bare]) => /^(#|<<|[|<>;]|&&|\d>)/.test(bare ?? ''));
  return words
    .slice(0, end < 0 ? undefined : end)
    .map(([, double, single, bare]) => double ?? single ?? bare.replace(/^\[|\]$/g, ''));
}

/** What the real parser says against a command. Prose may name one without its arguments, or with PLACEHOLDERS. */
async function objection(line, { whole = false } = {}) {
  const words = wordsOf(line).filter((word) => word !== '--help' && word !== '…');
  if (words.length === 0 || ['--version', 'help'].includes(words[0]) || (!whole && /^[A-Z]+$/.test(words[0])))
    return undefined;
  const found = findCommand(words);
  if (!found)
    return words.length === 1 && Object.keys(commands).some((name) => name.startsWith(`${words[0]} `))
      ? undefined
      : 'no such command';
  const excused = /is missing|Not enough arguments following|is "[A-Z_]+", but must be/;
  const command = (await commands[found.name]()).default;
  return parseArguments(found.name, command, found.rest).then(
    () => undefined,
    (error) => (!whole && excused.test(error.message) ? undefined : error.message),
  );
}

async function objections(lines, options?) {
  const all = await Promise.all(lines.map(async (line) => [line, await objection(line, options)]));
  return all.filter(([, why]) => why);
}

describe('every command that is mentioned', () => {
  test('would be noticed if it were wrong', async () => {
    const wrong = mentions(
      'Run `elves batch finish`, `elves next --loud`\n\n```sh\nelves note remark "x" # why\nelves next\n```\n',
    );
    expect(await objections(wrong)).toHaveLength(3);
  });

  test.each(pages)('in %s is one that the parser takes', async (page) => {
    expect(await objections(mentions(read(project, page)))).toEqual([]);
  });

  test('as an example or as a next step is complete', async () => {
    const examples = await Promise.all(Object.values(commands).map(async (load) => (await load()).default.example));
    const lines = [...examples, ...Object.values(STEP_COMMANDS)].map((line) => line.replace(/^.*?elves /, ''));
    expect(await objections(lines, { whole: true })).toEqual([]);
  });
});
