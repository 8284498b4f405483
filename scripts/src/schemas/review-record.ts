// What the session keeps of reviews and verdicts.
import { type Static, Type } from '@sinclair/typebox';
import { List, OneOf } from './common';
import { GapVerdict, ReviewFinding, Tie } from './review';
import { Verdict } from './verdicts';

const Str = Type.String();

const FindingAnswer = Type.Object(
  { at: Str, state: OneOf(['fixed', 'deferred', 'disputed']), text: Str },
  { description: "The author's answer to a finding" },
);

const StoredFinding = Type.Object({ ...ReviewFinding.properties, answer: Type.Optional(FindingAnswer) });

const Independent = Type.Boolean({ default: false, description: 'Its giver did not write the work' });

const Review = Type.Object({
  at: Str,
  by: Str,
  independent: Independent,
  content: Str,
  findings: List(StoredFinding),
  criteria: List(Type.Object({ id: Str, text: Str, met: Type.Boolean(), evidence: Str })),
  docs_current: Type.Boolean(),
  gaps: List(GapVerdict),
  changes: List(Tie, { description: 'Kept only from an independent reviewer' }),
  fixed: List(Str),
});

const Judgement = Type.Object({ at: Str, by: Str, independent: Independent, content: Str, verdicts: List(Verdict) });

export const batchReviewFields = {
  reviews: List(Review),
  judgements: List(Judgement),
};

export const reviewFields = {
  judgements: List(Judgement, { description: 'Verdicts given outside a batch' }),
  earlier_reservations: List(Type.Object({ run: Str, text: Str }), {
    description: 'What the earlier runs on this branch left in doubt, as it stood when this one began',
  }),
  branch_reviews: List(Review, { description: 'Reviews of the whole branch against the whole plan' }),
};

export type FindingAnswer = Static<typeof FindingAnswer>;
export type Judgement = Static<typeof Judgement>;
export type Review = Static<typeof Review>;
export type StoredFinding = Static<typeof StoredFinding>;
