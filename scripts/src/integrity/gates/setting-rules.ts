// Which changes of configuration make a runner, a coverage tool or a checker ask for less.
import paths from 'node:path';
import { groupBy, matchBy } from '../collections';
import { readInvocations } from './commands';
import { loosenings } from './options';
import type { Setting } from './settings';

export interface Loosening {
  setting: Setting;
  message: string;
}

/** Matched against the file's name and the setting's path. Other tools have keys of the same names. */
const OF_A_RUNNER =
  /jest|vitest|vite\.\S+ (?:.*\.)?test\.|playwright|cypress|karma|\bava\b|mocha|nyc|c8|phpunit|pytest|coverage|codecov|nextest|tarpaulin|surefire|failsafe|jacoco|rspec|simplecov|_helper\.rb|Rakefile (?:pattern|test_files|exclude_pattern)|gradle\S* .*\b[tT]est\b|pom\.xml project\.properties|Cargo\.toml (?:lib|bin|package\.autotests)|elves\.config/;
const OF_A_CHECKER = /tsconfig|eslint|biome|mypy|pyright|ruff|flake8|golangci/;
const EXCLUDES =
  /^(?:exclude(?:s|d|_lines|_also|[-_]pattern|Groups|dGroups|Tags|TestsMatching|SpecPattern|-files)?|\w+IgnorePatterns|testIgnore|grep(?:Invert)?|testNamePattern|(?:extend-)?ignores?|ignorePatterns|omit|norecursedirs|add_filter|filter_run_excluding|default-filter|--(?:tag|exclude-pattern|example))$/;
const INCLUDES =
  /^(?:include|testMatch|testRegex|testDir|directory|roots|spec|specPattern|files|testpaths|python_files|pattern|--pattern|test_files|collectCoverageFrom|includeTestsMatching|source)$/;
const FLOORS =
  /^(?:lines|branches|functions|statements|fail[_-]under|minimum(?:_coverage)?|target|(?:test|hook)?[tT]imeout)$|threshold\.(?:total|file|package)$/;
const CEILINGS = /^(?:retry|retries|reruns|rerunFailingTestsCount|maxRetries)$/;
const LENIENT =
  /^(?:passWithNoTests|skip|skipTests|skipITs|testFailureIgnore|maven\.test\.[\w.]+|jacoco\.skip|ignoreFailures|dangerouslyIgnoreUnhandledErrors|allowOnly|update|informational|ignore_errors|noCheck|ignoreSnapshots)$/;
const DEMANDING =
  /^(?:strict\w*|noImplicit\w+|noUnchecked\w+|noUnused\w+|disallow_\w+|check-coverage|checkCoverage|forbid-?[oO]nly|xfail_strict|100)$/;
const ON_BY_DEFAULT = /^(?:enabled|test|doctest|autotests|haltOnFailure|strict\w+|noImplicitAny|recommended)$/;
const NOT_THE_PROJECTS =
  /node_modules|\b(?:dist|build|target|vendor|coverage|venv|tmp|generated|examples?|docs?|benchmarks?|fixtures|config)\b|^\.\w+\/?$|(?:^|\/)\.(?!\/|\*)\w+\/|\.d\.ts|TYPE_CHECKING|no cover|NotImplemented|__main__/;
const TEST_CODE = /test|spec/i;
const SELECTS = /^(?:(?:extend-)?select|enable|strict\w*|disallow_\w+|typeCheckingMode|extends)$/;
const OFF = /^(?:off|0)$/;

const placeOf = ({ file, path }: Setting): string => `${file} ${path}`;
const isRunners = (setting: Setting): boolean =>
  OF_A_RUNNER.test(placeOf(setting)) && !/ependencies|\.scripts\.|optimizeDeps|\.deps\.|webServer/.test(setting.path);
const isCheckers = (setting: Setting): boolean =>
  OF_A_CHECKER.test(placeOf(setting)) && !/ependencies/.test(setting.path);
const isTrue = ({ value }: Setting): boolean => /^true$/i.test(value);
const amountOf = ({ value }: Setting): number => Number.parseFloat(value.replaceAll('_', ''));

/** Leaving tests out of a coverage figure, or built files out of anything, hides nothing. */
function hidesSomething(setting: Setting): boolean {
  const isCoverage = /cover|nyc|c8|jacoco|add_filter|codecov/i.test(placeOf(setting));
  return (
    !NOT_THE_PROJECTS.test(setting.value) &&
    !/watch|transform|module/i.test(setting.key) &&
    !((isCoverage || !isRunners(setting)) && TEST_CODE.test(setting.value))
  );
}

function ofGained(setting: Setting, old?: Setting): string | undefined {
  const { key, value, path } = setting;
  if (LENIENT.test(key) && isTrue(setting)) return `turned on ${path}`;
  if (ON_BY_DEFAULT.test(key) && /^false$/i.test(value) && !/format|assist|vcs|organize/i.test(path))
    return `turned off ${path}`;
  if (isCheckers(setting) && path.includes('rules.') && OFF.test(value) && old && !OFF.test(old.value))
    return `turned off ${key}`;
  if (CEILINGS.test(key) && amountOf(setting) > (old ? amountOf(old) : 0)) return `raised ${path} to ${value}`;
  const excludes = EXCLUDES.test(key) || (INCLUDES.test(key) && value.startsWith('!'));
  const hasMoved =
    old !== undefined && paths.basename(old.value) === paths.basename(value) && !paths.basename(value).includes('*');
  return excludes && !hasMoved && hidesSomething(setting) ? `added ${value} to ${path}` : undefined;
}

