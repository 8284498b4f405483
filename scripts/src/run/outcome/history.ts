// What earlier runs in this clone have to teach: how long batches take, and what cries wolf.
import type { Session } from '../../schemas/session';
import { formatDuration, SECOND } from '../../system/clock';
import { columns, count, oneLine, shorten } from '../../system/strings';
import { archivedRuns, findLastFinishedRun } from '../session/archive';
import { workingTime } from '../session/pacing';
import { verdictOf } from './summary';

const RUNS_SHOWN = 10;
const DISMISSALS = ['false-positive', 'intentional'];

interface Recurring {
  text: string;
  times: number;
  runs: number;
}

export interface History {
  runs: {
    session_id: string;
    title: string;
    branch: string;
    ended_at: string | null;
    verdict: string;
    batches: { id: number; name: string; status: string; seconds: number | null }[];
  }[];
  median_batch_seconds: number | null;
  flaky_gates: Recurring[];
  /** Review comments that were dismissed more than once. */
  false_positives: Recurring[];
}

/** Counts what comes up, commonest first. */
function tally(
  sessions: Session[],
  textsOf: (session: Session) => string[],
  keyOf: (text: string) => string = String,
): Recurring[] {
  const found = new Map<string, { text: string; ids: string[] }>();
  for (const session of sessions) {
    for (const text of textsOf(session)) {
      const entry = found.get(keyOf(text)) ?? { text, ids: [] };
      entry.ids.push(session.session_id);
      found.set(keyOf(text), entry);
    }
  }
  return [...found.values()]
    .map(({ text, ids }) => ({ text, times: ids.length, runs: new Set(ids).size }))
    .sort((a, b) => b.times - a.times);
}

/** The same complaint comes back with other line numbers and punctuation. */
const wordsOf = (text: string): string => (text.toLowerCase().match(/\p{L}+/gu) ?? []).join(' ');

const dismissed = ({ review_comments: comments }: Session): string[] =>
  comments.flatMap(({ disposition, source, summary }) =>
    DISMISSALS.includes(disposition) ? `${source}: ${summary}` : [],
  );

export function historyOf(sessions: Session[]): History {
  const runs = sessions.map((session) => ({
    session_id: session.session_id,
    title: session.title,
    branch: session.branch,
    ended_at: session.ended_at,
    verdict: verdictOf(session),
    batches: session.batches.map((batch) => ({
      id: batch.id,
      name: batch.name,
      status: batch.status,
      seconds: batch.proof ? Math.round(workingTime(batch, 0) / SECOND) : null,
    })),
  }));
  const times = runs.flatMap(({ batches }) => batches.flatMap(({ seconds }) => seconds ?? [])).sort((a, b) => a - b);
  return {
    runs,
    median_batch_seconds: times[Math.floor(times.length / 2)] ?? null,
    flaky_gates: tally(sessions, ({ flakes }) => flakes.map(({ gate }) => gate)),
    false_positives: tally(sessions, dismissed, wordsOf).filter(({ times: n }) => n > 1),
  };
}

/** Newest first. A fresh clone has no archive, but can read its branch's last run from git. */
export function readEarlierRuns(root: string): Session[] {
  const archived = archivedRuns(root);
  return archived.length > 0 ? archived : [findLastFinishedRun(root) ?? []].flat();
}

export function describeHistory({ runs, median_batch_seconds: median, flaky_gates, false_positives }: History): string {
  if (runs.length === 0) return 'No run has finished here.\nNext: elves start PLAN';
  const brief = (text: string): string => shorten(oneLine(text), 100);
  const recurring = (heading: string, items: Recurring[]): string[] =>
    items.length > 0
      ? [
          `${heading}:\n${columns(items.slice(0, RUNS_SHOWN).map(({ text, times, runs: n }) => [`  ${brief(text)}`, `${count(times, 'time')} in ${count(n, 'run')}`]))}`,
        ]
      : [];
  const shown = runs.slice(0, RUNS_SHOWN).map(({ ended_at, title, verdict, batches }) => {
    const times = batches.map(({ status, seconds }) => (seconds === null ? status : formatDuration(seconds * SECOND)));
    return `${ended_at?.slice(0, 10)}  ${brief(title)}\n  ${verdict}\n  Batches: ${times.join(', ')}`;
  });
  return [
    ...shown,
    ...(runs.length > shown.length
      ? [`And ${count(runs.length - shown.length, 'earlier run')}, which --json lists.`]
      : []),
    ...(median === null ? [] : [`The median batch takes ${formatDuration(median * SECOND)}.`]),
    ...recurring('Flaky gates', flaky_gates),
    ...recurring('Comments dismissed more than once', false_positives),
    'Next: elves report',
  ].join('\n');
}
