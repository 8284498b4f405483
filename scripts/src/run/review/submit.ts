// `elves batch submit`: the gates, the experiments and integrity; then, if they hold, the commit and the brief.
import type { Challenge } from '../../schemas/evidence';
import { refusal } from '../../system/errors';
import type { MissingProof, ProofId } from '../../system/missing';
import { gatherFacts } from '../requirements/facts';
import { holdsBackReview } from '../requirements/integrity-missing';
import { missingForBatch } from '../requirements/missing';
import { requireCurrent } from '../session/batches';
import { hashPresentContent } from '../session/bookkeeping';
import type { Run } from '../session/store';
import type { WaitOptions } from '../steps/await-gates';
import { nextStep } from '../steps/machine';
import { isWorker } from '../steps/role';
import { challengeBatch } from '../work/challenge';
import { type Committed, commitWork } from '../work/commit';
import { type GatesOutcome, runNamedGates } from '../work/gates-command';
import { type Asked, askForReview } from './ask';

export interface Submitted {
  gates: GatesOutcome;
  challenge?: Challenge;
  /** What kept the work from being committed and reviewed. */
  missing: MissingProof[];
  committed?: Committed;
  asked?: Asked;
}

export interface SubmitOptions extends WaitOptions {
  body?: string;
  /** Files that look secret, and are only test fixtures. */
  fixtures?: string[];
}

type Checked = Pick<Submitted, 'gates' | 'challenge' | 'missing'> & { isCommitted?: boolean };

const BEFORE_GATES: ProofId[] = ['merge', 'join', 'join-conflict', 'plan', 'contract'];
const BEFORE_COMMIT: ProofId[] = [...BEFORE_GATES, 'change', 'gate', 'check'];

async function check(run: Run, options: WaitOptions): Promise<Checked> {
  const gates = await runNamedGates(run.root, [], { ...options, full: false });
  run.session = gates.run?.session ?? run.session;
  const challenge = gates.open.length === 0 ? await challengeBatch(run, options) : undefined;
  const facts = await gatherFacts(run);
  const batch = requireCurrent(run.session, run.lane);
  const ids = holdsBackReview(run.session, facts, batch) ? [...BEFORE_COMMIT, 'integrity'] : BEFORE_COMMIT;
  const missing = missingForBatch(run.session, facts, batch).filter(({ id }) => ids.includes(id));
  return { gates, challenge, missing, isCommitted: facts.uncommitted.length === 0 };
}

/** Feedback on the pull request comes before a review, and a review that stands is not asked for again. */
async function isReviewNext(run: Run): Promise<boolean> {
  const { step } = nextStep(run.session, await gatherFacts(run, { quick: true }));
  return !isWorker() && (step === 'review' || step === 'fix');
}

export async function submitBatch(
  run: Run,
  summary: string,
  { body, fixtures, ...options }: SubmitOptions,
): Promise<Submitted> {
  const batch = requireCurrent(run.session, run.lane);
  const early = missingForBatch(run.session, await gatherFacts(run, { quick: true }), batch).filter(({ id }) =>
    BEFORE_GATES.includes(id),
  );
  if (early.length > 0) throw refusal(`Batch ${batch.id} cannot be submitted`, early);
  let checked = await check(run, options);
  if (checked.missing.length > 0) return checked;
  const committed = checked.isCommitted ? undefined : await commitWork(run, summary, [], body, fixtures);
  // A commit hook may reformat the files, and a push may merge in other people's commits.
  if (committed?.push !== 'conflict' && hashPresentContent(run) !== checked.gates.content)
    checked = await check(run, options);
  const asked = checked.missing.length === 0 && (await isReviewNext(run)) ? await askForReview(run) : undefined;
  return { ...checked, committed, asked };
}
