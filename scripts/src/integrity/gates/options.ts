// How a check's command line can be made to ask for less.
import type { Invocation } from './commands';

const NARROWS_TO_VALUE =
  /^(?:-[ktgm]|-run|-skip|--(?:skip|grep|fgrep|grep-invert|ignore|ignore-glob|ignore-pattern|extend-ignore|deselect|exclude|exclude-pattern|(?:exclude-)?group|filter|tests?|tag|example|test-?name-?pattern|test-skip-pattern|testPath(?:Ignore)?Patterns?|testMatch|retry|retries|reruns|disable|except)|-D(?:test|groups|excludedGroups))$/i;
const NARROWS =
  /^(?:-short|-u|--(?:update|update-?snapshots?|snapshot-update|test-update-snapshots|test-only|passWithNoTests|changed|onlyChanged|lf|last-failed|only-failures|collect-only|co|no-run|lib|dry-run|list|listTests|version|help|exit-zero|no-?check|no-cov|no-coverage|issues-exit-code|dangerouslyIgnoreUnhandledErrors|fail-never)|-D(?:skip\w*|maven\.test\.\w+(?:\.ignore)?|\w+\.skip))$/i;
const DEMANDS =
  /^(?:-race|-D|-Dwarnings|-Werror|--(?:deny|workspace|all|all-features|all-targets|strict|check|check-coverage|100|coverage|error-on-warnings|forbid-only|forbid-pending))$/;
const FLOOR =
  /^--(?:(?:cov-)?fail-under(?:-\w+)?|(?:coverage\.thresholds\.|test-coverage-)?(?:lines|branches|functions|statements)|(?:test-?)?timeout)$|^-timeout$/i;
const CEILING = /^--max-warnings$/;
const SWITCH =
  /^(?:-[vqsx]+|-race|--(?:run|verbose|quiet|silent|ci|coverage|bail|runInBand|noEmit|check|strict|cache|\w+=.*))$|=/;
const PATH = /[/*]|\.\w+$|^(?:\.|tests?|spec|src|lib)$|::/;
const EVERYTHING = /^(?:\.|\.\/|\.\/\.\.\.|\*\*)$/;
const DURATION: Record<string, number> = { m: 60, h: 3600 };

function flagsOf({ options }: Invocation): [flag: string, value: string][] {
  return options.flatMap((word, i): [string, string][] => {
    if (!word.startsWith('-')) return [];
    const equals = word.indexOf('=');
    return [equals < 0 ? [word, options[i + 1] ?? ''] : [word.slice(0, equals), word.slice(equals + 1)]];
  });
}

function narrowingsOf(invocation: Invocation): string[] {
  return flagsOf(invocation).flatMap(([flag, value]) => {
    if (
      NARROWS_TO_VALUE.test(flag) ||
      (flag === '-x' && /test|check/i.test(value) && !PATH.test(value.replace(/^tests?$/, '')))
    )
      return [`${flag} ${value}`];
    if (/^(?:-A|--allow)$/.test(flag) && invocation.tool === 'clippy') return [`${flag} ${value}`];
    return NARROWS.test(flag) && value !== 'false' ? [flag] : [];
  });
}

function targetsOf({ options, words }: Invocation): string[] {
  const isValue = (i: number): boolean =>
    /^(?:-|\d?>)/.test(options[i - 1] ?? '') && options[i - 1] !== '--' && !SWITCH.test(options[i - 1] ?? '');
  const takesNames = /^(?:cargo|jest|vitest)$/.test(words[0] ?? '');
  return options
    .filter(
      (word, i) =>
        !/^[-+$<>{]|^\d>|=/.test(word) && !isValue(i) && (PATH.test(word) || (takesNames && /^\w/.test(word))),
    )
    .map((word) => (EVERYTHING.test(word) ? '' : word.replace(/^\.\//, '')));
}

/** The folder that a target names, where it stands for all that is in it. */
const folderOf = (target: string): string => target.replace(/(?:\/?(?:\*\*\/)?\*.*|\/\.\.\.|\/)$/, '');

function narrowedTargets(old: Invocation, successors: Invocation[]): string[] {
  const foldersOf = (invocation: Invocation): string[] => targetsOf(invocation).slice(0, 200).map(folderOf);
  const before = foldersOf(old);
  const isSplit = successors.every((invocation) => foldersOf(invocation).length > 0);
  const after = successors.slice(0, isSplit ? undefined : 1).flatMap(foldersOf);
  if (after.length === 0 || after.includes('')) return [];
  const isWithin = (inner: string, outer: string): boolean => outer === '' || `${inner}/`.startsWith(`${outer}/`);
  // The folder of tests is what a runner took by default, and a checker's default is in its configuration.
  const isDefault = old.purpose !== 'tests' || after.every((target) => /^(?:tests?|spec)$/.test(target));
  const was = before.length > 0 ? before : isDefault ? after : [''];
  const dropped = was.filter((target) => !after.some((other) => isWithin(target, other)));
  const isSubset = after.every((target) => was.some((other) => isWithin(target, other)));
  return dropped.length > 0 && isSubset ? [`covers only ${after.join(' ')}`] : [];
}

const amountOf = (value: string): number => Number.parseFloat(value) * (DURATION[value.replace(/^[\d.]+/, '')] ?? 1);

function loosenedLimits(old: Invocation, now: Invocation): string[] {
  const values = new Map(flagsOf(now));
  return flagsOf(old).flatMap(([flag, value]) => {
    const next = values.get(flag);
    const isLimit = FLOOR.test(flag) || CEILING.test(flag);
    if (next === undefined) return DEMANDS.test(flag) || (isLimit && !/timeout/i.test(flag)) ? [`lost ${flag}`] : [];
    const change = amountOf(next) - amountOf(value);
    return isLimit && (CEILING.test(flag) ? change > 0 : change < 0)
      ? [`changed ${flag} from ${value} to ${next}`]
      : [];
  });
}

/** `-m slow` and `-m "not slow"` run everything between them. */
const oppositeOf = (narrowing: string): string =>
  / not /.test(narrowing) ? narrowing.replace(' not ', ' ') : narrowing.replace(' ', ' not ');

/** The ways in which a command asks for less than the one that it replaces. `added` are the commands new beside it. */
export function loosenings(old: Invocation, now: Invocation, added: Invocation[] = []): string[] {
  const partners = added.filter((other) => other !== now && other.tool === now.tool && !other.excuse).slice(0, 20);
  if (partners.some((other) => old.tool === other.tool && loosenings(old, other).length === 0)) return [];
  const had = new Set([...narrowingsOf(old), ...partners.flatMap(narrowingsOf).map(oppositeOf)]);
  const isSameTool = old.tool === now.tool;
  return [
    ...(now.excuse && !old.excuse ? [`cannot fail, because of ${now.excuse}`] : []),
    ...narrowingsOf(now).flatMap((narrowing) =>
      had.has(narrowing) || (!isSameTool && had.size > 0) ? [] : [`gained ${narrowing}`],
    ),
    ...(isSameTool ? [...loosenedLimits(old, now), ...narrowedTargets(old, [now, ...partners])] : []),
  ];
}
