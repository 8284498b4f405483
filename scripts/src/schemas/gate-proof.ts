// What the session keeps of the gates.
import { type Static, Type } from '@sinclair/typebox';
import { List, OneOf, OrNull } from './common';

const Str = Type.String();

const Fingerprint = Type.Object(
  {
    of: OneOf(['failures', 'output'], {
      description: 'Where no failure could be read, the lines of output are marked',
    }),
    marks: Type.String({ description: 'Short hashes, one for each failure or line, with spaces between' }),
    unmarked: Type.Number({ description: 'How many more the tool counted than it showed' }),
    exit_code: Type.Number(),
    ends_early: Type.Optional(
      Type.Boolean({ description: 'It stops at a failure, so some of its tests may not have run' }),
    ),
  },
  { description: 'What tells one failing run of a gate from another' },
);

export const GateProof = Type.Object({
  name: Str,
  kind: Str,
  command: Str,
  status: OneOf(['passed', 'failed', 'waived']),
  at: Type.Optional(Str),
  seconds: Type.Optional(Type.Number()),
  within: Type.Optional(Type.String({ description: 'The gate that ran it, where it did not run by itself' })),
  totals: Type.Optional(
    Type.Object({ total: Type.Number(), passed: Type.Number(), failed: Type.Number(), skipped: Type.Number() }),
  ),
  failures: Type.Optional(Type.Array(Str)),
  failure_count: Type.Optional(Type.Number({ description: 'Failing tests and diagnostics, where they could be read' })),
  cannot_run: Type.Optional(Type.Boolean({ description: 'A program that it needs is missing' })),
  fingerprint: Type.Optional(Fingerprint),
  compared: Type.Optional(
    OneOf(['failures', 'count', 'early', 'output', 'none'], {
      description: 'What showed that it is no worse than at the start',
    }),
  ),
  fixed: Type.Optional(Type.String({ description: 'The marks of the failures at the start that are gone' })),
});

const GateOverride = Type.Object(
  {
    name: Str,
    command: Str,
    change: OneOf(['off', 'replaced']),
    replacement: Type.Optional(Str),
    by: OneOf(['skill', 'project', 'local', 'guide']),
  },
  { description: "One of the project's own gates that a setting turned off or replaced" },
);

const Waiver = Type.Object({
  at: Str,
  batch: OrNull(Type.Integer()),
  kind: OneOf(['gate', 'integrity']),
  covers: Type.Array(
    Type.Object({
      id: Str,
      text: Str,
      members: Type.Optional(Type.Array(Str)),
      kind: Type.Optional(Str),
      nature: Type.Optional(OneOf(['weakened', 'changed', 'removed-with-code'])),
    }),
    {
      description: 'The gate by name, or the findings by id; a grouped finding lists its members',
    },
  ),
  grounds: OneOf(['red-at-start', 'flaky', 'plan', 'instruction', 'review']),
  by: Type.Optional(Type.String({ description: 'The reviewer who gave it' })),
  why: Str,
  quote: Type.Optional(Str),
  failures: List(Str, { description: 'For a gate: the failing tests that it excuses' }),
  failed_count: Type.Optional(Type.Number()),
  fingerprint: Type.Optional(Fingerprint),
});

export const gateFields = {
  project: Type.String({ default: '.', description: "The project's folder, from the top of the repository" }),
  guide_control: Type.Optional(
    Type.Object(
      { mode: Type.Optional(Str), deadline: Type.Optional(Str) },
      { description: "The survival guide's Run mode and Deadline as last read, by which an edit is noticed" },
    ),
  ),
  baseline: List(GateProof),
  gate_overrides: List(GateOverride),
  waivers: List(Waiver),
  flakes: List(Type.Object({ at: Str, batch: OrNull(Type.Integer()), gate: Str, content: Str, failures: List(Str) })),
};

export type GateProof = Static<typeof GateProof>;
export type Fingerprint = Static<typeof Fingerprint>;
export type GateOverride = Static<typeof GateOverride>;
export type Waiver = Static<typeof Waiver>;
