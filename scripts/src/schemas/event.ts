import { type Static, Type } from '@sinclair/typebox';
import { OneOf, OrNull } from './common';

const Str = Type.String();

const EventKind = OneOf([
  'block',
  'checkpoint',
  'contract-narrowed',
  'denied',
  'install',
  'order-overridden',
  'outage',
  'plan-edited',
  'records',
  'repair',
  'restart',
  'resume',
  'review-reversed',
  'revise',
  'rollback',
  'run-control',
  'set-aside',
  'skip',
  'split',
  'stalled',
  'stop',
  'stranded',
  'stranger',
  'takeover',
  'unheard',
  'wait',
]);

export const RunEvent = Type.Object(
  {
    at: Str,
    kind: EventKind,
    text: Type.String({ description: 'The whole of it, for people. Programs read the other keys' }),
    batch: OrNull(Type.Integer()),
    fact: Type.Optional(Type.String({ description: 'The text without its why, command or url' })),
    why: Type.Optional(Type.String({ description: "The agent's own reason" })),
    command: Type.Optional(Str),
    url: Type.Optional(Str),
    rule: Type.Optional(Type.String({ description: "The guard's rule that denied the command" })),
    added: Type.Optional(Type.Array(Str, { description: 'What an edit added to the plan' })),
    until: Type.Optional(Type.String({ description: 'When a wait is to end' })),
  },
  { description: 'Something that the tools saw; a note is something that the agent said' },
);

export type EventKind = Static<typeof EventKind>;
export type RunEvent = Static<typeof RunEvent>;
