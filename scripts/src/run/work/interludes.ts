// Work between batches: entropy checks and scout items. It passes the full gates, as a batch would.

import type { Interlude } from '../../schemas/session';
import { nowIso } from '../../system/clock';
import { badInput, refusal } from '../../system/errors';
import type { Missing } from '../../system/missing';
import { redact } from '../../system/redact';
import { type Published, saveBookkeeping } from '../publish/push';
import { type Facts, gatherFacts } from '../requirements/facts';
import { loadGates, proofsOf } from '../requirements/gate-scope';
import { missingForInterlude } from '../requirements/missing';
import { provedPointOf } from '../requirements/weakenings';
import { currentBatch, provedCount, titleOf } from '../session/batches';
import { diffProduct, recallContent } from '../session/bookkeeping';
import { requireHome } from '../session/lane-place';
import { openScoutItems, tickScoutItem } from '../session/scout-items';
import { exclusively, type Run, updateSession, withSessionLock } from '../session/store';
import { proveIfNeeded, type WaitOptions } from '../steps/await-gates';
import { progressOf } from './commit';

type Entry = Pick<Interlude, 'kind' | 'summary' | 'item'>;

/** Records that the present content passed the full gates, and measures later work from it. */
export async function recordInterlude(run: Run, facts: Facts, entry: Entry): Promise<void> {
  const { head, content, gates: results } = facts;
  const gates = await loadGates(run);
  const files = diffProduct(run.root, run.session, recallContent(run.root, run.session, run.session.proved), content);
  await updateSession(run, (session) => {
    const last = session.interludes.at(-1);
    if (last?.kind === entry.kind && last.item === entry.item && last.content === content) return;
    session.interludes.push({
      ...entry,
      at: nowIso(),
      batches_complete: provedCount(session),
      content,
      files,
      range: files.length > 0 ? `${session.proved.commit.slice(0, 12)}..${head.slice(0, 12)}` : undefined,
      gates: proofsOf(session, results.full),
    });
    session.proved = provedPointOf({ head, content, gates, results: results.full }, session.proved);
  });
}

async function passInterlude(run: Run, title: string, entry: Entry, options: WaitOptions): Promise<void> {
  requireHome(run, 'elves next');
  const open = currentBatch(run.session);
  if (open)
    throw refusal(`${title} must wait`, [
      { id: 'batch', message: `${titleOf(open)} is in progress`, fix: 'elves next' },
    ]);
  await proveIfNeeded(run, 'full', options);
  const facts = await gatherFacts(run);
  const missing: Missing[] = missingForInterlude(run.session, facts);
  if (missing.length > 0) throw refusal(`${title} is not done`, missing);
  await recordInterlude(run, facts, entry);
}

export const passEntropyCheck = (run: Run, summary: string, options: WaitOptions): Promise<void> =>
  passInterlude(run, 'The entropy check', { kind: 'entropy', summary: redact(summary) }, options);

export function finishEntropyCheck(run: Run, summary: string, options: WaitOptions): Promise<Published> {
  return exclusively(run, async () => {
    const progress = progressOf(run);
    await passEntropyCheck(run, summary, options);
    return saveBookkeeping(run, { progress, summary: 'Record the entropy check', body: summary });
  });
}

/** With `why`, the item is left open for the person. */
export function settleScoutItem(
  run: Run,
  id: string,
  { why, ...options }: WaitOptions & { why?: string },
): Promise<Published> {
  return exclusively(run, async () => {
    const item = openScoutItems(run).find((other) => other.id === id);
    if (!item && !run.session.interludes.some((other) => other.item === id))
      throw badInput(`There is no open scout item "${id}".`, 'elves scout list');
    if (item && why) {
      const summary = redact(`Left for the person: ${item.text} (${why})`);
      await updateSession(run, (session) => {
        session.interludes.push({
          kind: 'scout',
          item: id,
          left: true,
          summary,
          at: nowIso(),
          batches_complete: provedCount(session),
          content: session.proved.content,
          gates: [],
          files: [],
        });
      });
    } else if (item)
      await passInterlude(run, 'The scout item', { kind: 'scout', item: id, summary: item.text }, options);
    if (!why) await withSessionLock(run.home, () => tickScoutItem(run, id));
    return saveBookkeeping(run, {
      progress: 'Scout',
      summary: why ? 'Leave a scout item for the person' : 'Tick a scout item',
    });
  });
}
