// How often real features come out `tested`, with their tests and with those taken out.
// Usage: npx tsx test/bench/evidence-rates.ts FOLDER [PROJECT or COMMIT…], where FOLDER holds a clone of each project,
// with its dependencies installed. It writes an elves.config.json into each clone.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

/** The newest commits whose subjects announce a feature, that change code and tests, and whose tests pass here. */
const PROJECTS = {
  'fastify-cors': { test: 'npm test', tests: /^test\/|\.test-d\./, commits: 'aeb6a48 dad4009 964b8bb' },
  ufo: {
    test: 'vitest run',
    tests: /^test\//,
    commits: '3c4b43d 69e26f8 66c24d2 aa54b6a 11404da c39b9e9 4e4ba93 4cbab46',
  },
  pflag: {
    test: 'go test -vet=off .',
    tests: /_test\.go$/,
    commits: '9c97fad 1118d46 d5e0c06 85dd5c8 81378bb',
  },
  cachetools: {
    test: 'python3 -m pytest -q',
    tests: /^tests\//,
    commits: 'c17b0e3 da5819a e0b98aa 1a015dc 814c057 6ddbca1 eb672f8',
  },
  cookie: { test: 'vitest run', tests: /\.spec\.ts(?:\.snap)?$/, commits: '6fea506 1b5ce9d 3bed080' },
  scule: { test: 'vitest run', tests: /^test\//, commits: '146ecd0 d2c281f' },
  uuid: { test: 'go test -vet=off .', tests: /_test\.go$/, commits: '2d3c2a9 0e97ed3 e8d82d3 9ee7366 b35aa6a' },
  boltons: {
    test: 'python3 -m pytest -q tests',
    tests: /^tests\//,
    commits: '42586df 1737473',
  },
  radashi: {
    test: "vitest run --no-isolate --typecheck.enabled=false --exclude='tests/{async,curry}/**'",
    tests: /^tests\//,
    commits: 'd6c3548f 9fce57db c6895294 ebea7d73 df55a6ef 15064724',
  },
  pyupgrade: {
    test: 'python3 -m pytest -q',
    tests: /^tests\//,
    commits: '2ef7449 e064cc8 dca754f 3125c3b cc45199 2a996f9',
  },
  lo: {
    test: 'go test -vet=off .',
    tests: /_test\.go$/,
    commits: 'ad892e5 8c82fb8 7f0c2e0 af46a13 ff0e293 4bb58fd',
  },
};

const launcher = process.env.ELVES ?? path.resolve(import.meta.dirname, '../../scripts/elves');
const [folder = '.', ...only] = process.argv.slice(2);

function withoutTests(cwd: string, commit: string, tests: RegExp): string {
  const who = { GIT_AUTHOR_NAME: 'Bench', GIT_AUTHOR_EMAIL: 'bench@example.invalid' };
  const env = { ...process.env, ...who, GIT_COMMITTER_NAME: 'Bench', GIT_COMMITTER_EMAIL: who.GIT_AUTHOR_EMAIL };
  const git = (...args: string[]): string =>
    execFileSync('git', args, { cwd, env: { ...env, GIT_INDEX_FILE: '.git/bench-index' }, encoding: 'utf8' }).trim();
  const changed = git('diff', '--name-only', '--no-renames', `${commit}^`, commit).split('\n');
  git('read-tree', commit);
  git('reset', '-q', `${commit}^`, '--', ...changed.filter((file) => tests.test(file)));
  return git('commit-tree', git('write-tree'), '-p', `${commit}^`, '-m', 'Without its tests');
}

function challenge(cwd: string, base: string, head: string): string {
  const args = [launcher, 'challenge', '--base', base, '--head', head, '--fresh', '--wait', '3600', '--json'];
  const result = JSON.parse(spawnSync(process.execPath, args, { cwd, encoding: 'utf8' }).stdout);
  const { evidence, old_tests: old, new_tests: now, runs, seconds, reason = '', gaps } = result;
  console.log(`  ${evidence}: old tests ${old}, new tests ${now}, ${runs} runs, ${seconds} s. ${reason}`);
  for (const { file, line, code, message } of gaps) console.log(`    ${file}:${line} ${code} | ${message}`);
  return evidence;
}

for (const [name, { test, tests, commits }] of Object.entries(PROJECTS)) {
  const chosen = commits
    .split(' ')
    .filter((commit) => only.length === 0 || only.includes(name) || only.includes(commit));
  if (chosen.length === 0) continue;
  const cwd = path.join(folder, name);
  // A wide budget keeps the machine's speed out of the rates.
  const settings = { gates: { test, build: false }, proof: { budget_seconds: 900 } };
  fs.writeFileSync(path.join(cwd, 'elves.config.json'), JSON.stringify(settings));
  const levels = chosen.map((commit) => {
    console.log(`${name} ${commit}`);
    return [commit, withoutTests(cwd, commit, tests)].map((head) => challenge(cwd, `${commit}^`, head));
  });
  const tested = (side: number): number => levels.filter((pair) => pair[side] === 'tested').length;
  console.log(`${name}: of ${chosen.length}, ${tested(0)} tested with their tests and ${tested(1)} without`);
}
