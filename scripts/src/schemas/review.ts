import { type Static, Type } from '@sinclair/typebox';
import { List, OneOf, Text } from './common';

export const ReviewFinding = Type.Object({
  id: Type.Optional(Type.String({ description: 'For an earlier finding that still holds: its id in the brief' })),
  severity: OneOf(['blocking', 'warning', 'note']),
  summary: Text(),
  file: Type.Optional(Type.String()),
  line: Type.Optional(Type.Integer({ minimum: 0 })),
  reproduced: Type.Optional(
    Type.String({ maxLength: 20_000, description: 'The input or command that shows the bug, and what came of it' }),
  ),
});

export const GapVerdict = Type.Object(
  { id: Text(), accepted: Type.Boolean(), reason: Type.Optional(Type.String({ maxLength: 20_000 })) },
  { description: "Whether the author's answer to a gap in the evidence is good" },
);

export const Tie = Type.Object(
  { id: Text(), task: Text({ description: 'The words of the task or criterion that calls for it' }) },
  { description: 'A change of pinned behaviour that the plan asked for' },
);

/** Reviewers number their findings, and answer "reproduced" with yes or no. Neither is a reason to refuse a review. */
const GivenFinding = Type.Object({
  ...ReviewFinding.properties,
  id: Type.Optional(
    Type.Unsafe<string | number | null>({ ...ReviewFinding.properties.id, type: ['string', 'number', 'null'] }),
  ),
  reproduced: Type.Optional(
    Type.Unsafe<string | boolean | null>({
      ...ReviewFinding.properties.reproduced,
      type: ['string', 'boolean', 'null'],
    }),
  ),
});

const ReviewSchema = Type.Object(
  {
    findings: Type.Array(GivenFinding, { maxItems: 500 }),
    criteria: Type.Array(Type.Object({ id: Text(), met: Type.Boolean(), evidence: Text() }), { maxItems: 2000 }),
    docs_current: Type.Boolean(),
    gaps: List(GapVerdict, { maxItems: 2000 }),
    changes: List(Tie, { maxItems: 2000 }),
    fixed: List(Text(), { maxItems: 2000, description: 'The ids of earlier findings that no longer hold' }),
  },
  { title: 'A review of one batch, or of the whole branch' },
);

export default ReviewSchema;
export type ReviewInput = Static<typeof ReviewSchema>;
export type ReviewFinding = Static<typeof ReviewFinding>;
