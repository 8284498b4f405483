// The live view as lines of text: a pure function of the session, what is being done, and the terminal's size.
import type { Usage } from '../hosts/headless';
import { isDone } from '../run/session/batches';
import { timeLeft, workingTime } from '../run/session/pacing';
import type { Batch } from '../schemas/batch';
import type { Session } from '../schemas/session';
import { formatDuration, today } from '../system/clock';
import { oneLine, shorten } from '../system/strings';
import { describeUsage, spent } from './spend';

export type Colour = 'green' | 'red' | 'yellow' | 'cyan' | 'dim' | 'bold';
export type Paint = (colour: Colour, text: string) => string;

export interface Activity {
  batch: number | null;
  step: string;
  agent?: string;
  since: number;
}

export interface Scene {
  session: Session;
  activities: Activity[];
  running: Usage[];
  now: number;
  rows: number;
  columns: number;
}

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
export const FRAME_MS = 120;
const MOST_BATCHES = 12;

const MARKS: Record<Batch['status'], [string, Colour]> = {
  pending: ['·', 'dim'],
  in_progress: ['▸', 'cyan'],
  complete: ['✓', 'green'],
  blocked: ['✗', 'red'],
  skipped: ['–', 'yellow'],
};

/** The local time, with the date if it is not today's. */
export function clockTime(time: number): string {
  const date = new Date(time);
  return `${today(date) === today() ? '' : `${today(date)} `}${date.toTimeString().slice(0, 5)}`;
}

/** An agent takes several steps in one turn, and the batch's phase shows how far it has come. */
function stepOf({ step, agent, since }: Activity, batch?: Batch): string {
  const phase = batch?.phases.at(-1);
  const now = agent && phase && phase.name !== 'ended' && Date.parse(phase.at) > since ? phase.name : step;
  return agent ? `${now} · ${agent}` : now;
}

export function panelOf({ session, activities, running, now, rows, columns }: Scene, paint: Paint): string[] {
  const { batches } = session;
  const spinner = paint('cyan', SPINNER.charAt(Math.floor(now / FRAME_MS) % SPINNER.length));
  const width = Math.min(Math.floor(columns / 2), Math.max(...batches.map(({ name }) => name.length)));
  const digits = String(batches.length).length;

  function rowOf(batch: Batch): string {
    const activity = activities.find((other) => other.batch === batch.id);
    const [mark, colour] = MARKS[batch.status];
    const facts = [
      activity ? stepOf(activity, batch) : batch.reason && batch.status,
      batch.started_at && formatDuration(workingTime(batch, now)),
      batch.spend && describeUsage(batch.spend),
    ];
    const name = `${String(batch.id).padStart(digits)} ${shorten(oneLine(batch.name), width).padEnd(width)}`;
    const label = batch.status === 'pending' ? paint('dim', name) : name;
    return ` ${activity ? spinner : paint(colour, mark)} ${label}  ${paint('dim', facts.filter(Boolean).join(' · '))}`;
  }

  const room = Math.max(1, Math.min(MOST_BATCHES, rows - 6));
  const busy = activities.find(({ batch }) => batch)?.batch ?? batches.filter(isDone).length;
  const first = Math.max(0, Math.min(busy - 1 - Math.floor(room / 3), batches.length - room));
  const left = timeLeft(session, now);
  const totals = [
    `${batches.filter(({ status }) => status === 'complete').length} of ${batches.length} complete`,
    Number.isFinite(left) ? `${formatDuration(left)} left` : 'no deadline',
    describeUsage(spent(session, running)),
  ];
  return [
    '',
    ` ${paint('bold', shorten(oneLine(session.title), Math.floor(columns / 2)))}  ${totals.filter(Boolean).join(' · ')}`,
    ...batches.slice(first, first + room).map(rowOf),
    ...activities.filter(({ batch }) => !batch).map((activity) => ` ${spinner} ${stepOf(activity)}`),
  ];
}
