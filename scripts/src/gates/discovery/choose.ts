// Chooses, among the tasks of one file, those that a maintainer would call its gates.
import type { GateKind } from '../../schemas/settings/gates';
import { kindOfName, wordsOf } from '../order';
import { BUILDS_DOCS, type Check, checksOf, isHazard, isScaffolding, PACKAGES, WATCHES_BY_DEFAULT } from './tools';
import { traceTask } from './trace';
import type { Folder } from './tree';
import type { Task } from './types';

export interface Choice {
  kind: GateKind;
  task: Task;
  /** What its well-known programs check, and in which folder. */
  checks: (Check & { folder: string })[];
  buildsDocs: boolean;
}

type Reading = Omit<Choice, 'kind'> & { watchesByDefault: boolean };

/** Names that mean a kind, best first, with their words run together. `?` marks one that needs its programs to agree. */
const NAMES: [GateKind, string][] = [
  [
    'format',
    'formatcheck checkformat fmtcheck checkfmt checkformatting prettiercheck checkprettier testformat testfmt lintformat? formatci? lintprettier? format? fmt? prettier?',
  ],
  ['lint', 'lintcheck checklint lint lintci cilint testlint lintall eslint clippy analyze? analyse? phpcs? sniff? cs?'],
  [
    'typecheck',
    'typecheck checktypes typescheck checktype testtypes linttypes tscheck checkts tsccheck mypy pyright typing? typescript? testtype? testtypescript? types? type? tsc? phpstan? stan? psalm? analyse? analyze?',
  ],
  ['build', 'build compile buildall'],
  [
    'test',
    'test tests testrun testci citest testonce testunit unittest unittests unit testspec spec testall runtests? runtest? phpunit?',
  ],
  ['e2e', 'teste2e e2e e2etest e2etests'],
];
/** Names that say only that something is checked. */
const GENERAL_NAMES = ['check', 'verify', 'validate', 'ci', 'checks', 'checkall'];
const UNFIT_WORDS = ['watch', 'dev', 'serve', 'start', 'publish', 'deploy', 'release', 'fix', 'write', 'update'];
const SIDE_WORDS = [
  'debug',
  'ui',
  'bench',
  'staged',
  'changed',
  'docs',
  'docker',
  'install',
  'setup',
  'clean',
  'examples',
  'integration',
  'live',
  'cov',
  'coverage',
];
/** A called task of just this name is unfit whatever it runs: its program may be one that we cannot read. */
const UNFIT_CALL = /^(?:watch|dev|serve|start|publish|deploy|release|fix)$|[:-](?:watch|fix)$/;
const PLATFORM = /linux|darwin|windows/;
const PLACEHOLDER = /\b(?:no|not|nothing|none|todo|skip\w*|use|please|disabled)\b/i;
const MESSAGE = /^\(?(?:echo|printf|mkdir) [^&|;]*$|^[()\s]*$/;
const SWALLOWS_FAILURE = /\|\| *(?:true|exit 0|echo [^&|;]*)$/;
const MOST_PARTS = 3;

/** A recipe whose every command ends in `|| echo "not set up"` passes whatever happens. What it wraps is a better gate. */
function cannotFail({ body, command }: Task): boolean {
  const lines = body.split('\n').filter((line) => !MESSAGE.test(line));
  return /^(?:make|just) /.test(command) && lines.length > 0 && lines.every((line) => SWALLOWS_FAILURE.test(line));
}

/** What a task does; undefined for one that is unfit to be a gate, or does nothing. */
function readTask(task: Task, folder: Folder): Reading | undefined {
  const { steps, called, asides } = traceTask(task, folder);
  const lines = steps.map(({ line }) => line);
  const isEmpty = steps.length === 0 && (asides.length === 0 || asides.some((line) => PLACEHOLDER.test(line)));
  const kind = GENERAL_NAMES.includes(task.name) ? 'test' : kindOfName(task.name);
  const isUnfit =
    steps.some(({ line, inScript }) => isHazard(line) && !(inScript && isScaffolding(line))) ||
    called.some(({ name }) => UNFIT_CALL.test(name)) ||
    [task, ...called].some((one) => kindOfName(one.name) === kind && cannotFail(one));
  const isRelease =
    lines.some((line) => PACKAGES.test(line)) || called.filter(({ name }) => PLATFORM.test(name)).length > 1;
  if (task.needsArguments || isEmpty || isUnfit || (isRelease && kind === 'build')) return undefined;
  const checks = steps.flatMap((step) => checksOf(step.line).map((check) => ({ ...check, folder: step.folder.path })));
  return {
    task,
    checks,
    watchesByDefault: lines.some((line) => WATCHES_BY_DEFAULT.test(line)),
    buildsDocs: lines.some((line) => BUILDS_DOCS.test(line)) && checks.length === 0,
  };
}

const shows = ({ checks }: Pick<Reading, 'checks'>, kind: GateKind): boolean =>
  checks.some((check) => check.kind === kind);

export function chooseTasks(tasks: Task[], folder: Folder): Choice[] {
  const read = (some: Task[]): Reading[] => some.flatMap((task) => readTask(task, folder) ?? []);
  const named = (name: string): Reading[] => read(tasks.filter((task) => wordsOf(task.name).join('') === name));
  const choices: Choice[] = [];
  const isOpen = (kind: GateKind): boolean => !choices.some((choice) => choice.kind === kind || shows(choice, kind));

  for (const [kind, names] of NAMES) {
    const fit = names
      .split(/ +/)
      .flatMap((name) => named(name.replace('?', '')).filter((one) => !name.endsWith('?') || shows(one, kind)));
    const best = (fit[0]?.watchesByDefault && fit.find((one) => !one.watchesByDefault && shows(one, kind))) || fit[0];
    if (!best) continue;
    const isBrowserOnly = kind === 'test' && shows(best, 'e2e') && !shows(best, 'test');
    if (kind !== 'e2e' || isOpen(kind)) choices.push({ ...best, kind: isBrowserOnly ? 'e2e' : kind });
  }
  for (const general of GENERAL_NAMES.flatMap(named)) {
    const open = (['test', 'lint', 'typecheck', 'format'] as const).find(
      (kind) => isOpen(kind) && shows(general, kind),
    );
    // By GNU's convention, `make check` runs the tests.
    const kind =
      open ??
      (general.task.command === 'make check' && general.checks.length === 0 && isOpen('test') ? 'test' : undefined);
    if (kind) choices.push({ ...general, kind });
  }
  // A kind may exist only in parts, such as `test:client` and `test:server`.
  for (const kind of (['lint', 'typecheck', 'test'] as const).filter(isOpen)) {
    const parts = tasks.filter(
      ({ name }) =>
        kindOfName(name) === kind && !wordsOf(name).some((word) => [...UNFIT_WORDS, ...SIDE_WORDS].includes(word)),
    );
    const fit = read(parts.slice(0, 4 * MOST_PARTS)).filter((part) => shows(part, kind));
    choices.push(...fit.slice(0, MOST_PARTS).map((part) => ({ ...part, kind })));
  }
  return choices;
}
