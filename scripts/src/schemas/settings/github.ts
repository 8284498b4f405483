import { Type } from '@sinclair/typebox';
import { Text } from '../common';

export const githubSettings = {
  review: Type.Object(
    {
      method: Text({ default: 'github-pr-comments', description: 'github-pr-comments or custom-api' }),
      api_url: Type.Optional(Text()),
      api_header: Type.Optional(Text()),
    },
    { default: {} },
  ),
  notification: Type.Object(
    {
      method: Type.Optional(Text({ description: 'The channel to try first' })),
      each_batch: Type.Boolean({ default: false }),
    },
    { default: {} },
  ),
  pull_request: Type.Object({ draft: Type.Boolean({ default: false }) }, { default: {} }),
};
