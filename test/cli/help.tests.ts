import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { commands } from '../../scripts/src/generated/commands';
import { elves, env, folder, launcher } from '../helpers/repo';

const say = async (...words) => (await elves(folder(), words)).text;

test("help leads with a person's commands, and lists every command once", async () => {
  const names = [...(await say('--help')).matchAll(/^ {2}elves ([a-z-]+(?: [a-z-]+)?) {2}/gm)].map(([, name]) => name);
  expect(names.slice(0, 6)).toEqual(['demo', 'plan', 'preflight', 'run', 'status', 'report']);
  expect(names.sort()).toEqual(Object.keys(commands).sort());
});

test('help takes a command, and shows which flags take a value', async () => {
  const text = await say('help', 'start');
  expect(text).toBe(await say('start', '--help'));
  expect(text).toMatch(/^ {2}--until TIME {2}.*^ {2}--guided {2}/ms);
  expect(await say('help', 'batch')).toContain('elves batch complete');
});

test.each([
  [['stauts'], 'Did you mean status?'],
  [['batch', 'compleet'], 'Did you mean complete?'],
  [['help', 'reprot'], 'Did you mean report?'],
])('%s gets the nearest command', async (words, suggestion) => {
  expect(await elves(folder(), words)).toMatchObject({ code: 2, err: expect.stringContaining(suggestion) });
});

test('a word that is near no command gets no suggestion', async () => {
  expect(await say('xylophonist')).toBe('There is no command "xylophonist".\n→ elves --help\n');
});

// The script needs bash 4, and macOS ships 3.
const hasOldBash = execFileSync('bash', ['-c', 'echo $BASH_VERSINFO'], { encoding: 'utf8' }) < '4';

test.skipIf(hasOldBash)('bash completes commands, flags and choices', async () => {
  const dir = folder();
  fs.symlinkSync(launcher, `${dir}/elves`);
  const script = await say('completion');
  const offered = (line) => {
    const words = line.split(' ');
    const ask = `COMP_WORDS=(elves ${words.map((word) => `'${word}'`).join(' ')}); COMP_CWORD=${words.length}`;
    const source = `${script}\n${ask}; _elves_yargs_completions; echo "\${COMPREPLY[*]}"`;
    return execFileSync('bash', ['-c', source], {
      cwd: dir,
      env: { ...env, PATH: `${dir}:${env.PATH}` },
      encoding: 'utf8',
    }).trim();
  };
  expect(['pref', 'batch sp', 'start --un', 'report --format '].map(offered)).toEqual([
    'preflight',
    'split',
    '--until',
    'html md',
  ]);
});
