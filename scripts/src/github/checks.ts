import { shortId } from '../system/hash';
import type { Context, Snapshot } from './snapshot';
import { isNotice } from './wording';

/** A check run or a commit status. */
export interface RemoteCheck {
  id: string;
  name: string;
  state: 'passed' | 'failed' | 'pending' | 'skipped';
  summary: string;
  url?: string;
  /** It fails on the base branch too, so this run did not break it. */
  inherited: boolean;
}

const STATES: Record<string, RemoteCheck['state']> = {
  SUCCESS: 'passed',
  NEUTRAL: 'passed',
  SKIPPED: 'skipped',
  STALE: 'skipped',
  // It waits for a person to approve the workflow, which no change to the code can bring about.
  ACTION_REQUIRED: 'skipped',
  EXPECTED: 'pending',
  PENDING: 'pending',
};

function plainly(context: Context): { name: string; outcome: string; summary: string; url?: string | null } {
  if (context.__typename === 'StatusContext') {
    return {
      name: context.context,
      outcome: context.state,
      summary: context.description ?? '',
      url: context.targetUrl,
    };
  }
  const { name, status, conclusion, title, summary, detailsUrl } = context;
  const outcome = status === 'COMPLETED' ? (conclusion ?? 'NEUTRAL') : 'PENDING';
  return { name, outcome, summary: [title, summary].filter(Boolean).join('\n'), url: detailsUrl };
}

const REVIEW_BOT = /coderabbit|copilot|codex|gemini|greptile|sourcery|bugbot/i;

function read(contexts: Context[]): Omit<RemoteCheck, 'inherited'>[] {
  const all = contexts.map(plainly);
  const completed = new Set(all.filter(({ outcome }) => outcome !== 'CANCELLED').map(({ name }) => name));
  return all
    .filter(({ name, outcome }) => outcome !== 'CANCELLED' || !completed.has(name))
    .map(({ name, outcome, summary, url }) => ({
      id: shortId('check', name),
      name,
      // A bot that is out of quota has shown both green and red.
      state: REVIEW_BOT.test(name) && isNotice(summary) ? 'skipped' : (STATES[outcome] ?? 'failed'),
      summary: summary || outcome.toLowerCase().replace('_', ' '),
      url: url ?? undefined,
    }));
}

/** The head's checks. One that was cancelled gives way to its re-run. */
export function checksOf({ checks, earlierChecks }: Pick<Snapshot, 'checks' | 'earlierChecks'>): RemoteCheck[] {
  const failedBefore = earlierChecks.filter((context) => plainly(context).outcome !== 'CANCELLED');
  const broken = new Set(read(failedBefore).flatMap(({ name, state }) => (state === 'failed' ? name : [])));
  return read(checks).map((check) => ({ ...check, inherited: check.state === 'failed' && broken.has(check.name) }));
}
