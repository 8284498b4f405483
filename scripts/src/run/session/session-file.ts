// The session as text: how it is sealed, and how a damaged, earlier or newer one is told apart.
import validateSession from '../../generated/validate-session';
import type { Session } from '../../schemas/session';
import { isRecord } from '../../system/data';
import { badInput, messageOf } from '../../system/errors';
import { sha256 } from '../../system/hash';
import { SESSION_FILE } from '../../system/layout';
import { problemsOf, validated } from '../../system/validate';
import { upgradeFormat1 } from './format-1';

const FORMAT = 2;
export const MAX_SESSION_BYTES = 64 * 1024 * 1024;

export type ParsedSession =
  | { kind: 'sound'; session: Session }
  | { kind: 'hand-written'; data: Record<string, unknown> }
  | { kind: 'damaged'; why: string };

/** Over the values and not the bytes, so that a formatter does no harm. */
const checksumOf = (data: object): string => sha256(JSON.stringify({ ...data, checksum: undefined }));

export function parseSession(text: string): ParsedSession {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    return { kind: 'damaged', why: `it is not JSON (${messageOf(error)})` };
  }
  if (!isRecord(data)) return { kind: 'damaged', why: 'it is not a JSON object' };
  if (Number(data.format) > FORMAT) {
    throw badInput(
      `${SESSION_FILE} has format ${data.format}, and this Elves knows only ${FORMAT}.`,
      'Upgrade Elves. The file was not touched.',
    );
  }
  const isOurs = data.format === 1 || data.format === FORMAT;
  if (!isOurs && data.checksum === undefined) return { kind: 'hand-written', data };
  if (data.checksum !== checksumOf(data)) return { kind: 'damaged', why: 'it was edited outside Elves' };
  if (data.format === 1) upgradeFormat1(data);
  return validateSession(data)
    ? { kind: 'sound', session: data }
    : { kind: 'damaged', why: problemsOf(validateSession) };
}

export function soundSession(text: string | undefined): Session | undefined {
  const parsed = text === undefined ? undefined : parseSession(text);
  return parsed?.kind === 'sound' ? parsed.session : undefined;
}

/** Fills in every default, so that callers give only what they know. */
export const completeSession = (data: object): Session => validated(validateSession, data, 'The session');

export function sealSession(session: Session): Session {
  const { checksum: _, ...rest } = completeSession(session);
  return { ...rest, checksum: checksumOf(rest) };
}
