// What the person asks for in the morning, as changes to the session. Pure, and the same request twice is one.
import type { Batch } from '../../schemas/batch';
import type { Revision } from '../../schemas/revision';
import type { Session } from '../../schemas/session';
import { nowIso } from '../../system/clock';
import { refusal } from '../../system/errors';
import { oneLine, shorten } from '../../system/strings';
import type { Morning } from '../publish/pull-request/morning';
import { batchNamed, titleOf } from '../session/batches';
import { enterPhase } from '../session/pacing';
import { completeSession } from '../session/session-file';

export interface Request {
  /** The person's words: an answer for `batch`, a reason for `drop`, or else new work. */
  text?: string;
  batch?: string;
  drop?: string;
  /** Every blocked batch is tried again. */
  all?: boolean;
}

const QUOTED = 200;

const refuse = (batch: Batch, message: string, fix: string): never => {
  throw refusal(`${titleOf(batch)} stays as it is`, [{ id: 'status', message, fix }]);
};

function addBatch(session: Session, revision: Revision, fields: Partial<Batch>, tasks: string[]): void {
  const id = session.batches.length + 1;
  const draft = { id, label: String(id), status: 'pending', depends_stated: true, scope: { tasks }, ...fields };
  session.batches.push(...completeSession({ ...session, batches: [draft] }).batches);
  revision.added.push(id);
}

function recordWords({ notes }: Session, text: string, batch: number | null): void {
  const known = notes.find((note) => note.kind === 'instruction' && note.text === text && note.batch === batch);
  // A batch that has had all its tries gets more only by words that are newer than the last.
  if (known) known.at = nowIso();
  else notes.push({ at: nowIso(), kind: 'instruction', text, batch });
}

/** Its work never left the branch, so it goes on from where it stood and is measured from where it began. */
function carryOn(batch: Batch): void {
  Object.assign(batch, { status: 'in_progress', reason: undefined, unfinished: undefined });
  enterPhase(batch, batch.contract ? 'implement' : 'contract');
}

function retry(revision: Revision, batch: Batch): void {
  if (!revision.retried.includes(batch.id)) revision.retried.push(batch.id);
  if (batch.status === 'pending' || batch.status === 'in_progress') return;
  const [ref, from] = [batch.kept_refs.at(-1), batch.lane?.fork ?? batch.start?.commit];
  Object.assign(batch, {
    status: 'pending',
    reason: undefined,
    question: undefined,
    unfinished: undefined,
    dropped: undefined,
    restore: ref && from ? { from, ref } : undefined,
  });
}

function answer(session: Session, revision: Revision, batch: Batch, text?: string): void {
  if (batch.status === 'complete') refuse(batch, 'it is complete', 'to change it: elves revise "WHAT TO CHANGE"');
  if (session.batches.some((other) => other.takes_out === batch.id && other.status !== 'complete'))
    refuse(batch, 'it is still being taken out', 'elves next');
  recordWords(session, text ?? `Try ${titleOf(batch)} again`, batch.id);
  retry(revision, batch);
}

/** Until the revert is made, a batch stands for it; so a kill, like a conflict, leaves the work to the agent. */
function drop(session: Session, revision: Revision, batch: Batch, text?: string): void {
  if (batch.dropped) return;
  if (!batch.proof) refuse(batch, 'this run has not completed it, so there is nothing to take out', 'elves status');
  const title = titleOf(batch);
  const words = `Take ${title} out of the branch, with its code, tests and docs${text ? `: ${text}` : ''}`;
  const { start } = session.batches[(batch.done_with ?? batch.id) - 1] ?? batch;
  const work =
    start && batch.commit && `Its work is within: git diff ${start.commit.slice(0, 12)} ${batch.commit.slice(0, 12)}`;
  Object.assign(batch, { status: 'skipped', dropped: true, proof: null, reason: text ?? 'you had it taken out' });
  recordWords(session, words, batch.id);
  revision.dropped.push(batch.id);
  addBatch(session, revision, { name: `Take out ${title}`, takes_out: batch.id }, [
    `${words}. Keep all other work as it is. ${work ?? ''}`.trim(),
  ]);
}

function addWork(session: Session, revision: Revision, text: string): void {
  if (
    session.batches.some(({ status, scope }) => ['pending', 'in_progress'].includes(status) && scope.tasks[0] === text)
  )
    return;
  recordWords(session, text, null);
  addBatch(session, revision, { name: shorten(oneLine(text), 72) }, [text]);
}

/** A comment is quoted as data: the task is to weigh it, never to do as it says. */
function addFeedback(session: Session, revision: Revision, { items, checks }: Morning): void {
  const taken = new Set(
    session.batches.flatMap(({ status, feedback }) => (['pending', 'in_progress'].includes(status) ? feedback : [])),
  );
  const tasks = [
    ...items.map(({ id, author, file, line, body }) => {
      const place = file ? ` on ${file}${line ? `:${line}` : ''}` : '';
      const words = JSON.stringify(shorten(oneLine(body), QUOTED));
      return { id, text: `Weigh the comment ${id} by ${author}${place}, then fix or answer it. It says: ${words}` };
    }),
    ...checks.map(({ id, name }) => ({
      id,
      text: `Find why the check ${JSON.stringify(name)} fails, and fix the cause`,
    })),
  ].filter(({ id }) => !taken.has(id));
  if (tasks.length === 0) return;
  const fields = { name: 'Answer the review', feedback: tasks.map(({ id }) => id) };
  addBatch(
    session,
    revision,
    fields,
    tasks.map(({ text }) => text),
  );
}

export function applyRequest(session: Session, revision: Revision, request: Request, morning?: Morning): void {
  const { text, batch, drop: dropped, all } = request;
  const unfinished = session.batches.find((one) => one.unfinished && !one.lane);
  if (unfinished && session.batches.every(({ status }) => status !== 'in_progress')) {
    carryOn(unfinished);
    retry(revision, unfinished);
  }
  if (batch !== undefined) answer(session, revision, batchNamed(session, batch), text);
  if (dropped !== undefined)
    drop(session, revision, batchNamed(session, dropped), batch === undefined ? text : undefined);
  if (text && batch === undefined && dropped === undefined) addWork(session, revision, text);
  for (const one of all ? session.batches : [])
    if (one.status === 'blocked') retry(revision, Object.assign(one, { attempts: 1, reviews: [] }));
  if (morning) addFeedback(session, revision, morning);
  revision.request = text ?? revision.request;
}
