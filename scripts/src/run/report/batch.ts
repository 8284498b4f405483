// One batch, as the report tells it.
import {
  type BatchReport,
  EVIDENCE_WORDS,
  type Fact,
  type PhaseSpan,
  type Recipe,
  type Tone,
} from '../../report/model';
import type { TrackedFinding } from '../../review/findings';
import type { Batch } from '../../schemas/batch';
import type { Note, Session } from '../../schemas/session';
import { formatDuration, MINUTE } from '../../system/clock';
import { standingOf } from '../outcome/standing';
import { isDone } from '../session/batches';
import { phaseTimes, workingTime } from '../session/pacing';
import { withCompanions } from '../session/together';
import { partsOf } from './batch-parts';
import { gateLineOf, spendFact } from './figures';

interface Context {
  notes: Note[];
  findings: TrackedFinding[];
  recipes: Recipe[];
  /** When the run ended, or now. */
  end: number;
}

function describeStanding(session: Session, batch: Batch): { status: string; tone: Tone } {
  const { status, proof, dropped } = batch;
  if (status === 'blocked' && batch.unfinished) return { status: 'unfinished', tone: 'care' };
  if (status === 'blocked') return { status, tone: 'bad' };
  if (status === 'skipped') return { status: dropped ? 'taken out' : status, tone: 'quiet' };
  if (status !== 'complete') return { status: status === 'pending' ? 'not started' : 'in progress', tone: 'quiet' };
  if (!proof) return { status: 'no proof', tone: 'care' };
  if (proof.gates.length === 0) return { status: 'unproven', tone: 'care' };
  const { evidence = 'tested', hasUnexplainedChange } = standingOf(session, batch);
  if (evidence !== 'tested' && evidence !== 'no-code') return { status: EVIDENCE_WORDS[evidence], tone: 'care' };
  if (hasUnexplainedChange) return { status: 'unexplained', tone: 'care' };
  const red = [...proof.gates, ...proof.checks].filter((gate) => gate.status !== 'passed');
  if (red.length === 0) return { status: 'proved', tone: 'good' };
  return { status: red.every(({ compared }) => compared) ? 'with old failures' : 'with a waiver', tone: 'care' };
}

const phasesOf = ({ phases }: Batch, end: number): PhaseSpan[] =>
  phases.flatMap(({ name, at }, i) => {
    const next = phases[i + 1];
    return name === 'ended' ? [] : { phase: name, from: Date.parse(at), to: next ? Date.parse(next.at) : end };
  });

function factsOf(batch: Batch, end: number): Fact[] {
  const times = [...phaseTimes(batch, end)].map(([name, time]) => `${name} ${formatDuration(time)}`);
  const facts: [string, string | false | null | undefined][] = [
    ['Reason', batch.reason],
    [
      'Done with',
      batch.done_with !== undefined && `batch ${batch.done_with}, whose contract, review and proof it shares`,
    ],
    ['Time', times.join(', ')],
    ['Attempts', batch.attempts > 1 && String(batch.attempts)],
    ['In the plan', batch.scope.source],
    ['Last commit', batch.commit?.slice(0, 12)],
    ['Ref before it', batch.rollback_tag],
  ];
  return [...facts.flatMap(([label, value]) => (value ? { label, value } : [])), ...spendFact([batch.spend])];
}

/** The files that changed, against those that the plan named. A plan may name a folder, or a file without its folder. */
function filesOf({ proof, scope, done_with: other }: Batch): BatchReport['files'] {
  if (!proof || other) return [];
  const matches = (named: string, path: string): boolean => `/${path}/`.includes(`/${named.replace(/\/$/, '')}/`);
  const isForeseen = (path: string): boolean =>
    scope.files.length === 0 || scope.files.some((named) => matches(named, path));
  return [
    ...proof.files.map((path) => (isForeseen(path) ? { path } : { path, note: 'the plan does not name it here' })),
    ...scope.files
      .filter((named) => !proof.files.some((path) => matches(named, path)))
      .map((path) => ({ path, note: 'the plan names it here, but this batch left it alone' })),
  ];
}

export function batchReportOf(session: Session, batch: Batch, { notes, findings, recipes, end }: Context): BatchReport {
  const { id, label, name, proof, phases, scope } = batch;
  const whole = withCompanions(session, batch);
  const checks = (proof?.checks ?? []).map((check) => ({ ...check, name: `check of ${check.name}` }));
  return {
    id,
    name: label === String(id) || !label ? name : `${name} (${label})`,
    doneWith: batch.done_with,
    ...describeStanding(session, batch),
    isDone: isDone(batch),
    phases: phasesOf(batch, end),
    took: phases.length > 0 ? formatDuration(workingTime(batch, end)) : undefined,
    planned: scope.estimate_minutes ? formatDuration(scope.estimate_minutes * MINUTE) : undefined,
    facts: factsOf(batch, end),
    gates: [...(proof?.gates ?? []), ...checks].map(gateLineOf),
    parts: partsOf(whole, notes, findings),
    files: filesOf(whole),
    recipes,
  };
}
