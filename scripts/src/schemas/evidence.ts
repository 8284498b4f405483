// What the experiments showed of a batch.
import { type Static, Type } from '@sinclair/typebox';
import { List, OneOf } from './common';

const Str = Type.String();

const LEVELS = ['tested', 'partly', 'untested', 'no-code', 'unmeasured'] as const;

export const EvidenceLevel = OneOf(LEVELS);

const Gap = Type.Object({
  id: Str,
  kind: OneOf(['placeholder', 'unnoticed-change', 'unnoticed-fault']),
  file: Str,
  line: Type.Integer(),
  code: Type.String({ description: 'The line as it stands' }),
  message: Type.String({ description: 'What was done to it, or what is wrong with it' }),
  answer: Type.Optional(Type.String({ description: 'Why the author thinks that it needs no test' })),
});

const Rewrite = Type.Object(
  {
    file: Str,
    verdict: OneOf(['same', 'weaker', 'unmeasured'], {
      description: 'same: its old form passes on the new code, and its new form notices each fault that the old does',
    }),
    faults: Type.Integer({ description: 'How many faults the two forms were compared on' }),
    missed: Type.Optional(Type.String({ description: 'A fault that only the old form notices' })),
  },
  { description: 'A test file in which lines were changed or removed' },
);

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
    answers: Type.Optional(Type.Record(Str, Str, { description: 'Answers whose gaps are gone for now, by id' })),
    key: Type.Optional(Type.String({ description: 'A hash of all else that the result depends on' })),
    seconds: Type.Optional(Type.Number()),
    spent_budget: Type.Optional(Type.Number({ description: 'The budget in seconds, if it ran out' })),
    broken: Type.Optional(Type.Array(Str, { description: 'The old tests that fail on the new code, by name' })),
    rewrites: Type.Optional(Type.Array(Rewrite)),
    guards: Type.Optional(
      Type.Array(Str, { description: 'The ids of the checks that pass without the change, or run no code' }),
    ),
    faults: Type.Optional(Type.Object({ noticed: Type.Integer(), unnoticed: Type.Integer(), untried: Type.Integer() })),
    if_answered: Type.Optional(
      OneOf(LEVELS, { description: 'The evidence once a reviewer has accepted an answer to every gap' }),
    ),
  },
  { description: 'The last experiments, and the content that they were run on' },
);

export type Challenge = Static<typeof Challenge>;
export type EvidenceLevel = Static<typeof EvidenceLevel>;
export type Gap = Static<typeof Gap>;
export type Rewrite = Static<typeof Rewrite>;
