import { STATUSES } from '../../schemas/feature-statuses';

export { STATUSES };
export type Status = (typeof STATUSES)[number];

const WORDS: Record<Status, RegExp> = {
  not_started: /^(?:not_?started|not_implemented|pending|planned|planning|to_?do|backlog|proposed|draft|open|new)$/,
  in_progress: /^(?:in_?progress|in_review|active|started|doing|wip|ongoing)$/,
  partial: /^partial(?:ly)?(?:_\w+)?$/,
  complete: /^(?:completed?|done|implemented|shipped|delivered|released|finished|verified)$/,
  blocked: /^(?:blocked|on_hold)$/,
};

/** What a tracker's own word means. Words such as "deferred" mean none of the five. */
export function meaningOf(word: string): Status | undefined {
  const key =
    word
      .normalize('NFKC')
      .toLowerCase()
      .match(/\p{L}+/gu)
      ?.join('_') ?? '';
  return STATUSES.find((status) => WORDS[status].test(key));
}

/** The status of a whole from those of its parts. What the person chose stands wherever the parts allow it. */
export function rollUp(parts: Status[], stated: Status | undefined): Status | undefined {
  const left = parts.filter((status) => status !== 'complete');
  if (parts.length === 0) return stated;
  if (left.length === 0) return 'complete';
  if (stated === 'blocked' || left.every((status) => status === 'blocked')) return 'blocked';
  if (stated === 'in_progress') return stated;
  if (parts.every((status) => status === 'not_started' || status === 'blocked')) return 'not_started';
  return stated !== 'partial' && parts.includes('in_progress') ? 'in_progress' : 'partial';
}
