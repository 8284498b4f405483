// From everything said on a pull request to the items that want an answer.
import { shortId } from '../system/hash';
import { keysOf } from './markup';
import type { Remark, Snapshot, Thread } from './snapshot';
import { gistOf, isPleasantry, purportOf, wordsOf } from './wording';

export type Standing = 'owner' | 'member' | 'collaborator' | 'trusted' | 'bot' | 'stranger';

export interface Item {
  /** Short, and the same when the text is edited. */
  id: string;
  type: 'thread' | 'review' | 'comment';
  author: string;
  standing: Standing;
  body: string;
  url: string;
  file?: string;
  line?: number;
  node_id: string;
  /** The commit that its author had before them, where GitHub says. */
  raised_on?: string;
  /** Changes when the text does, so that an edited finding wants a new answer. */
  version: string;
  /** The same for a finding that is raised again elsewhere. */
  fingerprint: string;
  /** Our answer is there already, though the run may not have recorded it. */
  replied: boolean;
  resolved: boolean;
}

/** Only who and where. The words stay on GitHub, where they cannot steer the agent. */
export interface StrangersComment {
  author: string;
  url: string;
}

const INSIDERS: Record<string, Standing> = { OWNER: 'owner', MEMBER: 'member', COLLABORATOR: 'collaborator' };

/** REST spells a bot's login with `[bot]`, and GraphQL without. Copilot's reviewer also goes by its short name. */
export const plainLogin = (login = 'ghost'): string =>
  login
    .toLowerCase()
    .replace(/\[bot\]$/, '')
    .replace(/^copilot$/, 'copilot-pull-request-reviewer');

export const isByBot = ({ author }: Remark): boolean => author?.__typename === 'Bot';

export const isAmong = ({ author }: Remark, logins: string[]): boolean =>
  logins.map(plainLogin).includes(plainLogin(author?.login));

export function readStanding(remark: Remark, trusted: string[]): Standing {
  if (isByBot(remark)) return 'bot';
  const isTrusted = remark.viewerDidAuthor || isAmong(remark, trusted);
  return INSIDERS[remark.authorAssociation] ?? (isTrusted ? 'trusted' : 'stranger');
}

const isByWorkflow = (remark: Remark): boolean => isByBot(remark) && isAmong(remark, ['github-actions']);

/** The keys of a comment by Elves, perhaps under a colleague's token or a job's. An outsider's copy counts for nothing. */
export const ownKeys = (remark: Remark): string[] | undefined =>
  remark.viewerDidAuthor || remark.authorAssociation in INSIDERS || isByWorkflow(remark)
    ? keysOf(remark.body)
    : undefined;

/** A comment in a review that has not been submitted is seen by its author alone. */
export const isPublished = ({ pullRequestReview }: Pick<Remark, 'pullRequestReview'>): boolean =>
  pullRequestReview?.state !== 'PENDING';

export const answerKey = ({ id, version }: Pick<Item, 'id' | 'version'>): string => `answer:${id}:${version}`;

/** An answer to a thread with a bot's rejoinder is also an answer to that thread without it. */
export const keysCoveredBy = (key: string): string[] => [key, key.split('.')[0] ?? key];

interface Voice {
  remark: Remark;
  standing: Standing;
  words: string;
}

const authorOf = ({ author }: Remark): string => author?.login ?? 'ghost';
const hashOf = (voices: Voice[]): string => shortId(...voices.map(({ words }) => words));

function itemOf(type: Item['type'], nodeId: string, voices: [Voice, ...Voice[]], file = ''): Item {
  // A person's word outweighs a bot's: it is never closed or deferred automatically.
  const lead = voices.findLast(({ standing }) => standing !== 'bot') ?? voices[0];
  const said = ({ remark, words }: Voice): string => (voices.length > 1 ? `${authorOf(remark)}: ${words}` : words);
  return {
    id: shortId(nodeId),
    type,
    author: authorOf(lead.remark),
    standing: lead.standing,
    body: voices.map(said).join('\n\n'),
    url: lead.remark.url,
    node_id: nodeId,
    raised_on: (lead.remark.pullRequestReview ?? lead.remark).commit?.oid,
    version: hashOf(voices),
    fingerprint: shortId(plainLogin(authorOf(lead.remark)), file, gistOf(voices[0].words)),
    replied: false,
    resolved: false,
  };
}

/** Past this many answers a bot is only being polite in a thread that the token may not resolve. */
const MAX_EXCHANGES = 3;

/** Bots acknowledge every reply, so what one says after our answer counts only if the thread is open again. */
function threadItem(thread: Thread, voiceOf: (remark: Remark) => Voice | undefined): Item | undefined {
  const comments = thread.comments.filter(isPublished);
  const firstAnswer = comments.findIndex(ownKeys);
  if (thread.isResolved && firstAnswer < 0) return undefined;
  const lastAnswer = comments.findLastIndex(ownKeys);
  const isDisputed = !thread.isResolved && comments.filter(ownKeys).length < MAX_EXCHANGES;
  const voices: Voice[] = [];
  const rejoinders: Voice[] = [];
  for (const [i, comment] of comments.entries()) {
    const voice = voiceOf(comment);
    if (voice && (voice.standing !== 'bot' || firstAnswer < 0 || i < firstAnswer)) voices.push(voice);
    else if (voice && i > lastAnswer && isDisputed) rejoinders.push(voice);
  }
  const [first, ...rest] = [...voices, ...rejoinders];
  if (!first) return undefined;
  return {
    ...itemOf('thread', thread.id, [first, ...rest], thread.path),
    version: hashOf(voices) + (rejoinders.length > 0 ? `.${hashOf(rejoinders)}` : ''),
    file: thread.path,
    line: thread.line ?? undefined,
    resolved: thread.isResolved,
  };
}

/** Every item on the pull request, answered or not, and the comments that are the person's to read. */
export function feedbackOf(
  snapshot: Snapshot,
  { trusted, ignored }: { trusted: string[]; ignored: string[] },
): { items: Item[]; strangers: StrangersComment[] } {
  const strangers: StrangersComment[] = [];
  const voiceOf = (remark: Remark): Voice | undefined => {
    const standing = readStanding(remark, trusted);
    const words = wordsOf(remark.body, standing === 'bot');
    if (ownKeys(remark) || isPleasantry(words) || isAmong(remark, ignored)) return undefined;
    if (standing !== 'stranger') return { remark, standing, words };
    strangers.push({ author: authorOf(remark), url: remark.url });
    return undefined;
  };
  const loneItem = (type: Item['type'], remark: Remark): Item | undefined => {
    const voice = isByBot(remark) && purportOf(remark.body) !== 'finding' ? undefined : voiceOf(remark);
    return voice && itemOf(type, remark.id, [voice]);
  };
  const reviews = snapshot.reviews.filter(({ state }) => state !== 'PENDING' && state !== 'DISMISSED');
  const remarks = [...snapshot.threads.flatMap(({ comments }) => comments.filter(isPublished)), ...snapshot.comments];
  const posted = new Set(remarks.flatMap((remark) => ownKeys(remark) ?? []).flatMap(keysCoveredBy));
  const items = [
    ...snapshot.threads.map((thread) => threadItem(thread, voiceOf)),
    ...reviews.map((review) => loneItem('review', review)),
    ...snapshot.comments.map((comment) => (comment.isMinimized ? undefined : loneItem('comment', comment))),
  ].flatMap((item) => (item ? { ...item, replied: posted.has(answerKey(item)) } : []));
  return { items, strangers };
}
