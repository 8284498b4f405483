import { Type } from '@sinclair/typebox';

export const proofSettings = {
  proof: Type.Object(
    { strict: Type.Boolean({ default: false, description: 'A batch completes only with full evidence' }) },
    { default: {} },
  ),
};