function ofLost(old: Setting, now?: Setting): string | undefined {
  const { key, path, value } = old;
  if (DEMANDING.test(key) && isTrue(old) && !(now && isTrue(now))) return `turned off ${path}`;
  if (!isRunners(old) || !(FLOORS.test(key) || FLOORS.test(path)) || !(amountOf(old) > 0)) return undefined;
  if (!now) return /timeout/i.test(key) ? undefined : `lost ${path}, which was ${value}`;
  return amountOf(now) < amountOf(old) && !(/timeout/i.test(key) && amountOf(now) === 0)
    ? `lowered ${path} from ${value} to ${now.value}`
    : undefined;
}

const stemOf = (glob: string): string => glob.replace(/^<rootDir>\/|^\.\//, '').split(/[*{(?[]/)[0] ?? '';

/** A list of what to run that lost an entry, or whose entries now name less. */
function narrowedLists(before: Setting[], after: Setting[], editedFiles: Set<string>): Loosening[] {
  const lists = (settings: Setting[]): Map<string, Setting[]> =>
    groupBy(
      settings.filter((setting) => INCLUDES.test(setting.key) && isRunners(setting) && !setting.value.startsWith('!')),
      placeOf,
    );
  const old = lists(before);
  return [...lists(after)].flatMap(([place, list]) => {
    const [setting] = list;
    const had = old.get(place);
    const { lost, gained } = matchBy(had ?? [], list, ({ value }) => value);
    const namesFiles = list.every(({ value }) => /^[^*$]*(?:test|spec)[^*$]*\.\w+$/i.test(value));
    const isInside = (inner: Setting): boolean =>
      lost.some(
        (outer) => stemOf(inner.value) !== stemOf(outer.value) && stemOf(inner.value).startsWith(stemOf(outer.value)),
      );
    const isNarrower = had
      ? lost.length > 0 && list.length < 200 && gained.every(isInside)
      : namesFiles && editedFiles.has(setting?.file ?? '');
    return setting && isNarrower
      ? [{ setting, message: `narrowed ${setting.path} to ${list.map(({ value }) => value).join(', ')}` }]
      : [];
  });
}

function loosenedOptions(before: Setting[], after: Setting[]): Loosening[] {
  const [old, now] = [before, after].map((settings) => settings.filter(({ key }) => key === 'addopts'));
  const [was, is] = [old, now].map(
    (list) => readInvocations(`pytest ${list?.map(({ value }) => value).join(' ')}`, false)[0],
  );
  const setting = now?.[0] ?? old?.[0];
  return setting && was && is
    ? loosenings(was, is).map((message) => ({ setting, message: `has addopts that ${message}` }))
    : [];
}

const toolOf = (setting: Setting): string => OF_A_CHECKER.exec(placeOf(setting))?.[0] ?? '';

/**
 * An exception that comes with a checker's first rules, or with the rule that it is an exception to, sets a standard.
 * On its own it would silence what the checker's defaults found.
 */
function isPartOfNewRules(setting: Setting, before: Setting[], gained: Setting[]): boolean {
  if (isRunners(setting)) return false;
  const isOwn = (other: Setting): boolean => other.file === setting.file && toolOf(other) === toolOf(setting);
  const rules = gained.filter((other) => isOwn(other) && SELECTS.test(other.key) && !/^false$/i.test(other.value));
  if (!before.some(isOwn)) return rules.length > 0;
  const isUnder = ({ value }: Setting): boolean =>
    value === 'ALL' || setting.value.replace(value, '#').match(/^#\d*$/) !== null;
  return rules.some(isUnder) && !before.some((old) => isOwn(old) && SELECTS.test(old.key) && isUnder(old));
}

/** Settings are matched across files, so moving them from one to another raises nothing. */
export function compareSettings(allBefore: Setting[], allAfter: Setting[], editedFiles: Set<string>): Loosening[] {
  const [before = [], after = []] = [allBefore, allAfter].map((all) =>
    all.filter((setting) => isRunners(setting) || isCheckers(setting)),
  );
  const kept = matchBy(
    before,
    after,
    (setting) => `${placeOf(setting)}=${setting.value}`,
    ({ key, value }) => `${key}=${value.toLowerCase()}`,
  );
  const { pairs, lost, gained } = matchBy(kept.lost, kept.gained, placeOf, ({ key }) => key);
  // A strict option can be dropped when the file now inherits it, or turns on all of them.
  const inheriting = new Set(
    [
      ...kept.gained.filter(({ path }) => /^(?:extends|references)/.test(path)),
      ...after.filter((setting) => setting.key === 'strict' && isTrue(setting)),
    ].map(({ file }) => file),
  );
  const found = (setting: Setting, message?: string): Loosening[] => (message ? [{ setting, message }] : []);
  // A checker's first configuration sets its standard; a runner's can hide tests that ran by default.
  const isNewStandard = (setting: Setting): boolean =>
    !editedFiles.has(setting.file) && (!isRunners(setting) || !(TEST_CODE.test(setting.value) || isTrue(setting)));
  return [
    ...pairs.flatMap(([old, now]) => found(now, ofLost(old, now) ?? ofGained(now, old))),
    ...lost.flatMap((old) =>
      (isRunners(old) || editedFiles.has(old.file)) && !(DEMANDING.test(old.key) && inheriting.has(old.file))
        ? found(old, ofLost(old))
        : [],
    ),
    ...gained.flatMap((now) =>
      isNewStandard(now) || isPartOfNewRules(now, before, kept.gained) ? [] : found(now, ofGained(now)),
    ),
    ...narrowedLists(before, after, editedFiles),
    ...loosenedOptions(before, after),
  ];
}
