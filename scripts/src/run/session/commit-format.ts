import type { Settings } from '../../schemas/config';
import type { Session } from '../../schemas/session';
import { inertLine, inertText } from '../../system/inert';
import { redact } from '../../system/redact';
import { oneLine, printable, shorten } from '../../system/strings';

/** Marks a merge of commits that others pushed to the run's branch. */
export const MERGE_TRAILER = 'Elves-Merge';

const CONVENTIONAL = /^(feat|fix|docs|style|refactor|perf|test|build|ci|chore|revert)(\([^)]+\))?!?: \S/;
/** The limit of commitlint's usual rules, for the subject and for each line of the body. */
const LINE_LIMIT = 100;

export type CommitStyle = Settings['commit']['style'];

export interface CommitText {
  branch: string;
  /** Such as "Batch 3/12" or "Scout". */
  progress: string;
  summary: string;
  body?: string;
  /** The Conventional Commits type and scope, where the summary has none. */
  type?: string;
  scope?: string;
  trailer?: string;
  /** The agent wrote it as a commit message, so a "Fixes #12" in it is meant. Titles and reasons are made inert. */
  isAuthored?: boolean;
}

export const batchProgress = (session: Session, id: number): string => `Batch ${id}/${session.batches.length}`;

/** What every message of the run holds, in either style. */
export const markOfRun = (branch: string): string => `${branch} · `;

function wrap(text: string): string {
  const pieces = new RegExp(`\\S.{0,${LINE_LIMIT - 1}}(?=\\s|$)|\\S{${LINE_LIMIT}}`, 'g');
  return text.replace(/.+/g, (line) => (line.length > LINE_LIMIT ? (line.match(pieces) ?? []).join('\n') : line));
}

/** The subject may not begin with a capital or end in a full stop. A name keeps its capitals inside backticks. */
function conventionalSubject(summary: string, { type = 'feat', scope }: CommitText): string {
  if (CONVENTIONAL.test(summary)) return summary;
  const lowered = summary.replace(/^\p{Lu}[\p{L}\p{N}]*/u, (word) =>
    /.\p{Lu}/u.test(word) ? `\`${word}\`` : word.toLowerCase(),
  );
  return `${type}${scope ? `(${scope})` : ''}: ${lowered.replace(/(?<=\w)\.+$/, '')}`;
}

function layOut(style: CommitStyle, text: CommitText, summary: string, body: string): (string | undefined)[] {
  const place = markOfRun(text.branch) + text.progress;
  if (style === 'progress') return [`[${place}] ${summary}`, body, text.trailer];
  const subject = conventionalSubject(summary, text);
  const trailers = [`Elves-Progress: ${place}`, text.trailer].filter(Boolean).join('\n');
  return [shorten(subject, LINE_LIMIT), subject.length > LINE_LIMIT ? wrap(summary) : '', wrap(body), trailers];
}

export function formatCommit(style: CommitStyle, text: CommitText): string {
  const [first = '', ...rest] = redact(text.summary).trim().split(/\r?\n/);
  const body = [rest.join('\n').trim(), redact(text.body ?? '').trim()].filter(Boolean).join('\n\n');
  if (text.isAuthored) return layOut(style, text, oneLine(first), printable(body)).filter(Boolean).join('\n\n');
  // Again once laid out, since wrapping can put a bot's command at the start of a line.
  return inertText(layOut(style, text, inertLine(first), inertText(body)).filter(Boolean).join('\n\n'));
}
