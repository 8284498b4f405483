import { setOf, UNKNOWN } from './call';

const NAME_TESTS = setOf('-name -iname');
const OTHER_TESTS = setOf(
  '-path -ipath -wholename -regex -iregex -empty -size -newer -newermt -mtime -mmin -atime -amin -ctime -cmin -perm -user -lname -xtype',
);
const RUNNERS = setOf('-exec -execdir -ok -okdir');
const LINK_OPTIONS = setOf('-H -L -P -E -x');

/** In a path, says that it was found by walking a tree. */
export const ANY_DEPTH = '**';

/** Patterns for what a `find` would list. */
export function foundBy(args: string[]): string[] {
  const words = args.filter((arg) => !LINK_OPTIONS.has(arg));
  const firstTest = words.findIndex((word) => /^[-(!]/.test(word));
  const starts = firstTest < 0 ? words : words.slice(0, firstTest);
  const afterPruning = words.findLastIndex((word, i) => word === '-o' && words[i - 1] === '-prune');
  const tests = words.slice(Math.max(starts.length, afterPruning));
  const action = tests.findIndex((word) => RUNNERS.has(word) || word === '-delete');
  const names = (action < 0 ? tests : tests.slice(0, action)).flatMap((word, i) => {
    if (['!', '-not'].includes(tests[i - 1] ?? '')) return [];
    if (NAME_TESTS.has(word)) return [tests[i + 1] ?? '*'];
    return OTHER_TESTS.has(word) || (word === '-type' && tests[i + 1] === 'l') ? [UNKNOWN] : [];
  });
  return (starts.length > 0 ? starts : ['.']).flatMap((start) =>
    (names.length > 0 ? names : ['*']).map((name) => `${start}/${ANY_DEPTH}/${name}`),
  );
}

/** The commands that a `find` would run on what it finds. */
export function runByFind(args: string[]): string[][] {
  const found = foundBy(args);
  const commands: string[][] = [];
  for (let i = 0; i < args.length; i++) {
    if (args[i] === '-delete') commands.push(['rm', '--', ...found]);
    if (!RUNNERS.has(args[i] ?? '')) continue;
    const start = i + 1;
    while (i < args.length && args[i] !== ';' && args[i] !== '+') i++;
    commands.push(...found.map((file) => args.slice(start, i).map((word) => word.replaceAll('{}', file))));
  }
  return commands;
}
