// Calls a known test runner on chosen files, to stop at the first failure, and without its coverage tool.
import path from 'node:path/posix';
import picomatch from 'picomatch';
import { shellWord } from '../../system/strings';
import { roleOf } from '../change/roles';
import { isInert, type Step, type Word } from './steps';

interface Runner {
  /** The words by which it is called. */
  call: RegExp;
  files: RegExp;
  stopEarly: string[];
  /** Flags for a run of chosen files. */
  flags?: string[];
  target?(file: string): string;
  /** Given a file that its settings leave out, it does not run it. */
  filters?: true;
  /** The flag that keeps it to the tests of these names. */
  select?(names: string[]): string[];
}

export interface Narrowing {
  isFolder(path: string): boolean;
  /** Whether a file lies and is named as tests that were there before, so that the gate will find it too. */
  isUsual(file: string): boolean;
  stopsEarly: boolean;
  /** Only the tests of these names. */
  names?: string[];
}

const SCRIPTS = /\.[cm]?[jt]sx?$/;
const anyOf = (names: string[]): string => names.map((name) => name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')).join('|');
const byPattern =
  (flag: string) =>
  (names: string[]): string[] => [`${flag}=${anyOf(names)}`];

const RUNNERS: Runner[] = [
  {
    call: /^vitest\b/,
    files: SCRIPTS,
    stopEarly: ['--bail=1'],
    flags: ['--coverage.enabled=false'],
    filters: true,
    select: byPattern('--testNamePattern'),
  },
  {
    call: /^jest\b/,
    files: SCRIPTS,
    stopEarly: ['--bail=1'],
    flags: ['--coverage=false', '--runTestsByPath'],
    select: byPattern('--testNamePattern'),
    filters: true,
  },
  { call: /^_?mocha\b/, files: SCRIPTS, stopEarly: ['--bail'], select: byPattern('--grep') },
  {
    call: /^(?:node|tsx) (?:\S+ )*--test(?: |$)/,
    files: SCRIPTS,
    stopEarly: [],
    select: byPattern('--test-name-pattern'),
  },
  {
    call: /^pytest\b/,
    files: /\.py$/,
    stopEarly: ['-x'],
    select: (names) => ['-k', names.filter((name) => /^\w+$/.test(name)).join(' or ')],
  },
  { call: /^unittest(?: discover)?$/, files: /\.py$/, stopEarly: ['-f'] },
  { call: /^rspec\b/, files: /\.rb$/, stopEarly: ['--fail-fast'] },
  {
    call: /^go test\b/,
    files: /\.go$/,
    stopEarly: ['-failfast'],
    flags: ['-vet=off'],
    select: (names) => [`-run=^(${anyOf(names)})$`],
    filters: true,
    target: (file) => `./${path.dirname(file)}`,
  },
];

const COVERAGE_TOOL = /^(?:c8|nyc)$/;
const NOT_OF_TESTS = /^--(?:coverage|typecheck|cov-(?:report|fail-under)=.*|experimental-test-coverage)$/;
const SELECTS = /^(?:-[ktgf]|--?run|--(?:f?grep|testNamePattern|test-name-pattern))(?:=|$)/;
const TAKES_A_PATH = /^(?:-[rcp]|--(?:require|import|loader|file|ignore\S*|exclude|deselect|config|root\w*|dir|cov))$/;

function findRunner(words: Word[]): { runner: Runner; at: number } | undefined {
  const names = words.map(({ value }) => path.basename(value).replace(/\.[cm]?js$/, ''));
  for (const at of names.keys()) {
    const runner = RUNNERS.find(({ call }) => call.test(names.slice(at).join(' ')));
    if (runner) return { runner, at };
  }
  return undefined;
}

function bareWords({ words }: Step): Word[] {
  const at = findRunner(words)?.at;
  if (at === undefined) return words;
  const tool = words.slice(0, at).findIndex(({ value }) => COVERAGE_TOOL.test(path.basename(value)));
  return words.filter(({ value }, i) => !(tool >= 0 && i >= tool && i < at) && !NOT_OF_TESTS.test(value));
}

const textOf = (step: Step, words: Word[], ...more: string[]): string =>
  words.length > 0 ? [...step.variables, ...words.map(({ text }) => text), ...more].join(' ') : step.text;

/** All the tests of these steps. */
export const wholeCommand = (steps: Step[]): string => steps.map((step) => textOf(step, bareWords(step))).join(' && ');

const runsTestFile = ({ words }: Step): boolean =>
  /^(?:node|tsx|python[0-9.]*|ruby)$/.test(words[0]?.value ?? '') && roleOf(words.at(-1)?.value ?? '') === 'test';

/** Whether nothing but tests can make these steps fail. */
export const isOnlyRunners = (steps: Step[]): boolean =>
  steps.every((step) => isInert(step) || findRunner(step.words) || runsTestFile(step));

function covers(target: string, file: string): boolean {
  const place = path.normalize(target.replace(/\.\.\.$/, '')).replace(/\/$/, '');
  return place === '.' || `${file}/`.startsWith(`${place}/`) || picomatch.isMatch(file, place || '.');
}

function narrowStep(
  step: Step,
  files: string[],
  { isFolder, isUsual, stopsEarly, names }: Narrowing,
): string | undefined {
  const words = bareWords(step).filter(({ value }) => value !== 'discover');
  const { runner, at } = findRunner(words) ?? {};
  if (!runner || at === undefined) return undefined;
  // A second choice of tests would replace the gate's own.
  if (names && (!runner.select || words.some(({ value }) => SELECTS.test(value)))) return undefined;
  const targets = words.filter(({ value }, i) => {
    if (i <= at + Number(words[at]?.value === 'go') || value.startsWith('-')) return false;
    const isPlace = /\*|\.\.\.$/.test(value) || roleOf(value) === 'test' || isFolder(path.join(step.folder, value));
    return isPlace && value !== 'run' && !TAKES_A_PATH.test(words[i - 1]?.value ?? '');
  });
  // A test that the gate would not run proves nothing.
  const chosen = files
    .filter((file) => runner.filters || isUsual(file) || targets.some(({ value }) => value.includes('*')))
    .map((file) => path.relative(step.folder, file))
    .filter((file) => runner.files.test(file) && !file.startsWith('../'))
    .filter((file) => targets.length === 0 || targets.some(({ value }) => covers(value, file)))
    .map((file) => shellWord(runner.target?.(file) ?? (file.startsWith('-') ? `./${file}` : file)));
  if (chosen.length === 0) return undefined;
  const rest = words.filter((word) => !targets.includes(word));
  const flags = [...(stopsEarly ? runner.stopEarly : []), ...(runner.flags ?? [])];
  const selection = (names && runner.select?.(names).map(shellWord)) ?? [];
  return textOf(step, rest, ...flags, ...selection, ...new Set(chosen));
}

/** The command for just these test files; undefined if no known runner among the steps takes any of them. */
export function narrowCommand(steps: Step[], files: string[], options: Narrowing): string | undefined {
  const narrow = steps.map((step) => narrowStep(step, files, options));
  const last = narrow.findLastIndex(Boolean);
  const kept = steps.slice(0, last + 1).flatMap((step, i) => narrow[i] ?? (findRunner(step.words) ? [] : step.text));
  return last < 0 ? undefined : kept.join(' && ');
}

/** A step's call of a runner that goes by its own settings, apart from its choice of tests. */
function callOf(step: Step): { call: string; isWhole: boolean } | undefined {
  const values = bareWords(step).map(({ value }) => value);
  const { runner, at } = findRunner(bareWords(step)) ?? {};
  if (!runner?.filters) return undefined;
  const words = values.slice(at);
  const isChoice = (word: string, i: number): boolean =>
    SELECTS.test(word) ||
    (SELECTS.test(words[i - 1] ?? '') && !words[i - 1]?.includes('=')) ||
    (roleOf(word) === 'test' && !words[i - 1]?.startsWith('-'));
  const settings = [step.folder, ...step.variables, ...values.slice(0, at).filter((word) => word.includes('='))];
  const call = JSON.stringify([settings, words.filter((word, i) => !isChoice(word, i))]);
  return { call, isWhole: !words.some(isChoice) };
}

/** Whether the first steps only run some of the tests that the second run, and in the same way. */
export function isPartOf(part: Step[], whole: Step[]): boolean {
  const wholeCalls = whole.map(callOf).flatMap((each) => (each?.isWhole ? each.call : []));
  const exports = (steps: Step[]): string[] =>
    steps.map(({ text }) => text).filter((text) => /^export (?!PATH=)/.test(text));
  const isSame = exports(part).join() === exports(whole).join();
  return (
    isSame && part.every((step) => /^(?:export|cd) /.test(step.text) || wholeCalls.includes(callOf(step)?.call ?? ''))
  );
}
