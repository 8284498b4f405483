import { type Static, Type } from '@sinclair/typebox';
import { OneOf, Text } from './common';

export const Verdict = Type.Object({
  intention: Text({ description: 'An id from `elves judge brief`' }),
  verdict: OneOf(['PASS', 'WARN', 'FAIL', 'UNCHANGED']),
  reason: Text(),
  answer: Type.Optional(Text({ description: 'For a WARN: why the work may go on' })),
});

const VerdictsSchema = Type.Object(
  { verdicts: Type.Array(Verdict, { maxItems: 2000 }) },
  { title: "The judge's verdicts" },
);

export default VerdictsSchema;
export type Verdict = Static<typeof Verdict>;
