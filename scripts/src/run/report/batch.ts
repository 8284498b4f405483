// One batch, as the report tells it.
import type { BatchReport, Fact, PhaseSpan, Recipe, Tone } from '../../report/model';
import { placeOf } from '../../review/rounds';
import type { Batch } from '../../schemas/batch';
import type { Note } from '../../schemas/session';
import { formatDuration, MINUTE } from '../../system/clock';
import { count, sentence } from '../../system/strings';
import { isDone } from '../session/batches';
import { phaseTimes, workingTime } from '../session/pacing';
import { gateLineOf, spendFact } from './figures';

function readStanding({ status, proof }: Batch): { status: string; tone: Tone } {
  if (status === 'blocked') return { status, tone: 'bad' };
  if (status === 'skipped') return { status, tone: 'quiet' };
  if (status !== 'complete') return { status: status === 'pending' ? 'not started' : 'in progress', tone: 'quiet' };
  if (!proof) return { status: 'no proof', tone: 'care' };
  if (proof.gates.length === 0) return { status: 'unproven', tone: 'care' };
  const isGreen = [...proof.gates, ...proof.checks].every((gate) => gate.status === 'passed');
  return isGreen ? { status: 'proved', tone: 'good' } : { status: 'with a waiver', tone: 'care' };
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
    ['Time', times.join(', ')],
    ['Attempts', batch.attempts > 1 && String(batch.attempts)],
    ['In the plan', batch.scope.source],
    ['Commit', batch.commit?.slice(0, 12)],
    ['Tag before it', batch.rollback_tag],
  ];
  return [...facts.flatMap(([label, value]) => (value ? { label, value } : [])), ...spendFact([batch.spend])];
}

function criterionLines({ contract, reviews }: Batch): string[] {
  const judged = new Map(reviews.at(-1)?.criteria.map((criterion) => [criterion.id, criterion]));
  return (contract?.criteria ?? []).map(({ id, text }) => {
    const verdict = judged.get(id);
    const result = verdict ? `${verdict.met ? 'Met' : 'Not met'}: ${verdict.evidence}` : 'Not reviewed.';
    return `${id}. ${sentence(text)}\n${result}`;
  });
}

const reviewLines = ({ reviews }: Batch): string[] =>
  reviews.flatMap(({ by, findings, docs_current: hasDocs }, i) => [
    `Round ${i + 1}, by ${by}: ${findings.length > 0 ? count(findings.length, 'finding') : 'no findings'}${hasDocs ? '' : '; the docs were not current'}.`,
    ...findings.map((finding) => `Round ${i + 1}, ${finding.severity}: ${placeOf(finding)}${finding.summary}`),
  ]);

function verdictLines({ judgements }: Batch): string[] {
  const latest = new Map(judgements.flatMap(({ verdicts }) => verdicts.map((verdict) => [verdict.intention, verdict])));
  const given = [...latest.values()].filter(({ verdict }) => verdict !== 'UNCHANGED');
  const untouched = latest.size - given.length;
  return [
    ...given.map(({ intention, verdict, reason }) => `${verdict} on ${intention}: ${reason}`),
    ...(untouched > 0 ? [`UNCHANGED for ${count(untouched, 'intention')}.`] : []),
  ];
}

export const noteLine = ({ kind, text }: Note): string => `${kind.charAt(0).toUpperCase()}${kind.slice(1)}: ${text}`;

function partsOf(batch: Batch, notes: Note[]): BatchReport['parts'] {
  const { contract, scope } = batch;
  const builtOn = (contract?.build_on ?? []).map((text) => `Builds on: ${text}`);
  const parts: BatchReport['parts'] = [
    { heading: 'Tasks', by: 'plan', lines: scope.tasks },
    { heading: 'Contract', by: 'agent', lines: [...(contract?.behaviors ?? []), ...builtOn] },
    { heading: 'Criteria', by: 'agent', lines: criterionLines(batch) },
    { heading: 'Review', by: 'agent', lines: reviewLines(batch) },
    { heading: 'Judge', by: 'agent', lines: verdictLines(batch) },
    { heading: 'Try it', by: 'agent', lines: contract?.try_it ?? [] },
    { heading: 'Notes', by: 'agent', lines: notes.map(noteLine) },
  ];
  return parts.filter(({ lines }) => lines.length > 0);
}

/** The files that changed, against those that the plan named. A plan may name a folder, or a file without its folder. */
function filesOf({ proof, scope }: Batch): BatchReport['files'] {
  if (!proof) return [];
  const matches = (named: string, path: string): boolean => `/${path}/`.includes(`/${named.replace(/\/$/, '')}/`);
  const isForeseen = (path: string): boolean =>
    scope.files.length === 0 || scope.files.some((named) => matches(named, path));
  return [
    ...proof.files.map((path) => (isForeseen(path) ? { path } : { path, note: 'not named in the plan' })),
    ...scope.files
      .filter((named) => !proof.files.some((path) => matches(named, path)))
      .map((path) => ({ path, note: 'named in the plan, but not changed' })),
  ];
}

export function batchReportOf(batch: Batch, notes: Note[], recipes: Recipe[], end: number): BatchReport {
  const { id, label, name, proof, phases, scope } = batch;
  const checks = (proof?.checks ?? []).map((check) => ({ ...check, name: `check of ${check.name}` }));
  return {
    id,
    name: label === String(id) || !label ? name : `${name} (${label})`,
    ...readStanding(batch),
    isDone: isDone(batch),
    phases: phasesOf(batch, end),
    took: phases.length > 0 ? formatDuration(workingTime(batch, end)) : undefined,
    planned: scope.estimate_minutes ? formatDuration(scope.estimate_minutes * MINUTE) : undefined,
    facts: factsOf(batch, end),
    gates: [...(proof?.gates ?? []), ...checks].map(gateLineOf),
    parts: partsOf(batch, notes),
    files: filesOf(batch),
    recipes,
  };
}
