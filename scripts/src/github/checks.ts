import { shortId } from '../system/hash';
import type { Checks, Context, Suite } from './snapshot';
import { isNotice } from './wording';

/** A check run, a commit status, or a run of a workflow that has no check to show. */
export interface RemoteCheck {
  id: string;
  name: string;
  workflow?: string;
  /** `held`: it waits for a person's approval, which no change to the code can bring about. */
  state: 'passed' | 'failed' | 'pending' | 'held' | 'skipped';
  summary: string;
  url?: string;
  /** It fails on the base branch too, so this run did not break it. */
  inherited: boolean;
}

interface Result extends Pick<RemoteCheck, 'name' | 'workflow' | 'summary' | 'url'> {
  outcome: string;
  event?: string;
  startedAt?: string | null;
}

const STATES: Record<string, RemoteCheck['state']> = {
  SUCCESS: 'passed',
  NEUTRAL: 'passed',
  SKIPPED: 'skipped',
  STALE: 'skipped',
  ACTION_REQUIRED: 'held',
  EXPECTED: 'pending',
  PENDING: 'pending',
};

const REVIEW_BOT = /coderabbit|copilot|codex|gemini|greptile|sourcery|bugbot/i;
/** The events by which a change starts CI. A timer or a dispatch, such as that of Elves' own workflow, is none. */
const ON_A_CHANGE = /^(?:push|pull_request|merge_group)/;

/** A run is `WAITING` while an environment's reviewer has yet to let it through. */
const outcomeOf = ({ status, conclusion }: Suite): string =>
  status === 'COMPLETED' ? (conclusion ?? 'NEUTRAL') : status === 'WAITING' ? 'ACTION_REQUIRED' : 'PENDING';

function resultOf(context: Context): Result {
  if (context.__typename === 'StatusContext') {
    const { context: name, state: outcome, description, targetUrl } = context;
    return { name, outcome, summary: description ?? '', url: targetUrl ?? undefined };
  }
  const { name, title, summary, detailsUrl, startedAt, checkSuite } = context;
  return {
    name,
    workflow: checkSuite?.workflowRun?.workflow.name,
    event: checkSuite?.workflowRun?.event,
    outcome: outcomeOf(context),
    summary: [title, summary].filter(Boolean).join('\n'),
    url: detailsUrl ?? undefined,
    startedAt,
  };
}

/** A bot that is out of quota has shown both green and red. */
const stateOf = ({ name, outcome, summary }: Result): RemoteCheck['state'] =>
  REVIEW_BOT.test(name) && isNotice(summary) ? 'skipped' : (STATES[outcome] ?? 'failed');

const idOf = ({ name, workflow, event = '' }: Result): string =>
  workflow ? shortId('check', name, workflow, event) : shortId('check', name);

/**
 * GitHub lists superseded results too, so the newest of each name, workflow and event stands, unless it was cancelled.
 * Where workflows cannot be told apart, a newer pass may be another workflow's, and a failure stands.
 */
function standing(results: Result[], workflowsHidden = false): Result[] {
  const rank = (result: Result): number =>
    result.outcome === 'CANCELLED' ? 0 : workflowsHidden && stateOf(result) === 'failed' ? 2 : 1;
  const time = ({ startedAt }: Result): number => (startedAt ? Date.parse(startedAt) : Number.MAX_SAFE_INTEGER);
  const best = new Map<string, Result>();
  for (const result of results) {
    const other = best.get(idOf(result));
    if (!other || (rank(result) - rank(other) || time(result) - time(other)) >= 0) best.set(idOf(result), result);
  }
  return [...best.values()];
}

/** The runs whose state none of their checks shows: held, unable to start, or with jobs still to come. */
function unshownRuns(suites: Suite[], results: Result[]): Result[] {
  const runs = suites.flatMap((suite): Result[] => {
    const { event, url, workflow } = suite.workflowRun ?? {};
    const outcome = outcomeOf(suite);
    // Every installed app gets a suite, which stays queued for ever if the app has no checks.
    if (event ? !ON_A_CHANGE.test(event) : outcome !== 'ACTION_REQUIRED') return [];
    return [{ name: workflow?.name ?? 'A workflow', workflow: workflow?.name, event, outcome, summary: '', url }];
  });
  return standing(runs).filter((run) => {
    const state = stateOf(run);
    const own = results.filter(({ workflow, event }) => workflow === run.workflow && event === run.event);
    if (state === 'failed') return own.length === 0 && run.outcome !== 'CANCELLED';
    return (state === 'pending' || state === 'held') && !own.some((result) => stateOf(result) === state);
  });
}

/** The head's checks. */
export function checksOf({ checks, suites, earlierChecks, workflowsHidden }: Checks): RemoteCheck[] {
  // The base's ran on a push and the head's on a pull request, so the event is no part of this comparison.
  const broken = earlierChecks
    .flatMap((contexts) => standing(contexts.map(resultOf)))
    .filter((result) => result.outcome !== 'CANCELLED' && stateOf(result) === 'failed');
  const results = standing(checks.map(resultOf), workflowsHidden);
  return [...results, ...unshownRuns(suites, results)].map((result) => {
    const { name, workflow, outcome, summary, url } = result;
    const state = stateOf(result);
    return {
      id: idOf(result),
      name,
      workflow,
      state,
      summary: summary || outcome.toLowerCase().replace('_', ' '),
      url,
      inherited: state === 'failed' && broken.some((other) => other.name === name && other.workflow === workflow),
    };
  });
}

/** A review bot's status says nothing of the tests. */
export const isCi = ({ name }: Pick<RemoteCheck, 'name'>): boolean => !REVIEW_BOT.test(name);

export const baseHasCi = ({ earlierChecks }: Checks): boolean =>
  earlierChecks
    .flat()
    .map(resultOf)
    .some((result) => isCi(result) && ON_A_CHANGE.test(result.event ?? 'push'));
