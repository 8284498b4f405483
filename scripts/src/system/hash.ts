import { createHash } from 'node:crypto';

export const sha256 = (data: string | Buffer): string => createHash('sha256').update(data).digest('hex');

/** An id short enough to type, and the same whenever its parts are. */
export const shortId = (...parts: string[]): string => sha256(parts.join('\0')).slice(0, 8);
