import { Type } from '@sinclair/typebox';
import { List, OneOf, Text } from '../common';

const Positive = (description: string, fallback?: number): ReturnType<typeof Type.Number> =>
  Type.Number({ exclusiveMinimum: 0, description, ...(fallback && { default: fallback }) });

export const supervisorSettings = {
  supervisor: Type.Object(
    {
      host: Type.Optional(OneOf(['claude', 'codex'], { description: 'The first of them on the PATH if unset' })),
      model: Type.Optional(Text({ description: "The host's own choice if unset" })),
      review_host: Type.Optional(OneOf(['claude', 'codex'], { description: 'The host that reviews and judges' })),
      review_model: Type.Optional(Text({ description: 'The model that reviews and judges' })),
      allowed_tools: List(Text(), { description: 'More tools that Claude Code may use in its work, such as WebFetch' }),
      writable: List(Text(), { description: "More folders in which Codex's worker may write, such as a tool's cache" }),
      max_cost_usd: Type.Optional(Positive('The run stops once its agents have cost this much')),
      max_tokens: Type.Optional(Positive('The run stops once its agents have read and written this many')),
      silence_seconds: Positive('An agent that is silent for this long, with no gate running, is restarted', 900),
      backoff_seconds: Positive('The first wait after an overload; each one in a row doubles it', 30),
      parallel: Type.Integer({ minimum: 1, maximum: 64, default: 1, description: 'How many batches may run at once' }),
      max_invocations: Type.Integer({ minimum: 1, default: 50, description: 'A batch is blocked after this many' }),
    },
    { default: {}, description: 'For `elves run`' },
  ),
};
