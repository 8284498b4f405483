// Where a run stands, for a terminal or a pipe.
import { styleText } from 'node:util';
import type { EvidenceLevel } from '../schemas/evidence';
import { formatDuration } from '../system/clock';
import { oneLine, shorten } from '../system/strings';
import { EVIDENCE_WORDS, type Tone } from './model';

type BatchState = 'pending' | 'in_progress' | 'complete' | 'blocked' | 'skipped';
type Colour = Parameters<typeof styleText>[0];

export interface StatusView {
  state: string;
  title: string;
  branch: string | null;
  pr_url: string | null;
  deadline: string | null;
  last_activity: string | null;
  waiting_until: string | null;
  /** The run says that it is running, but the `elves run` that drove it has gone. */
  supervisor_lost: boolean;
  tone: Tone;
  summary: string;
  points: string[];
  batches: {
    id: number;
    name: string;
    status: BatchState;
    reason?: string;
    proved: boolean;
    evidence: EvidenceLevel | null;
    /** The open batch that it is being done with. */
    open_with?: number;
  }[];
  /** Batches by id, in groups of which each needs only earlier groups. */
  waves: number[][];
}

/** A pipe has no screen, and gets plain lines. */
export interface Screen {
  columns: number;
  rows: number;
  hasColour: boolean;
}

const BAR_WIDTH = 30;
const PIPE = { columns: 200, rows: 60, hasColour: false };
const MIN_BATCH_ROWS = 3;
const MAX_POINTS = 5;

const TONES: Record<Tone, Colour> = { good: 'green', care: 'yellow', bad: 'red', quiet: 'reset' };
/** In the order in which they fill the bar. The marks tell them apart where there is no colour. */
const LOOKS: Record<BatchState, { mark: string; colour: Colour }> = {
  complete: { mark: '█', colour: 'green' },
  skipped: { mark: '▓', colour: 'dim' },
  blocked: { mark: '×', colour: 'red' },
  in_progress: { mark: '▒', colour: 'cyan' },
  pending: { mark: '░', colour: 'dim' },
};

type Paint = (colour: Colour, text: string) => string;

export function screenOf(stream: NodeJS.WriteStream): Screen | undefined {
  if (!stream.isTTY) return undefined;
  const hasColour = !process.env.NO_COLOR && stream.hasColors();
  return { columns: stream.columns || 80, rows: stream.rows || 24, hasColour };
}

function progressBar({ batches }: StatusView, paint: Paint): string {
  const edge = (n: number): number => Math.floor((BAR_WIDTH * n) / Math.max(1, batches.length));
  let before = 0;
  const stretches = Object.entries(LOOKS).map(([status, { mark, colour }]) => {
    const start = edge(before);
    before += batches.filter((batch) => batch.status === status).length;
    return paint(colour, mark.repeat(edge(before) - start));
  });
  return `${stretches.join('')} ${batches.filter(({ status }) => status === 'complete').length}/${batches.length}`;
}

function timesLine({ state, deadline, last_activity: active, waiting_until: until }: StatusView, now: number): string {
  const left = deadline && state !== 'finished' ? Date.parse(deadline) - now : undefined;
  return [
    left !== undefined && (left > 0 ? `${formatDuration(left)} left` : `${formatDuration(-left)} past the deadline`),
    until && `waiting for ${formatDuration(Date.parse(until) - now)} more`,
    active && `${state === 'finished' ? 'ended' : 'last activity'} ${formatDuration(now - Date.parse(active))} ago`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function proofNote(isProved: boolean, evidence: EvidenceLevel | null): string {
  if (!evidence) return isProved ? '' : ' (no proof)';
  const isFull = evidence === 'tested' || evidence === 'no-code';
  if (isFull && !isProved) return ' (changes pinned behaviour)';
  return ` (${EVIDENCE_WORDS[evidence]})`;
}

/** Only where some batches can run side by side. */
const wavesLine = ({ waves }: StatusView): string | false =>
  waves.some((wave) => wave.length > 1) && `Waves: ${waves.map((wave) => wave.join(', ')).join(' → ')}`;

/** As many batches as there is room for, around the one being worked on. */
function batchLines({ batches }: StatusView, room: number, columns: number, paint: Paint): string[] {
  const size = batches.length > room ? Math.max(MIN_BATCH_ROWS, room - 2) : batches.length;
  const open = ['in_progress', 'pending'].map((wanted) => batches.findIndex(({ status }) => status === wanted));
  const focus = open.find((index) => index >= 0) ?? batches.length;
  const first = Math.max(0, Math.min(focus - Math.floor(size / 2), batches.length - size));
  const later = batches.length - first - size;
  const rows = batches.slice(first, first + size).map((batch) => {
    const { id, name, reason, proved, evidence, open_with: leader } = batch;
    const status = leader ? 'in_progress' : batch.status;
    const number = `  ${String(id).padStart(String(batches.length).length)}  `;
    const word = status.replace('_', ' ').padEnd(13);
    const state = leader ? ` (with batch ${leader})` : status === 'complete' ? proofNote(proved, evidence) : '';
    const note = reason ? `: ${reason}` : state;
    const text = shorten(oneLine(name + note), Math.max(10, columns - number.length - word.length));
    return number + paint(LOOKS[status].colour, word) + text;
  });
  return [...(first > 0 ? [`  … ${first} earlier`] : []), ...rows, ...(later > 0 ? [`  … ${later} later`] : [])];
}

export function renderStatus(view: StatusView, now: number, screen?: Screen): string {
  const { columns, rows, hasColour } = screen ?? PIPE;
  const paint: Paint = (colour, text) =>
    hasColour && text ? styleText(colour, text, { validateStream: false }) : text;
  const head = [
    paint('bold', shorten(oneLine(view.branch ? `${view.title} (${view.branch})` : view.title), columns)),
    screen && progressBar(view, paint),
    paint(TONES[view.tone], view.summary),
    ...view.points.slice(0, MAX_POINTS).map((point) => `- ${shorten(oneLine(point), 300)}`),
    view.points.length > MAX_POINTS && `- and ${view.points.length - MAX_POINTS} more, in the report`,
    timesLine(view, now),
    shorten(wavesLine(view) || '', columns),
    view.pr_url && shorten(oneLine(view.pr_url), 300),
  ].filter((line) => typeof line === 'string' && line !== '') as string[];
  const used = head.reduce((sum, line) => sum + Math.ceil(line.length / columns), 2);
  const next = `Next: elves ${view.state === 'finished' ? 'report' : view.supervisor_lost ? 'run' : 'next'}`;
  return [...head, ...batchLines(view, rows - used, columns, paint), next].join('\n');
}
