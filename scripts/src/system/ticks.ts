import { decodeText, encodeText } from './text';

/** A plan's bytes with every box cleared, so that ticking changes neither the plan's hash nor the content id. */
export function withoutTicks(bytes: Buffer, file: string): Buffer {
  try {
    const plan = decodeText(bytes, file);
    return encodeText({ ...plan, text: plan.text.replace(/^([ \t>]*(?:[-*+]|\d+[.)])[ \t]+)\[.\]/gmu, '$1[ ]') });
  } catch {
    return bytes;
  }
}
