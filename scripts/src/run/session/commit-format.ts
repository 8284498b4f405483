import type { Settings } from '../../schemas/config';
import type { Session } from '../../schemas/session';
import { redact } from '../../system/redact';
import { oneLine } from '../../system/strings';

/** Marks a merge of commits that others pushed to the run's branch. */
export const MERGE_TRAILER = 'Elves-Merge';

const CONVENTIONAL = /^(feat|fix|docs|style|refactor|perf|test|build|ci|chore|revert)(\([^)]+\))?!?: \S/;

export interface CommitText {
  branch: string;
  /** Such as "Batch 3/12" or "Scout". */
  progress: string;
  summary: string;
  body?: string;
  /** The Conventional Commits type, where the summary has none. */
  type?: string;
  trailer?: string;
}

export const batchProgress = (session: Session, id: number): string => `Batch ${id}/${session.batches.length}`;

export function formatCommit(style: Settings['commit']['style'], text: CommitText): string {
  const [first = '', ...rest] = text.summary.trim().split(/\r?\n/);
  const summary = oneLine(first);
  const place = `${text.branch} · ${text.progress}`;
  const lowered = summary.replace(/^\p{Lu}(?=\p{Ll})/u, (letter) => letter.toLowerCase());
  const conventional = CONVENTIONAL.test(summary) ? summary : `${text.type ?? 'feat'}: ${lowered}`;
  const trailers = [style === 'conventional' && `Elves-Progress: ${place}`, text.trailer].filter(Boolean).join('\n');
  const parts = [
    style === 'conventional' ? conventional : `[${place}] ${summary}`,
    rest.join('\n').trim(),
    text.body?.trim(),
    trailers,
  ];
  return redact(parts.filter(Boolean).join('\n\n'));
}
