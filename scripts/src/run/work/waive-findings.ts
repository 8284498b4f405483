// Waiving integrity findings, on the person's own words.

import type { GroupedFinding } from '../../integrity/types';
import type { Waiver } from '../../schemas/gate-proof';
import { badInput } from '../../system/errors';
import { readBlobs } from '../../system/git';
import { listSome } from '../../system/strings';
import { decodeText } from '../../system/text';
import { gatherFacts } from '../requirements/facts';
import { coverOf, sortFindings } from '../requirements/integrity-findings';
import { quotes } from '../requirements/waiver-rules';
import { currentBatch } from '../session/batches';
import { hasObject } from '../session/bookkeeping';
import type { Run } from '../session/store';
import { isInstructed, recordWaiver, refuseWaiver, type WaiveOptions } from './waive';

const UNDO = 'undo the change; a test that looks wrong is logged and left: elves note discovery "TEXT"';

const isInPlan = ({ root, session }: Run, quote: string): boolean =>
  readBlobs(root, session.plan_blobs).some((blob) => blob && quotes(quote, decodeText(blob, 'The plan').text));

function groundsOf(run: Run, quote: string): Waiver['grounds'] {
  const { session } = run;
  if (session.strict || run.settings.integrity.strict) refuseWaiver('the setting integrity.strict allows none', UNDO);
  const isPlanned = isInPlan(run, quote);
  if (isPlanned && !session.plan_unapproved) return 'plan';
  if (isInstructed(session, quote)) return 'instruction';
  return refuseWaiver(
    isPlanned
      ? "an agent wrote this plan and the person has not approved it, so its words are not the person's"
      : 'the quote is not a passage of the plan as the person wrote it, nor of a recorded instruction',
    UNDO,
  );
}

const isAddedByRun = ({ root, session }: Run, file: string): boolean =>
  hasObject(root, `${session.proved.commit}:${file}`) && !hasObject(root, `${session.base_commit}:${file}`);

/** An id is that of a group, for all its members, or of one finding. */
export async function waiveFindings(run: Run, ids: string[], { why, quote = '' }: WaiveOptions): Promise<Waiver> {
  const facts = await gatherFacts(run);
  const { open, waived, cleared } = sortFindings(run.session, facts, currentBatch(run.session, run.lane));
  const known: GroupedFinding[] = [...open, ...waived, ...cleared, ...facts.findings];
  const unknown = ids.filter((id) => !known.some((finding) => finding.id === id));
  if (unknown.length > 0) throw badInput(`There is no finding ${listSome(unknown)}.`, 'elves integrity');
  const grounds = groundsOf(run, quote);
  const named = [...new Set(ids)].flatMap((id) => known.find((finding) => finding.id === id) ?? []);
  const done = new Set(waived.flatMap(({ id, members = [] }) => [id, ...members.map((member) => member.id)]));
  const fresh = named.filter(({ id }) => !done.has(id));
  const covers = (fresh.length > 0 ? fresh : named).map((finding) => {
    const cover = coverOf(finding);
    const isRunsOwn = [finding, ...(finding.members ?? [])].every(({ file }) => isAddedByRun(run, file));
    return isRunsOwn ? { ...cover, text: `${cover.text}, in a file that this run had added` } : cover;
  });
  return recordWaiver(run, { kind: 'integrity', covers, grounds, why, quote, failures: [] });
}
