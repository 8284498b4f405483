// The execution log, rendered whole from the session each time.
import { placeOf } from '../../review/rounds';
import type { Batch } from '../../schemas/batch';
import type { GateProof } from '../../schemas/gate-proof';
import type { Session } from '../../schemas/session';
import { formatDuration, SECOND } from '../../system/clock';
import { listSome, markdownCode, markdownProse } from '../../system/strings';
import { summaryOf } from '../outcome/summary';
import { whyLeft } from '../session/batches';
import { phaseTimes } from '../session/pacing';
import { bullets, fill, readTemplate } from '../session/templates';

const RECENT_ENTRIES = 50;
const ENTRY = /<!-- entry -->\n([\s\S]*?)\n<!-- \/entry -->/;
const UNPROVEN = 'Unproven: the project has no gates.';

function gateLine({ name, command, status, seconds = 0, within, totals }: GateProof): string {
  const tests = totals ? `, ${totals.passed} of ${totals.total} tests passing` : '';
  const how = within ? `as part of ${markdownProse(within)}` : `in ${formatDuration(seconds * SECOND)}`;
  return `${markdownProse(name)}: ${markdownCode(command)} ${status} ${how}${tests}`;
}

function contractLines({ contract, reviews }: Batch): string[] {
  const judged = new Map(reviews.at(-1)?.criteria.map((criterion) => [criterion.id, criterion]));
  return [
    ...(contract?.behaviors ?? []).map((text) => `Behaviour: ${text}`),
    ...(contract?.build_on ?? []).map((text) => `Builds on: ${text}`),
    ...(contract?.criteria ?? []).map(({ id, text }) => {
      const verdict = judged.get(id);
      return `${id}, ${verdict ? (verdict.met ? 'met' : 'not met') : 'not reviewed'}: ${text}${verdict ? ` (${verdict.evidence})` : ''}`;
    }),
  ].map(markdownProse);
}

function reviewLines({ reviews, judgements }: Batch): string[] {
  return [
    ...reviews.flatMap(({ by, findings }, i) => {
      const round = `Round ${i + 1}, by ${by}`;
      return findings.length === 0
        ? `${round}: no findings`
        : findings.map((finding) => `${round}, ${finding.severity}: ${placeOf(finding)}${finding.summary}`);
    }),
    ...(judgements.at(-1)?.verdicts ?? []).map(
      ({ intention, verdict, reason }) => `Judge, ${verdict} on ${intention}: ${reason}`,
    ),
  ].map(markdownProse);
}

function entryOf(template: string, session: Session, batch: Batch, notes: string[], next: Batch | undefined): string {
  const { proof } = batch;
  const results = proof
    ? [...(proof.gates.length === 0 ? [UNPROVEN] : []), ...[...proof.gates, ...proof.checks].map(gateLine)]
    : [];
  const times = [...phaseTimes(batch, Date.parse(batch.phases.at(-1)?.at ?? ''))].map(
    ([name, time]) => `${name} ${formatDuration(time)}`,
  );
  return fill(template, {
    batch: `${batch.id}: ${markdownProse(batch.name)}`,
    status: markdownProse(
      batch.status === 'complete'
        ? `complete${proof ? '' : ', with no proof'}`
        : batch.status === 'skipped'
          ? `skipped: ${batch.reason}`
          : whyLeft(session, batch),
    ),
    phases: times.join(', ') || 'not measured',
    changed: listSome((proof?.files ?? []).map(markdownCode), 30) || 'nothing proved',
    commit: batch.commit ? markdownCode(batch.commit) : 'none',
    rollback_tag: batch.rollback_tag ? markdownCode(batch.rollback_tag) : 'none',
    next: next ? `Batch ${next.id}` : 'the end of the plan',
    contract: bullets(contractLines(batch)),
    results: bullets(results),
    review: bullets(reviewLines(batch)),
    notes: bullets(notes),
  });
}

export function renderLog(session: Session): string {
  const template = readTemplate('execution-log-template.md');
  const entry = ENTRY.exec(template)?.[1]?.trim() ?? '';
  const notes = new Map<number | null, string[]>();
  for (const { batch, kind, text } of [...session.notes, ...session.events].sort((a, b) => a.at.localeCompare(b.at))) {
    notes
      .set(batch, notes.get(batch) ?? [])
      .get(batch)
      ?.push(markdownProse(`${kind}: ${text}`));
  }
  const entries = session.batches
    .filter(({ status }) => status !== 'pending')
    .reverse()
    .map((batch) => entryOf(entry, session, batch, notes.get(batch.id) ?? [], session.batches[batch.id]));
  const between = session.interludes.map(
    ({ kind, summary, gates }) =>
      `${kind}: ${markdownProse(summary)}${gates.length > 0 ? ` (${gates.map(gateLine).join('; ')})` : ''}`,
  );
  return fill(template.replace(ENTRY, '{{entries}}'), {
    title: markdownProse(session.title),
    summary: summaryOf(session),
    baseline: bullets(
      session.baseline.map(gateLine),
      Object.keys(session.proved.gates).length === 0 ? UNPROVEN : 'None was taken.',
    ),
    entries: entries.slice(0, RECENT_ENTRIES).join('\n\n') || 'None has started.',
    between: bullets([...between, ...(notes.get(null) ?? [])]),
    archive: entries.slice(RECENT_ENTRIES).join('\n\n') || 'Nothing yet.',
  });
}
