// What the reviewer's brief and the judge's have in common.
import { listSome, oneLine } from '../../system/strings';
import { DRAFTS, type Reader } from '../requirements/briefed';
import { bullets, fill, readTemplate } from '../session/templates';
import type { Diff } from './diff';

export interface BriefOptions {
  /** A headless host may only read, so it answers in its last message. */
  answerBy?: 'file' | 'message';
}

/** A list under a heading, or nothing where the list is empty. */
export const section = (title: string, lines: string[], lead?: string): string[] =>
  lines.length > 0 ? [[`## ${title}`, lead, bullets(lines.map(oneLine))].filter(Boolean).join('\n\n')] : [];

export function diffSection({ files, diff_file: file, diff = '' }: Diff, title: string): string {
  const patch = diff.trimEnd().replace(/^/gm, '    ');
  return `## ${title}\n\n${listSome(files, 60) || 'No file has changed.'}\n\nThe patch is in ${file}${patch.trim() && `:\n\n${patch}`}`;
}

/** A guide from references/, less its title. */
export const readGuide = (name: string, values: Record<string, string> = {}): string =>
  fill(readTemplate(name), values)
    .replace(/^# .*\n+/, '')
    .trim();

export function readInstructions(reader: Reader, { answerBy = 'file' }: BriefOptions): string {
  const answer =
    answerBy === 'file'
      ? `Write your answer to \`.elves/drafts/${DRAFTS[reader]}\`, and reply with one line: the counts and that path.`
      : 'Give your answer as your final message, and write no file.';
  return readGuide(`${reader}-subagent.md`, { answer });
}
