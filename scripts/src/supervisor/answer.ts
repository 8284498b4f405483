// Finds a reviewer's JSON among its words.
import { isRecord } from '../system/data';

const MAX_TRIES = 200;
const OBJECT_START = /\{\s*"/g;
const STRING_OR_BRACE = /"(?:[^"\\\n]|\\.)*"?|[{}]/g;

function objectAt(text: string): unknown {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(STRING_OR_BRACE)) {
    depth += token === '{' ? 1 : token === '}' ? -1 : 0;
    if (depth > 0) continue;
    try {
      return JSON.parse(text.slice(0, index + 1));
    } catch {
      break;
    }
  }
  return undefined;
}

/** The last JSON object in the text that has the key, whether it is fenced, bare or set in prose. */
export function answerIn(text: string, key: string): Record<string, unknown> | undefined {
  const before = text.slice(0, text.lastIndexOf(`"${key}"`) + 1);
  for (const { index } of [...before.matchAll(OBJECT_START)].slice(-MAX_TRIES).reverse()) {
    const value = objectAt(text.slice(index));
    if (isRecord(value) && key in value) return value;
  }
  return undefined;
}
