// What the session keeps of the gates.
import { type Static, Type } from '@sinclair/typebox';
import { List, OneOf, OrNull } from './common';

const Str = Type.String();

export const GateProof = Type.Object({
  name: Str,
  kind: Str,
  command: Str,
  status: OneOf(['passed', 'failed', 'waived']),
  at: Type.Optional(Str),
  seconds: Type.Optional(Type.Number()),
  totals: Type.Optional(
    Type.Object({ total: Type.Number(), passed: Type.Number(), failed: Type.Number(), skipped: Type.Number() }),
  ),
  failures: Type.Optional(Type.Array(Str)),
});

const Waiver = Type.Object({
  at: Str,
  batch: OrNull(Type.Integer()),
  kind: OneOf(['gate', 'integrity']),
  covers: Type.Array(Type.Object({ id: Str, text: Str }), { description: 'The gate by name, or the findings by id' }),
  grounds: OneOf(['red-at-start', 'flaky', 'plan', 'instruction']),
  why: Str,
  quote: Type.Optional(Str),
  failures: List(Str, { description: 'For a gate: the failing tests that it excuses' }),
  failed_count: Type.Optional(Type.Number()),
});

export const gateFields = {
  baseline: List(GateProof),
  waivers: List(Waiver),
  flakes: List(Type.Object({ at: Str, batch: OrNull(Type.Integer()), gate: Str, content: Str, failures: List(Str) })),
};

export type GateProof = Static<typeof GateProof>;
export type Waiver = Static<typeof Waiver>;
