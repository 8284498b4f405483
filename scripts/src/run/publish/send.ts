// One `git push`, and what became of the first ref in it.
import { MINUTE } from '../../system/clock';
import { slowGit } from '../../system/git';
import { redact } from '../../system/redact';
import { oneLine, shorten } from '../../system/strings';

export interface Sent {
  result: 'pushed' | 'behind' | 'refused' | 'unanswered';
  why: string;
}

export const reasonIn = (output: string): string => shorten(oneLine(redact(output.replace(/^hint:.*$/gm, ''))), 400);

export async function sendRefs(root: string, remote: string, refspecs: string[], flags: string[] = []): Promise<Sent> {
  const args = ['push', '--porcelain', '--no-follow-tags', ...flags, '--', remote, ...refspecs];
  const { stdout, stderr, timedOut } = await slowGit(root, args, { timeoutMs: 10 * MINUTE });
  const lines = stdout.toString().split('\n');
  const line = lines.find((other) => other.includes(`\t${refspecs[0]}\t`)) ?? '';
  if (/^[ *=]\t/.test(line)) return { result: 'pushed', why: '' };
  if (/\[rejected\] \((fetch first|non-fast-forward)\)/.test(line))
    return { result: 'behind', why: 'the remote moved again' };
  if (timedOut) return { result: 'unanswered', why: 'the remote did not answer' };
  // A proxy that allows only branches answers with an HTTP status, and names no ref.
  const isRefused = line.includes('[remote rejected]') || /\b(HTTP|error:) 403\b/.test(stderr);
  return { result: isRefused ? 'refused' : 'unanswered', why: reasonIn(`${line.split('\t')[2] ?? ''} ${stderr}`) };
}
