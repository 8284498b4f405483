import type { Remark, Tone } from '../../../report/model';

/**
 * What could hurt most comes first: what may be wrong in the code, then what was not checked, then what was not done,
 * and last what is only worth knowing. A label stands before a text that does not say what kind of thing it is.
 */
export const CONCERNS = {
  bug: { heading: 'Faults that a review found', tone: 'bad', label: 'Not fixed' },
  regression: { heading: 'Behaviour changed, with no task for it', tone: 'bad' },
  untested: { heading: 'Work that the tests do not show', tone: 'care' },
  'weakened-test': { heading: 'Weakened tests', tone: 'care' },
  'unread-test': { heading: 'Changed tests that were not read', tone: 'care' },
  waiver: { heading: 'Checks that failed or were changed', tone: 'care' },
  'review-warning': { heading: 'Warnings from review', tone: 'care', label: 'Warning' },
  warn: { heading: "The judge's warnings", tone: 'care' },
  blocked: { heading: 'Blocked batches', tone: 'care' },
  dropped: { heading: 'Taken out of the plan', tone: 'care' },
  deviation: { heading: 'Deviations from the plan', tone: 'care', label: 'Deviation' },
  manual: { heading: 'Checks to make by hand', tone: 'quiet', label: 'Check by hand' },
  unreviewed: { heading: 'What no reviewer saw', tone: 'quiet' },
  'changed-test': { heading: 'Behaviour changed as asked', tone: 'quiet' },
  denied: { heading: 'Denied commands', tone: 'quiet' },
  course: { heading: 'Changes of course', tone: 'quiet' },
  feedback: { heading: 'Feedback not acted on', tone: 'quiet' },
  instruction: { heading: 'Instructions recorded as yours', tone: 'quiet', label: 'Recorded as your instruction' },
  decision: { heading: 'Decisions made for you', tone: 'quiet', label: 'Decision' },
  proposal: { heading: 'Proposals', tone: 'quiet', label: 'Proposal' },
  risk: { heading: 'Risks that the plan named', tone: 'quiet', label: 'Risk in the plan' },
  conditions: { heading: 'Conditions on the night', tone: 'quiet' },
} satisfies Record<string, { heading: string; tone: Tone; label?: string }>;

export interface Concern extends Remark {
  kind: keyof typeof CONCERNS;
}

/** Something that the tools saw. */
export const seen = (kind: Concern['kind'], text: string, more: Partial<Remark> = {}): Concern => ({
  kind,
  text,
  by: 'tools',
  ...more,
});
