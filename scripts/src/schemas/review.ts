import { type Static, Type } from '@sinclair/typebox';
import { OneOf, Text } from './common';

export const ReviewFinding = Type.Object({
  severity: OneOf(['blocking', 'warning', 'note']),
  summary: Text(),
  file: Type.Optional(Type.String()),
  line: Type.Optional(Type.Integer({ minimum: 0 })),
});

const ReviewSchema = Type.Object(
  {
    findings: Type.Array(ReviewFinding, { maxItems: 500 }),
    criteria: Type.Array(Type.Object({ id: Text(), met: Type.Boolean(), evidence: Text() }), { maxItems: 2000 }),
    docs_current: Type.Boolean(),
  },
  { title: 'A review of one batch' },
);

export default ReviewSchema;
export type ReviewInput = Static<typeof ReviewSchema>;
export type ReviewFinding = Static<typeof ReviewFinding>;
