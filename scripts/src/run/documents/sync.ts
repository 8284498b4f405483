// Brings the files that follow the session into step with it. Each part can be done again, so a kill loses nothing.

import fs from 'node:fs';
import path from 'node:path';
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { statePath } from '../../system/layout';
import { writeFile } from '../../system/text';
import { loadGates } from '../requirements/gate-scope';
import { planHash } from '../session/bookkeeping';
import { addEvent } from '../session/events';
import { noteRunControl, obeyRunControl } from '../session/run-control';
import { type Run, updateSession } from '../session/store';
import { refreshGuide } from './guide';
import { renderLog } from './log';
import { syncFeatures } from './records';
import { ensureRollbackRef } from './rollback-refs';

export const DENIALS_FILE = 'denials.jsonl';

/** A split batch is ticked once its parts are all done and one of them did the work. */
function showsDone(batches: Batch[], batch: Batch): boolean {
  const parts = batches.filter((other) => other.plan_position === batch.plan_position);
  return (
    parts.some(({ status }) => status === 'complete') &&
    parts.every(({ status }) => status === 'complete' || status === 'skipped')
  );
}

/** A run that an earlier release began may have divided the same plan otherwise, so a position is checked by its name. */
function positionIn(planned: { id: number; title: string }[], batches: Batch[], batch: Batch): number | undefined {
  const { plan_position: position } = batch;
  if (position === null) return undefined;
  const isDividedAlike = planned.length === Math.max(...batches.map((other) => other.plan_position ?? 0));
  const name = batches.find((other) => other.plan_position === position)?.name;
  if (planned[position - 1]?.title === name) return position;
  return planned.find(({ title }) => title === name)?.id ?? (isDividedAlike ? position : undefined);
}

async function syncTicks(run: Run): Promise<void> {
  const { batches, plan_path: plan, plan_files: files, plan_hash: hash, plan_headings: headings } = run.session;
  const due = batches.filter(
    (batch) =>
      batch.plan_position !== null &&
      (batch.ticked || batch.status === 'complete') &&
      batch.ticked !== showsDone(batches, batch),
  );
  // In an edited plan the positions may name other batches.
  if (due.length === 0 || planHash(run.home, files) !== hash) return;
  const [{ readPlan }, { tickBatch }] = await Promise.all([import('../../plan/read'), import('../../plan/tick')]);
  const file = path.join(run.home, plan);
  const planned = (await readPlan(file, { headings })).batches;
  for (const batch of due) {
    const position = positionIn(planned, batches, batch);
    if (position) await tickBatch(file, position, !batch.ticked, { headings });
  }
  await updateSession(run, (session) => {
    for (const batch of session.batches)
      batch.ticked = due.find(({ id }) => id === batch.id) ? !batches[batch.id - 1]?.ticked : batch.ticked;
  });
}

/** An agent may have ticked a batch that it did not complete, or stashed ticks that were earned. A later run believes the plan. */
export async function correctTicks({ home, session }: Run): Promise<void> {
  const { batches } = session;
  const open = batches.filter((batch) => !batch.ticked && batch.status !== 'skipped' && !showsDone(batches, batch));
  const earned = batches.filter((batch) => batch.ticked && batch.proof && showsDone(batches, batch));
  if (session.plan_files.length === 0 || planHash(home, session.plan_files) !== session.plan_hash) return;
  const [{ readPlan }, { tickBatch }] = await Promise.all([import('../../plan/read'), import('../../plan/tick')]);
  const [file, options] = [path.join(home, session.plan_path), { headings: session.plan_headings }];
  const planned = (await readPlan(file, options)).batches;
  for (const { id, status } of planned) {
    const isTicked = status === 'complete';
    if ((isTicked ? open : earned).some((batch) => positionIn(planned, batches, batch) === id))
      await tickBatch(file, id, !isTicked, options);
  }
}

/** The guard only appends to a file, to stay fast; its denials join the session here. */
export function foldDenials(home: string, session: Session): void {
  const file = statePath(home, DENIALS_FILE);
  const denials = (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '')
    .split('\n')
    .filter((line) => /^\{.*\}$/.test(line))
    .map((line) => JSON.parse(line) as Record<string, string>);
  const known = new Set(session.events.flatMap(({ kind, at }) => (kind === 'denied' ? at : [])));
  for (const { at = '', kind, command } of denials) {
    const batch = session.batches.findLast(
      ({ started_at: from, completed_at: to }) => from && from <= at && (!to || at <= to),
    );
    if (at >= session.started_at && !known.has(at))
      addEvent(session, 'denied', `The guard denied (${kind})`, batch?.id, { at, rule: kind, command });
  }
}

export async function writeDocuments(run: Run): Promise<void> {
  await obeyRunControl(run);
  await syncTicks(run);
  await syncFeatures(run);
  if (fs.existsSync(statePath(run.home, DENIALS_FILE)))
    await updateSession(run, (session) => foldDenials(run.home, session));
  for (const batch of run.session.batches) if (batch.status === 'in_progress') ensureRollbackRef(run, batch);
  refreshGuide(run, await loadGates(run));
  await noteRunControl(run);
  writeFile(path.join(run.home, run.session.execution_log_path), renderLog(run.session));
}
