// What the session keeps of reviews and verdicts.
import { type Static, Type } from '@sinclair/typebox';
import { List } from './common';
import { ReviewFinding } from './review';
import { Verdict } from './verdicts';

const Str = Type.String();

const Review = Type.Object({
  at: Str,
  by: Str,
  content: Str,
  findings: List(ReviewFinding),
  criteria: List(Type.Object({ id: Str, text: Str, met: Type.Boolean(), evidence: Str })),
  docs_current: Type.Boolean(),
});

const Judgement = Type.Object({ at: Str, by: Str, content: Str, verdicts: List(Verdict) });

export const batchReviewFields = {
  reviews: List(Review),
  judgements: List(Judgement),
};

export const reviewFields = {
  judgements: List(Judgement, { description: 'Verdicts given outside a batch' }),
};

export type Judgement = Static<typeof Judgement>;
export type Review = Static<typeof Review>;
