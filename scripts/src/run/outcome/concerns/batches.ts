// What became of each batch, and of the plan.
import type { Amendment } from '../../../schemas/amendment';
import type { Batch } from '../../../schemas/batch';
import type { Dropped } from '../../../schemas/scope';
import type { Session } from '../../../schemas/session';
import { sentence } from '../../../system/strings';
import { unjudgedPlanCriteria } from '../../requirements/branch-review';
import { titleOf } from '../../session/batches';
import { skippedByAgent } from '../standing';
import { type Concern, seen } from './kinds';

function blocked(session: Session, batch: Batch): Concern {
  const { id, reason, kept_refs: kept, question } = batch;
  const text = batch.unfinished
    ? `${titleOf(batch)} was unfinished when the run ended.`
    : `${titleOf(batch)} is blocked. The reason given: ${sentence(reason ?? 'none')}`;
  const isLocal = session.no_push || session.ignored_plan;
  const verb = batch.unfinished ? 'have it taken up' : 'answer, and have it tried again';
  return seen('blocked', kept.length > 0 ? `${text} Its work is kept on:` : text, {
    batch: id,
    namesBatch: true,
    code: kept.join(' ') || undefined,
    question,
    advice: {
      lead: `To ${verb}${session.state === 'running' ? ', once the run has ended' : ''}${isLocal ? ', in this clone' : ''}:`,
      command: `elves revise --batch ${id}${batch.unfinished ? '' : ' "ANSWER"'}`,
    },
  });
}

function skipped(batch: Batch, isAgents: boolean): Concern {
  const { id, reason, dropped } = batch;
  const about = { batch: id, namesBatch: true };
  if (dropped) return seen('course', `${titleOf(batch)} was taken out, as you asked.`, about);
  if (isAgents) return seen('course', `${titleOf(batch)} was skipped.`, { ...about, said: reason });
  return seen('course', sentence(`${titleOf(batch)} was skipped${reason ? `: ${reason}` : ''}`), about);
}

function amended({ kind, text, old_check: old, check, why }: Amendment, batch: number | null): Concern {
  if (kind === 'carried')
    return seen('manual', `The agent left this criterion to you: ${sentence(text)}`, { batch, said: why });
  const was = old ? `The plan's check "${old}"` : `The check of "${text}"`;
  return seen('waiver', `${was} was replaced by:`, { batch, code: check, said: why });
}

const dropped = ({ kind, batch, text }: Dropped): Concern =>
  seen('dropped', `An edit took out the ${kind} "${text}"${batch && kind !== 'batch' ? `, from "${batch}"` : ''}.`);

/** Those of the work that is on the branch, and of the plan as a whole. */
export const amendmentsOf = ({ batches, amendments }: Session): (Amendment & { batch: number | null })[] => [
  ...batches.flatMap(({ id, proof, amendments: own }) => (proof ? own.map((each) => ({ ...each, batch: id })) : [])),
  ...amendments.map((each) => ({ ...each, batch: null })),
];

export function scopeConcerns(session: Session): Concern[] {
  const { batches } = session;
  const skips = skippedByAgent(session);
  const carried = [
    ...batches.flatMap(({ id, proof, scope }) => (proof ? scope.carried.map((item) => ({ ...item, batch: id })) : [])),
    ...[...session.plan_carried, ...unjudgedPlanCriteria(session)].map((item) => ({ ...item, batch: null })),
  ];
  return [
    ...batches.filter(({ status }) => status === 'blocked').map((batch) => blocked(session, batch)),
    ...batches.filter(({ status }) => status === 'skipped').map((batch) => skipped(batch, skips.includes(batch))),
    ...session.plan_dropped.map(dropped),
    ...amendmentsOf(session).map((amendment) => amended(amendment, amendment.batch)),
    ...carried.flatMap(({ kind, text, batch }): Concern[] =>
      kind === 'manual' ? [{ kind, text, batch, by: 'plan' }] : [],
    ),
    ...session.risks.map((text): Concern => ({ kind: 'risk', text, by: 'plan' })),
  ];
}
