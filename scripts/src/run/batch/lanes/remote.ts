// Lanes that are worked on in other clones. The work travels on the lane's branch, and its record on a second one.

import type { Batch } from '../../../schemas/batch';
import type { Lane } from '../../../schemas/branch';
import type { Session } from '../../../schemas/session';
import { MINUTE } from '../../../system/clock';
import { outsideFailure, refusal } from '../../../system/errors';
import { git, isAncestor, resolveCommit, slowGit, tryGit } from '../../../system/git';
import { redact } from '../../../system/redact';
import { describeSecret, maskTokens } from '../../../system/secrets';
import { findUnpushedSecrets } from '../../publish/secrets';
import { titleOf } from '../../session/batches';
import { hasObject } from '../../session/bookkeeping';
import { addEvent } from '../../session/events';
import { hasWorktree } from '../../session/lane-place';
import { awayBatches, LANE_BRANCHES, type LaneBatch } from '../../session/lane-stage';
import { enterPhase } from '../../session/pacing';
import { addScoutItem } from '../../session/scout-items';
import { sealSession, soundSession } from '../../session/session-file';
import { type Run, updateSession } from '../../session/store';
import { readLaneTip } from './worktree';

const RECORD_FILE = 'session.json';
const TRANSFER = { timeoutMs: 10 * MINUTE };
const LISTS = ['notes', 'events', 'waivers', 'flakes'] as const;

const recordBranch = ({ branch }: Lane): string => `${branch}-record`;

const fetched = (home: string, remote: string | null, branch: string): string | undefined =>
  resolveCommit(home, `refs/remotes/${remote}/${branch}`);

export async function pushBranches(home: string, remote: string, refspecs: string[]): Promise<void> {
  const args = ['push', '--quiet', '--atomic', '--no-follow-tags', '--', remote, ...refspecs];
  const { code, stderr } = await slowGit(home, args, TRANSFER);
  if (code !== 0) throw outsideFailure(`The lanes were not pushed: ${redact(stderr.trim())}`);
}

export const laneRefspec = ({ branch }: Lane): string => `refs/heads/${branch}:refs/heads/${branch}`;

/** Pushes the lane's commits together with this clone's session, which says what was proved of them. */
export async function sendLane(
  { home, session }: Run,
  remote: string,
  lane: Lane,
  { recordOnly = false } = {},
): Promise<void> {
  const [secret] = recordOnly ? [] : findUnpushedSecrets({ root: home, session }, `refs/heads/${lane.branch}`);
  if (secret)
    throw refusal('The lane was not pushed', [
      { id: 'secret', message: describeSecret(secret), fix: 'elves commit "SUMMARY"' },
    ]);
  const masked = sealSession(JSON.parse(maskTokens(JSON.stringify(session))));
  const blob = git(home, ['hash-object', '-w', '--stdin'], { input: `${JSON.stringify(masked, null, 2)}\n` });
  const tree = git(home, ['mktree'], { input: `100644 blob ${blob}\t${RECORD_FILE}\n` });
  const parent = fetched(home, remote, recordBranch(lane));
  const record = git(home, ['commit-tree', '--no-gpg-sign', ...(parent ? ['-p', parent] : []), tree], {
    input: `Record the lane ${lane.branch}\n`,
  });
  return pushBranches(home, remote, [
    ...(recordOnly ? [] : [laneRefspec(lane)]),
    `${record}:refs/heads/${recordBranch(lane)}`,
  ]);
}

/** Only a branch of which every commit is on the run's own. A refusal leaves some clutter, and no harm. */
export async function dropJoinedBranches({ home, session }: Run): Promise<void> {
  const { remote, batches } = session;
  const names = batches.flatMap(({ status, lane }) => {
    const tip = status === 'complete' && lane?.record && fetched(home, remote, lane.branch);
    return tip && isAncestor(home, tip, 'HEAD') ? [lane.branch, recordBranch(lane)] : [];
  });
  if (remote && names.length > 0)
    await slowGit(home, ['push', '--quiet', '--delete', '--', remote, ...names], TRANSFER);
}

/** The plan's part of a batch stays as this session has it, since the plan may have been edited meanwhile. */
function takeRecord(home: string, session: Session, batch: LaneBatch, other: Session, record: string): void {
  const theirs = other.batches.find(({ lane }) => lane?.branch === batch.lane.branch);
  if (!theirs?.lane) return;
  const { status, reason, question, attempts, phases, spend, contract, reviews, judgements } = theirs;
  const lane = { ...theirs.lane, record };
  const kept = status === 'in_progress' ? [] : [`refs/heads/${lane.branch}`];
  const taken: Partial<Batch> = {
    status,
    reason,
    question,
    attempts,
    phases,
    spend,
    contract,
    reviews,
    judgements,
    lane,
  };
  Object.assign(batch, taken, { kept_refs: [...batch.kept_refs, ...kept] });
  for (const name of LISTS) {
    const list: { at: string; batch: number | null }[] = session[name];
    const keyOf = (entry: object): string => JSON.stringify({ ...entry, batch: null });
    const known = new Set(list.map(keyOf));
    for (const entry of other[name]) {
      if (known.has(keyOf(entry)) || (entry.batch ?? theirs.id) !== theirs.id) continue;
      list.push({ ...entry, batch: entry.batch && batch.id });
      if ('text' in entry && entry.kind === 'scout') addScoutItem({ home, session }, entry.text);
    }
  }
}

/** A branch that a worktree here has checked out is this clone's own to move. */
function followBranch(home: string, lane: Lane, theirs: string): boolean {
  const ours = readLaneTip(home, lane);
  if (ours && (hasWorktree(home, lane) || !isAncestor(home, ours, theirs))) return ours === theirs;
  git(home, ['update-ref', `refs/heads/${lane.branch}`, theirs, ours ?? '']);
  return true;
}

function startAfresh(session: Session, batch: LaneBatch): void {
  const text = `${titleOf(batch)} starts afresh: its lane, ${batch.lane.branch}, is in another clone`;
  enterPhase(batch, 'ended');
  Object.assign(batch, { status: 'pending', attempts: batch.attempts - 1, lane: undefined });
  addEvent(session, 'restart', text, batch.id);
}

/** Brings in what other clones did in the open lanes. Returns why one of them stopped the run, if one did. */
export async function recoverLanes(run: Run): Promise<string | undefined> {
  const { home } = run;
  const { remote, session_id: id } = run.session;
  if (awayBatches(run.session).length === 0) return undefined;
  const refspec = `+refs/heads/${LANE_BRANCHES}${id}-*:refs/remotes/${remote}/${LANE_BRANCHES}${id}-*`;
  if (remote) await slowGit(home, ['fetch', '--quiet', '--no-tags', '--', remote, refspec], TRANSFER);
  return updateSession(run, (session) => {
    let stop: string | undefined;
    for (const batch of awayBatches(session)) {
      const { lane } = batch;
      const [theirs, record] = [lane.branch, recordBranch(lane)].map((branch) => fetched(home, remote, branch));
      const isNews = theirs && followBranch(home, lane, theirs) && record && record !== lane.record;
      const other = isNews ? soundSession(tryGit(home, ['cat-file', 'blob', `${record}:${RECORD_FILE}`])) : undefined;
      if (other && record) takeRecord(home, session, batch, other, record);
      else if (!readLaneTip(home, lane) && !(lane.proof && hasObject(home, lane.proof.commit)))
        startAfresh(session, batch);
      if (other?.state === 'stopped') stop = other.events.findLast(({ kind }) => kind === 'stop')?.text;
    }
    return stop;
  });
}
