// From the session to the plain model that report/ renders.
import type { Report } from '../../report/model';
import { trackFindings } from '../../review/findings';
import type { Note, Session } from '../../schemas/session';
import { redactAll } from '../../system/redact';
import { finalGatesOf } from '../outcome/reservations';
import { readAnswer } from './answer';
import { batchReportOf } from './batch';
import { figuresOf, gateLineOf } from './figures';
import { attentionOf, besidesOf, leftOf } from './groups';
import { buildRecipes } from './recipes';
import { buildSince } from './since';
import { timelineOf } from './timeline';

export function buildReport(root: string, session: Session, now = Date.now()): Report {
  const timeline = timelineOf(session, now);
  const recipesOf = buildRecipes(root, session);
  const notes = new Map<number | null, Note[]>(session.batches.map(({ id }) => [id, []]));
  for (const note of session.notes) notes.get(note.batch)?.push(note);
  const findings = [...trackFindings(session).values()];
  return redactAll({
    id: session.session_id,
    title: session.title,
    branch: session.branch,
    base: session.default_branch,
    plan: session.plan_path,
    pullRequest: session.pr_number ? { number: session.pr_number, url: session.pr_url ?? undefined } : undefined,
    madeAt: now,
    answer: readAnswer(root, session, now),
    finalGates: finalGatesOf(session).map(gateLineOf),
    figures: figuresOf(session, timeline.to),
    since: buildSince(root, session),
    attention: attentionOf(session),
    timeline,
    batches: session.batches.map((batch) =>
      batchReportOf(session, batch, {
        notes: notes.get(batch.id) ?? [],
        findings: findings.filter((finding) => finding.batch === batch.id),
        recipes: recipesOf(batch),
        end: timeline.to,
      }),
    ),
    besides: besidesOf(session),
    left: leftOf(session),
  });
}
