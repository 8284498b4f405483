// A review speaks for the content that its brief showed, so that content is remembered until the review comes.
import fs from 'node:fs';
import { refusal } from '../../system/errors';
import { readState, statePath, writableStatePath } from '../../system/layout';
import { writeJson } from '../../system/text';

export type Reader = 'review' | 'judge';

const nameOf = (reader: Reader): string => `${reader}-briefed.json`;

export const DRAFTS: Record<Reader, string> = { review: 'review.json', judge: 'verdicts.json' };

/** The path of a brief, under the state folder. */
export const briefName = (reader: Reader): string => `briefs/${reader}.md`;

export const recordCommand = (reader: Reader): string =>
  `elves ${reader} record --file .elves/drafts/${DRAFTS[reader]}`;

/** An answer that is left lying in the drafts would otherwise pass for the answer to the next brief. */
export function forgetBrief(root: string, reader: Reader): void {
  for (const file of [nameOf(reader), `drafts/${DRAFTS[reader]}`]) fs.rmSync(statePath(root, file), { force: true });
}

export function rememberBrief(root: string, reader: Reader, content: string): void {
  if (readState(statePath(root, nameOf(reader))) !== content) forgetBrief(root, reader);
  writeJson(writableStatePath(root, nameOf(reader)), content);
  // The brief tells its reader to answer there.
  fs.mkdirSync(statePath(root, 'drafts'), { recursive: true });
}

export const hasBrief = (root: string, reader: Reader): boolean => fs.existsSync(statePath(root, nameOf(reader)));

/** The reader whose brief for this content is waiting for an answer. */
export const awaitedReader = (root: string, content: string): Reader | undefined =>
  (['review', 'judge'] as const).find((reader) => readState(statePath(root, nameOf(reader))) === content);

export function requireAsBriefed(root: string, reader: Reader, content: string): void {
  const briefed = readState<string>(statePath(root, nameOf(reader)));
  if (briefed === undefined || briefed === content) return;
  const message = 'the content has changed since the brief, so this speaks for other content';
  throw refusal('Nothing was recorded', [{ id: 'stale', message, fix: `elves ${reader} brief` }]);
}
