import { type Static, Type } from '@sinclair/typebox';
import { OneOf, Text } from '../common';

export const GateKind = OneOf(['lint', 'format', 'typecheck', 'build', 'test', 'e2e', 'smoke', 'custom']);
export type GateKind = Static<typeof GateKind>;

const GateDetails = Type.Object({
  command: Text(),
  kind: Type.Optional(GateKind),
  batch_command: Type.Optional(Text({ description: 'A narrower command that proves one batch' })),
  timeout_seconds: Type.Optional(Type.Number({ exclusiveMinimum: 0 })),
  independent: Type.Optional(Type.Boolean({ description: 'May run beside other independent gates' })),
  server: Type.Optional(Type.Object({ command: Text(), url: Text() })),
});

export const gateSettings = {
  gates: Type.Record(Type.String(), Type.Union([Type.String(), Type.Literal(false), GateDetails]), {
    default: {},
    description: 'Each gate by name: its command, its details, or false to turn a discovered one off',
  }),
  gate_timeout_seconds: Type.Number({ exclusiveMinimum: 0, default: 1800 }),
};
