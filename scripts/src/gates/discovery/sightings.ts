// Which of the commands that CI runs, or that agents are told to run, are fit to be gates, and of what kind.
import type { GateKind } from '../../schemas/settings/gates';
import { kindOfName } from '../order';
import { plainCommands } from './plain-commands';
import { checksOf, isHazard, isScaffolding, PACKAGES } from './tools';
import { needsOutside, type Trace, traceTask } from './trace';
import type { Folder } from './tree';
import type { Ecosystem, Mention, Offer } from './types';
import { commandsIn, isPositional } from './words';

export interface Sighting extends Offer {
  folder: Folder;
  /** What its well-known programs check. */
  checks: { kind: GateKind; ecosystem: Ecosystem; folder: string }[];
  /** It runs one well-known program itself, and not through a task or a script. */
  isDirect: boolean;
}

const MOST_COMMANDS = 300;
const BY_WEIGHT: GateKind[] = ['test', 'typecheck', 'lint', 'format', 'build'];
/** Words in a command, or in the name of a task or script that it reaches, that make it something other than a check. */
const UNFIT_WORD =
  /(?:^|[^a-z])(?:(?:un)?install|setup|bootstrap|deploy\w*|publish|upload|push|release|migrat\w+|seed|reset|drop|prepare|download|fetch|get|sync|restore|deps|clean(?:up)?|fix|update|watch|serve|start|dev|bench\w*|fuzz|e2e|integration|smoke|live|staging|examples?|docker|image)(?![a-z])/i;
const NEEDS_NO_VERB: Record<string, GateKind> = {
  ...{ tox: 'test', nox: 'test', bats: 'test', busted: 'test', prove: 'test', shellspec: 'test', rake: 'test' },
  ...{
    shellcheck: 'lint',
    luacheck: 'lint',
    selene: 'lint',
    hlint: 'lint',
    yamllint: 'lint',
    'ansible-lint': 'lint',
    'clj-kondo': 'lint',
  },
  ...{ make: 'build', hugo: 'build', 'sphinx-build': 'build', build: 'build' },
};
const NOT_A_TOOL =
  /^(?:cd|ls|ln|chmod|chown|tar|zip|unzip|find|du|tree|rmdir|git|source|\.|sed|awk|sleep|kill|open|popd|pushd|the|run|to|and)$/;
const VERB = /^(?:tests?(?:[-:_]\w+)?|spec|lint|check|typecheck|build|compile|fmt|format|eunit|runtest)$/;
const ONLY_CHECKS = /check|--(?:dry-run|diff|lint|test|verify|list-different|set-exit)|format lint/;
const OTHER_TARGET = /-Dtarget=|\bGO(?:OS|ARCH)=|--target[= ]\w+-\w+-/;
const RUNS_A_FILE = /^(?:(?:ba)?sh|python3?|node|ruby|perl|php|lua|Rscript|julia)$/;
const ONE_TEST =
  /::|[ /]path\/to|\.\.\.(?<!\/\.\.\.)| -(?:k|t|run|-filter|-grep|-tests|only-testing)\b| \S*(?:test_\w+|[._](?:test|spec))\.\w+(?: |$)/;

/** The kind of a command that no table knows, from its verb (`zig build test`) or its script's name. */
function kindByWords(line: string, folder: Folder, typed: string[]): GateKind | undefined {
  const [program = '', ...args] = line.split(' ');
  const script = RUNS_A_FILE.test(typed[0] ?? '') ? typed[1] : typed[0]?.includes('/') ? typed[0] : undefined;
  const verbs = args.filter((word) => isPositional(word) && word !== 'run').slice(0, 2);
  if (script && isPositional(script) && !folder.find(script)) return undefined;
  if (script && isPositional(script) && !VERB.test(verbs[0] ?? '')) return kindOfName(script);
  if (NOT_A_TOOL.test(program)) return undefined;
  const own = Object.hasOwn(NEEDS_NO_VERB, program) ? NEEDS_NO_VERB[program] : undefined;
  if (own && (verbs.length === 0 || !['tox', 'nox', 'rake', 'make'].includes(program))) return own;
  if (!own && !VERB.test(verbs[0] ?? '')) return undefined;
  // `zig build docs` is no build of the product.
  if (verbs[0] === 'build' && /^[a-z-]+$/.test(verbs[1] ?? '') && !VERB.test(verbs[1] ?? '')) return undefined;
  if (verbs.includes('check')) return 'lint';
  return /eunit|runtest/.test(line) ? 'test' : kindOfName(verbs.filter((verb) => own || VERB.test(verb)).join(' '));
}

