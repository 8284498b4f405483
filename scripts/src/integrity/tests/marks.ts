// Marks that a test did not have before, its own or those of the suites and the file around it.
import { oneLine, shorten } from '../../system/strings';
import { type Matching, matchBy } from '../collections';
import { describeEdit, editBetween } from '../edits';
import { conventionsOf } from '../languages';
import type { Mark } from '../languages/language';
import type { Weakening } from '../types';
import type { Unit } from './types';

interface Placed {
  mark: Mark;
  unit: Unit;
  /** The mark of the same name whose place it took. */
  former?: Mark;
}

const MAX_MARKS = 50;
const SHARED_SET_UP = /(?:^|\/)conftest\.py$/;

const marksOver = (unit?: Unit): Placed[] =>
  unit ? [...unit.marks.slice(0, MAX_MARKS).map((mark) => ({ mark, unit })), ...marksOver(unit.parent)] : [];

const isAlways = ({ mark }: Placed): boolean => !mark.condition && !mark.focus;

/** Respelling a mark changes nothing: `xit` is `it.skip`. */
const effectOf = ({ mark }: Placed): string => `${mark.focus ? 'focus' : 'skip'} ${mark.condition}`;

function gainedMarks(old: Unit, now: Unit): Placed[] {
  const had = marksOver(old);
  const { lost, gained } = matchBy(had, marksOver(now), effectOf, ({ mark }) =>
    mark.focus ? '' : (mark.resolved ?? ''),
  );
  if (had.some(isAlways)) return gained.filter(({ mark }) => mark.focus);
  return gained.map((each) => ({ ...each, former: lost.find(({ mark }) => mark.label === each.mark.label)?.mark }));
}

/** A new test may be meant for one platform, or be a reminder. One that asserts and can never count was given up on. */
function marksOfNew(unit: Unit): Placed[] {
  const own = unit.marks.map((mark) => ({ mark, unit }));
  if (!unit.parent && SHARED_SET_UP.test(unit.file)) return own;
  const isForOneBuild = marksOver(unit).some(({ mark }) => mark.label === '#[cfg]');
  const silences = (placed: Placed): boolean =>
    isAlways(placed) &&
    !isForOneBuild &&
    (unit.kind === 'test' ? unit.checks.length > 0 : placed.mark.label.includes('TestMain'));
  return own.filter((placed) => placed.mark.focus || silences(placed));
}

function describe({ mark, unit, former }: Placed): Weakening {
  const when = mark.condition ? ` (${mark.condition})` : '';
  const where = unit.name ? ` on "${unit.name}"` : '';
  const edit = former?.condition && mark.condition && editBetween(former.condition, mark.condition);
  return {
    kind: mark.focus ? 'test-focused' : 'test-skipped',
    file: unit.file,
    line: mark.line,
    message: edit
      ? `changed when ${shorten(oneLine(mark.label + where), 100)} is skipped: ${describeEdit(edit)}`
      : `gained ${shorten(oneLine(mark.label + when + where), 200)}`,
    identity: [unit.name, mark.label, mark.condition],
  };
}

function isUncollected([old, now]: [Unit, Unit]): boolean {
  const language = conventionsOf(now.file);
  if (!language || language.collectsAnyFile) return false;
  return now.kind === 'test' && language.testFile.test(old.file) && !language.testFile.test(now.file);
}

export function findMarks({ pairs, gained }: Matching<Unit>): Weakening[] {
  const isCompared = ([, now]: [Unit, Unit]): boolean =>
    now.kind === 'test' || (now.kind === 'suite' && now.checks.length > 0) || SHARED_SET_UP.test(now.file);
  const placed = [
    ...pairs.filter(isCompared).flatMap(([old, now]) => gainedMarks(old, now)),
    ...pairs
      .filter(([, now]) => now.kind === 'helper')
      .flatMap(([old, now]) => gainedMarks(old, now).filter(({ unit }) => unit === now)),
    ...gained.flatMap(marksOfNew),
  ];
  const uncollected = new Set(pairs.filter(isUncollected).map(([, now]) => now.file));
  return [
    ...[...new Map(placed.map((entry) => [entry.mark, entry])).values()].map(describe),
    ...[...uncollected].map((file): Weakening => {
      return {
        kind: 'test-skipped',
        file,
        line: 1,
        message: 'took in tests, but runners do not collect a file of this name',
        identity: [],
      };
    }),
  ];
}
