// What the experiments showed of a batch.
import { type Static, Type } from '@sinclair/typebox';
import { List, OneOf } from './common';

const Str = Type.String();

export const EvidenceLevel = OneOf(['tested', 'partly', 'untested', 'no-code', 'unmeasured']);

const Gap = Type.Object({
  id: Str,
  kind: OneOf(['placeholder', 'unnoticed-change', 'unnoticed-fault']),
  file: Str,
  line: Type.Integer(),
  code: Type.String({ description: 'The line as it stands' }),
  message: Type.String({ description: 'What was done to it, or what is wrong with it' }),
  answer: Type.Optional(Type.String({ description: 'Why the author thinks that it needs no test' })),
});

export const Challenge = Type.Object(
  {
    at: Str,
    content: Str,
    evidence: EvidenceLevel,
    reason: Type.Optional(Type.String({ description: 'Why it is unmeasured, or what did not fit in the time' })),
    old_tests: OneOf(['pass', 'fail', 'unrun'], { description: 'The old tests on the new code' }),
    new_tests: OneOf(['pass', 'fail', 'unrun'], { description: 'The new tests on the old code' }),
    gaps: List(Gap),
    runs: Type.Integer(),
  },
  { description: 'The last experiments, and the content that they were run on' },
);

export type Challenge = Static<typeof Challenge>;
export type EvidenceLevel = Static<typeof EvidenceLevel>;
export type Gap = Static<typeof Gap>;
