// Follows an invocation's log as it grows. A custom command may wrap either host, so both are always listened for.
import fs from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import type { Failure, Signs, Usage } from '../hosts/headless';
import { isRecord } from '../system/data';
import { HEADLESS } from './agents';

const CHUNK_BYTES = 1024 * 1024;
const MAX_LINE = 4 * 1024 * 1024;
const KEPT_TEXT = 200_000;

export interface Heard {
  /** The host's last message, or the end of what a plain command printed. */
  message: string;
  failure?: Failure;
  usage: Usage;
}

export interface Transcript {
  /** Takes in more output, and says whether it held a sign of life. */
  add(text: string): boolean;
  heard(): Heard;
}

function eventIn(line: string): Record<string, unknown> | undefined {
  try {
    const event: unknown = line.startsWith('{') && JSON.parse(line);
    return isRecord(event) ? event : undefined;
  } catch {
    return undefined;
  }
}

export const addUsage = (a: Usage, b: Usage): Usage => ({
  ...((a.cost_usd ?? b.cost_usd) !== undefined && {
    cost_usd: Number(((a.cost_usd ?? 0) + (b.cost_usd ?? 0)).toFixed(6)),
  }),
  input_tokens: a.input_tokens + b.input_tokens,
  output_tokens: a.output_tokens + b.output_tokens,
});

export const NO_USAGE: Usage = { input_tokens: 0, output_tokens: 0 };

export function newTranscript(onWords: (text: string) => void = () => {}): Transcript {
  const readers = Object.values(HEADLESS).map((host) => host.reader());
  const requests = new Map<string, Usage>();
  let total: Usage | undefined;
  let failure: Failure | undefined;
  let message: string | undefined;
  let plain = '';
  let unfinished = '';

  function hear(line: string): boolean {
    const event = eventIn(line);
    const signs = event && readers.reduce<Signs | undefined>((found, read) => found ?? read(event), undefined);
    if (!signs) {
      plain += `${line}\n`;
      if (plain.length > 2 * KEPT_TEXT) plain = plain.slice(-KEPT_TEXT);
      onWords(line);
      // A host that is retrying also logs each try in plain text.
      return !failure;
    }
    if (signs.message && signs.message !== message) onWords(signs.message);
    message = signs.message ?? message;
    if (signs.failure !== undefined) failure = signs.failure ?? undefined;
    if (signs.usage?.id === undefined) total = signs.usage ?? total;
    else requests.set(signs.usage.id, signs.usage);
    return !signs.retrying;
  }

  return {
    add(text) {
      const lines = (unfinished + text).split('\n');
      unfinished = (lines.pop() ?? '').slice(-MAX_LINE);
      return lines.map((line) => hear(line.trimEnd())).includes(true) || (lines.length === 0 && text !== '');
    },
    heard: () => ({
      message: message ?? plain,
      failure,
      usage: total ?? [...requests.values()].reduce(addUsage, NO_USAGE),
    }),
  };
}

/** Returns the way to pass on whatever has been added to the file since the last call. */
export function followLog(file: string, transcript: Transcript): () => boolean {
  const decoder = new StringDecoder();
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let position = 0;
  return () => {
    const size = fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
    if (size <= position) return false;
    const fd = fs.openSync(file, 'r');
    let isAlive = false;
    for (let length = 1; length > 0 && position < size; position += length) {
      length = fs.readSync(fd, chunk, 0, CHUNK_BYTES, position);
      isAlive = transcript.add(decoder.write(chunk.subarray(0, length))) || isAlive;
    }
    fs.closeSync(fd);
    return isAlive;
  };
}
