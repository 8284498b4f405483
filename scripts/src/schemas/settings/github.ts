import { Type } from '@sinclair/typebox';
import { List, Text } from '../common';

export const githubSettings = {
  review: Type.Object(
    {
      method: Text({ default: 'github-pr-comments', description: 'github-pr-comments or custom-api' }),
      api_url: Type.Optional(Text({ description: 'Where custom-api posts each batch' })),
      api_header: Type.Optional(Text({ description: 'One header for it, such as "x-api-key: ${REVIEW_API_KEY}"' })),
    },
    { default: {} },
  ),
  notification: Type.Object(
    {
      method: Type.Optional(
        Text({ description: 'The channel to try first: slack-webhook, custom-cmd, pr-comment or terminal' }),
      ),
      each_batch: Type.Boolean({ default: false, description: 'Also tell the person of each completed batch' }),
    },
    { default: {} },
  ),
  pull_request: Type.Object(
    {
      draft: Type.Boolean({ default: false, description: 'Open it as a draft, which most review bots skip' }),
      wait_seconds: Type.Number({
        minimum: 0,
        default: 600,
        description: 'How long after a push a batch waits for checks and review bots',
      }),
      bots: List(Text(), { description: 'Logins of review bots to wait for, beside the known ones that turn up' }),
      review_request: Type.Optional(
        Text({ description: 'A comment that asks a paused bot to review, such as "@coderabbitai review"' }),
      ),
      trusted: List(Text(), { description: 'Logins whose comments count although GitHub shows them as outsiders' }),
      ignored: List(Text(), { description: 'Logins whose comments need no answer, such as a bot that reports sizes' }),
      max_rounds: Type.Integer({
        minimum: 1,
        default: 6,
        description: "Rounds of answers in one batch, after which a bot's new findings are deferred",
      }),
    },
    { default: {} },
  ),
};
