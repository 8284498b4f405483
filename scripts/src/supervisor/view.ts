// What the person sees: a line for each thing that happens and, on a terminal, a live panel beneath the lines.
import { styleText } from 'node:util';
import type { Usage } from '../hosts/headless';
import { objectionsOf } from '../review/rounds';
import { titleOf } from '../run/session/batches';
import type { Run } from '../run/session/store';
import { LAST_GOOD } from '../run/session/store';
import type { Session } from '../schemas/session';
import { readState, statePath } from '../system/layout';
import { redact } from '../system/redact';
import { count, oneLine, printable, shorten } from '../system/strings';
import { type Activity, type Colour, FRAME_MS, type Paint, panelOf } from './panel';

export interface View {
  say(text: string, colour?: Colour): void;
  /** An agent's own words, which are shown only on request. */
  quote(text: string): void;
  /** Says what has happened in the session since the last call. */
  tell(session: Session): void;
  doing(run: Run, batch: number | null, step: string, how: { agent?: string; quiet?: boolean }): void;
  idle(root: string): void;
  close(): void;
}

export interface ViewOptions {
  home: string;
  stream: NodeJS.WriteStream;
  verbose: boolean;
  /** There is no run to show, so there is no panel. */
  isQuiet?: boolean;
  running: Map<string, Usage>;
}

interface News {
  at: string;
  text: string;
  colour?: Colour;
}

const FRAMES_BETWEEN_READS = 4;
const ERASE_BELOW = '\x1b[J';
const [NO_WRAP, WRAP] = ['\x1b[?7l', '\x1b[?7h'];

function newsIn({ batches, events, interludes }: Session): News[] {
  const ofBatches = batches.flatMap((batch): News[] => [
    { at: batch.started_at ?? '', text: `${titleOf(batch)} has begun`, colour: 'bold' },
    ...batch.reviews.map((review): News => {
      const objections = objectionsOf(review);
      const found =
        objections.length > 0 ? `${count(objections.length, 'objection')}; ${objections[0]}` : 'no objection';
      return {
        at: review.at,
        text: `Batch ${batch.id} was reviewed: ${found}`,
        colour: objections[0] ? 'yellow' : undefined,
      };
    }),
    { at: (batch.proof && batch.completed_at) ?? '', text: `✓ ${titleOf(batch)} is complete`, colour: 'green' },
  ]);
  return [
    ...ofBatches,
    ...events.map(({ at, text }): News => ({ at, text, colour: 'yellow' })),
    ...interludes.map(({ at, kind, summary }) => ({
      at,
      text: kind === 'ready' ? summary : `${kind === 'scout' ? 'Scout' : 'Entropy check'}: ${summary}`,
    })),
  ].sort((a, b) => a.at.localeCompare(b.at));
}

export function openView({ home, stream, verbose, isQuiet, running }: ViewOptions): View {
  const isLive = !isQuiet && Boolean(stream.isTTY) && process.env.TERM !== 'dumb';
  const paint: Paint = (colour, text) => (isLive && !process.env.NO_COLOR ? styleText(colour, text, { stream }) : text);
  const write = stream.write.bind(stream);
  const writeError = process.stderr.write;
  const activities = new Map<string, Activity>();
  const told = new Set<string>();
  const openedAt = new Date().toISOString();
  let session: Session | undefined;
  let frames = 0;

  /** The cursor is left at the panel's top, so whatever is written next, by anyone, takes its place. */
  function draw(): void {
    if (!session) return;
    const size = { rows: stream.rows || 24, columns: stream.columns || 80 };
    const scene = { session, activities: [...activities.values()], running: [...running.values()], now: Date.now() };
    const lines = panelOf({ ...scene, ...size }, paint);
    write(`${NO_WRAP}${lines.join('\x1b[K\n')}${ERASE_BELOW}\r\x1b[${lines.length - 1}A${WRAP}`);
  }

  function print(text: string): void {
    write(`${isLive ? `\r${ERASE_BELOW}` : ''}${text}\n`);
    if (isLive) draw();
  }

  const say: View['say'] = (text, colour) => {
    const words = printable(redact(text));
    print(`${paint('dim', new Date().toTimeString().slice(0, 8))} ${colour ? paint(colour, words) : words}`);
  };

  const tell: View['tell'] = (latest) => {
    session = latest;
    for (const { at, text, colour } of newsIn(latest)) {
      if (at < openedAt || told.has(at + text)) continue;
      told.add(at + text);
      say(shorten(oneLine(text), 400), colour);
    }
  };

  // The night goes on when whoever was reading has gone.
  process.stderr.on('error', () => {});
  const timer = setInterval(() => {
    if (frames++ % FRAMES_BETWEEN_READS === 0) session = readState<Session>(statePath(home, LAST_GOOD)) ?? session;
    draw();
  }, FRAME_MS);
  if (isLive && process.stderr.isTTY)
    // A notification that has no other channel is written there.
    process.stderr.write = (...args: unknown[]): boolean => {
      write(`\r${ERASE_BELOW}`);
      return Reflect.apply(writeError, process.stderr, args);
    };
  if (!isLive) clearInterval(timer);

  return {
    say,
    tell,
    quote(text) {
      const lines = verbose && text.trim() ? printable(redact(text)).split('\n') : [];
      for (const line of lines) print(`         ${paint('dim', '│')} ${shorten(line, 400)}`);
    },
    doing(run, batch, step, { agent, quiet }) {
      tell(run.session);
      const before = activities.get(run.root);
      activities.set(run.root, { batch, step, agent, since: Date.now() });
      if (quiet || (!agent && before?.step === step)) return;
      const place = batch ? `Batch ${batch}/${run.session.batches.length}` : 'Between batches';
      say([place, step, agent].filter(Boolean).join(' · '), 'cyan');
    },
    idle: (root) => void activities.delete(root),
    close() {
      clearInterval(timer);
      session = undefined;
      process.stderr.write = writeError;
      if (isLive) write(`\r${ERASE_BELOW}`);
    },
  };
}