function isUnfit(typed: string[], trace: Trace): boolean {
  const { steps, called } = trace;
  // A launcher's options, such as `--group dev`, and a path to check say nothing of what is done.
  const named = typed.filter(
    (word, i) =>
      isPositional(word) && !/^--?(?:group|extra|c|configuration|config|profile|m)$/.test(typed[i - 1] ?? ''),
  );
  return (
    named.some((word) => UNFIT_WORD.test(word) && word !== 'clean' && !/^examples?\/?$/.test(word)) ||
    called.some(({ name }) => /deploy|publish|release|install|migrat/.test(name)) ||
    needsOutside(trace) ||
    steps.some(({ line, inScript }) => PACKAGES.test(line) || (isHazard(line) && !(inScript && isScaffolding(line))))
  );
}

function sight(command: string, folder: Folder, source: string): Sighting | undefined {
  const typed = (commandsIn(command)[0] ?? []).filter((word, i) => i > 1 || !/^\w+=/.test(word));
  const trace = traceTask({ name: '', body: command, command, source }, folder);
  const { steps, called } = trace;
  const checks = steps.flatMap((step) => checksOf(step.line).map((check) => ({ ...check, folder: step.folder.path })));
  const isDirect = called.length === 0 && steps.length === 1 && !steps[0]?.inScript;
  const isBareMake = /^make(?: -j ?\d*)?$/.test(command) && folder.find('Makefile');
  if (
    (steps.length === 0 && !isBareMake) ||
    isUnfit(typed, trace) ||
    ONE_TEST.test(command) ||
    OTHER_TARGET.test(command)
  )
    return undefined;
  const byProgram = BY_WEIGHT.find((kind) => checks.some((check) => check.kind === kind));
  // A package manager that finds no such script is being told of another folder's, or of none.
  const isLost =
    isDirect && !byProgram && /^(?:npm|pnpm|yarn|bun|just|task|composer|make -)/.test(command) && !isBareMake;
  const line = isDirect ? (steps[0]?.line ?? '') : typed.join(' ');
  const byName = called[0] ? kindOfName(called[0].name) : isLost ? undefined : kindByWords(line, folder, typed);
  const kind = isDirect && byProgram ? byProgram : byName && byName !== 'custom' ? byName : byProgram;
  const isBrowserOnly = checks.some((check) => check.kind === 'e2e') && byProgram !== 'test';
  const mayRewrite =
    kind === 'format' && ![command, ...steps.map((step) => step.line)].some((one) => ONLY_CHECKS.test(one));
  if (!kind || !BY_WEIGHT.includes(kind) || isBrowserOnly || mayRewrite) return undefined;
  return { kind, command, source, folder, checks, isDirect: isDirect && byProgram !== undefined };
}

/** `mentions` have their folders from the top of the repository, and `project` is where `top` is in it. */
export function sightGates(mentions: Mention[], top: Folder, project = '.'): Sighting[] {
  const inProject = (path: string): string | undefined =>
    project === '.' ? path : `${path}/`.startsWith(`${project}/`) ? path.slice(project.length + 1) || '.' : undefined;
  return mentions
    .flatMap(({ script, folder, source }) => {
      const place = inProject(folder.replace(/^\.\/|\/$/g, '') || '.');
      // A script that starts at the top of the repository may change to the project's folder by itself.
      const [before, inner] = place
        ? []
        : script.split(new RegExp(`\\bcd (?:\\./)?${project.replace(/\W/g, '\\$&')}/?\\s`));
      const own = place ? script : before === undefined ? undefined : inner?.replace(/^ *&&/, '');
      const start = top.at(place ?? '.');
      return own && start.find('.') ? plainCommands(own, start).map((found) => ({ ...found, source })) : [];
    })
    .slice(0, MOST_COMMANDS)
    .flatMap(({ command, folder, source }) => sight(command, folder, source) ?? []);
}
