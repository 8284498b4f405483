import { beforeAll, expect, test } from 'vitest';
import { runGates } from '../../scripts/src/gates/run';
import { findCovers, keepGoing } from '../../scripts/src/gates/scripts';
import { folder, repository, write } from '../helpers/repo';
import { gate, marks, useBareEnvironment } from './helpers';

beforeAll(useBareEnvironment);

const npm = (scripts) => ({ 'package.json': { scripts } });
const gatesFrom = (commands) => Object.entries(commands).map(([kind, command]) => gate(kind, command, { kind }));
const TYPES = { typecheck: 'npm run types', test: 'npm test' };

// biome-ignore format: a case a line
test.each([
  ['a script that calls it', npm({ types: 'tsd', test: 'node --test && npm run types' }), TYPES, ['typecheck in test']],
  ['a script with the same program', npm({ types: 'tsd', test: 'jest && tsd' }), TYPES, ['typecheck in test']],
  ['a hook', npm({ types: 'tsd', pretest: 'npm run types', test: 'jest' }), TYPES, ['typecheck in test']],
  ['run-s', npm({ types: 'tsd', unit: 'jest', test: 'run-s unit types' }), TYPES, ['typecheck in test']],
  ['a prerequisite', { Makefile: 'lint:\n\truff check\ntest: lint\n\tpytest\n' }, { lint: 'make lint', test: 'make test' }, ['lint in test']],
  ['the earlier of two that do the same', npm({ lint: 'tsc', types: 'tsc' }), { lint: 'npm run lint', typecheck: 'npm run types' }, ['typecheck in lint']],
  ['not a script that forgives it', npm({ types: 'tsd', test: 'jest && npm run types || true' }), TYPES, []],
  ['not a script that goes on past it', npm({ types: 'tsd', test: 'npm run types; jest' }), TYPES, []],
  ['not one in another folder', npm({ types: 'tsd', test: 'cd web && npm run types' }), TYPES, []],
  ['not one with other arguments', npm({ types: 'tsc --strict', test: 'tsc && jest' }), TYPES, []],
  ['not one in quotes', npm({ types: 'tsd', test: 'echo "x && tsd && y"' }), TYPES, []],
  ['not a hook that Yarn may skip', npm({ types: 'tsd', pretest: 'tsd', test: 'jest' }), { typecheck: 'yarn run types', test: 'yarn test' }, []],
  ['not a build that another gate needs first', npm({ build: 'tsup', test: 'jest', e2e: 'npm run build && cypress run' }), { build: 'npm run build', test: 'npm test', e2e: 'npm run e2e' }, []],
  ['not scripts that call each other for ever', npm({ types: 'npm run types', test: 'npm test' }), TYPES, []],
])('what stands in for a gate: %s', (_, files, commands, expected) => {
  const covers = findCovers(write(folder(), files), gatesFrom(commands));
  expect([...covers].map(([inner, outer]) => `${inner.name} in ${outer.name}`)).toEqual(expected);
});

test.each([
  ['npm run lint && jest', true],
  ['standard && tap && tsd', true],
  ['jest', false],
  ['node assert-not-production.js && jest', false],
  ['npm run test:db:reset && jest', false],
  ['jest && npm publish', false],
])('going on past a failure in "%s" is %s', (script, expected) => {
  const root = write(folder(), npm({ lint: 'eslint .', 'test:db:reset': 'x', test: script }));
  expect(keepGoing(root, gate('test', 'npm test')) !== undefined).toBe(expected);
});

test('a gate that another ran is not run again, unless the other failed', async () => {
  const root = repository({ Makefile: 'lint:\n\t@echo lint >> ../runs\ntest: lint\n\t@test ! -e broken\n' });
  const run = async () =>
    (await runGates({ root, gates: gatesFrom({ lint: 'make lint', test: 'make test' }), bookkeeping: {} })).results;
  expect(await run()).toMatchObject([{ status: 'passed', within: 'test' }, { status: 'passed' }]);
  expect(marks(root)).toHaveLength(1);
  write(root, { broken: '' });
  expect((await run()).map(({ status, within }) => [status, within])).toEqual([
    ['passed', undefined],
    ['failed', undefined],
  ]);
});
