// A clone of Elves lies inside people's projects, whose test runners look in every folder.
import fs from 'node:fs';
import picomatch from 'picomatch';
import { expect, test } from 'vitest';
import { git, project } from '../helpers/repo';

/** What each runner collects by default, with an example. Tests are named `*.tests.ts`, which none of them takes. */
const COLLECTED = [
  ['node --test', 'test/lanes/agent.mjs', ['**/test/**/*.?(c|m)js', '**/{test,test-*,*[._-]test}.?(c|m)[jt]s']],
  ['vitest', 'test/a.test.ts', ['**/*.{test,spec}.?(c|m)[jt]s?(x)']],
  ['jest', 'src/__tests__/a.ts', ['**/{__tests__,__mocks__}/**', '**/{test,spec}.[jt]s?(x)', '**/*.snap']],
  ['pytest', 'test/test_a.py', ['**/{test_*,*_test,conftest}.py']],
  ['go test', 'a_test.go', ['**/*_test.go']],
];

const listFiles = () =>
  fs.existsSync(`${project}/.git`)
    ? git(project, '-c', 'safe.directory=*', 'ls-files', '--cached', '--others', '--exclude-standard').split('\n')
    : fs.readdirSync(project, { recursive: true }).filter((file) => !file.includes('node_modules'));

test.each(COLLECTED)("a project's %s collects no file of ours", (_runner, example, patterns) => {
  const isCollected = picomatch(patterns, { dot: true });
  expect([example, ...listFiles()].filter((file) => isCollected(file))).toEqual([example]);
});
