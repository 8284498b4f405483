// The commit message that a run would write, and the style that it is in.
import path from 'node:path';
import { findCommitLinter } from '../../preflight/commit-style';
import type { Batch } from '../../schemas/batch';
import { isRecord } from '../../system/data';
import { badInput } from '../../system/errors';
import { findRoot } from '../../system/layout';
import { readWorktreeStatus } from '../../system/worktree';
import { messageFor } from '../publish/commit-files';
import { currentBatch, lastCompletedId, startableBatches } from '../session/batches';
import { listForeignFiles } from '../session/bookkeeping';
import { batchProgress, type CommitStyle, type CommitText, formatCommit } from '../session/commit-format';
import { loadSettings, readConfigLayers } from '../session/settings';
import { openRunIfAny, type Run } from '../session/store';
import { isEntropyDue } from '../steps/machine';

const FILES_LISTED = 30;
const PLAIN_FOLDER = /^(src|lib|app|apps|packages|crates|internal|pkg|cmd|main|java|scripts)$/;
const TEST_PATH = /(^|\/)(tests?|specs?|__tests__)\/|[._](test|spec)\.\w+$|(^|\/)test_/;

/** Where the run stands, as a commit's subject gives it. */
export function progressOf({ session, lane, settings }: Run): string {
  const batch = currentBatch(session, lane);
  if (batch) return batchProgress(session, batch.id);
  const last = lastCompletedId(session);
  if (isEntropyDue(session, settings.entropy_every)) return `Entropy check after Batch ${last}`;
  return startableBatches(session).length > 0 ? batchProgress(session, last) : 'Scout';
}

/** The style that a settings file names, as against the default. */
export async function readChosenStyle(root: string, project: string): Promise<string | undefined> {
  const styles = (await readConfigLayers(root, project)).map(
    ({ values: { commit } }) => isRecord(commit) && commit.style,
  );
  return styles.findLast((style) => typeof style === 'string');
}

/** Defined only where no setting names a style. A person who commits by hand has no use for the progress in a subject. */
export async function inferCommitStyle(
  root: string,
  project: string,
  byHand = false,
): Promise<CommitStyle | undefined> {
  const isConventional = !(await readChosenStyle(root, project)) && (byHand || findCommitLinter(root, project));
  return isConventional ? 'conventional' : undefined;
}

/** The part of the project that most of the changed files are in. */
export function scopeOf(files: string[]): string | undefined {
  const code = files.filter((file) => !TEST_PATH.test(file) && !file.endsWith('.md'));
  const parts = (code.length > 0 ? code : files).map((file) => {
    const { dir, base } = path.posix.parse(file);
    return dir.split('/').find((folder) => folder && !PLAIN_FOLDER.test(folder)) ?? base.replace(/(?<=.)\..*/, '');
  });
  const times = (part: string): number => parts.filter((other) => other === part).length;
  const [most] = [...new Set(parts)].sort((a, b) => times(b) - times(a));
  return (
    most
      ?.toLowerCase()
      .replace(/[^\p{L}\p{N}_-]+/gu, '-')
      .replace(/^-|-$/g, '') || undefined
  );
}

/** For a person who makes the commit: a whole message, with the scope, what the batch does, and its files. */
export function messageByHand(run: Run, batch: Batch | undefined, text: Pick<CommitText, 'summary' | 'body'>): string {
  const { root, session } = run;
  const foreign = listForeignFiles(root, session);
  const changed = readWorktreeStatus(root).changed.filter((file) => !foreign.includes(file));
  const files = batch?.proof?.files ?? changed.filter((file) => !session.plan_files.includes(file));
  const listed = [
    ...files.slice(0, FILES_LISTED),
    ...(files.length > FILES_LISTED ? [`and ${files.length - FILES_LISTED} more`] : []),
  ];
  const list = (lines: string[]): string => lines.map((line) => `- ${line}`).join('\n');
  const body = [
    text.body?.trim() || list(batch?.contract?.behaviors ?? []),
    files.length > 0 && `Files:\n${list(listed)}`,
  ];
  const isAll = (shape: RegExp): boolean => files.length > 0 && files.every((file) => shape.test(file));
  return messageFor(run, {
    progress: batch ? batchProgress(session, batch.id) : progressOf(run),
    summary: text.summary,
    body: body.filter(Boolean).join('\n\n'),
    type: batch?.contract?.refactor
      ? 'refactor'
      : isAll(/\.md$/)
        ? 'docs'
        : isAll(TEST_PATH)
          ? 'test'
          : /^fix/i.test(text.summary)
            ? 'fix'
            : 'feat',
    scope: scopeOf(files),
  });
}

interface MessageOptions {
  summary: string;
  body?: string;
  branch?: string;
  batch?: number;
  total?: number;
}

/** What is given wins; a run supplies the rest. */
export async function commitMessage(cwd: string, { summary, body, batch, ...given }: MessageOptions): Promise<string> {
  const root = findRoot(cwd);
  const run = root ? await openRunIfAny(root) : undefined;
  if (run?.session.no_commit && batch === undefined && !given.branch)
    return messageByHand(run, currentBatch(run.session), { summary, body });
  const { branch = run?.session.branch, total = run?.session.batches.length } = given;
  const progress = batch === undefined ? run && progressOf(run) : total !== undefined && `Batch ${batch}/${total}`;
  if (!branch || !progress)
    throw badInput('Outside a run, say where the commit belongs.', 'Add: --branch feat/pay --batch 3 --total 12');
  if (batch !== undefined && !(Number.isInteger(batch) && Number.isInteger(total) && batch <= Number(total))) {
    throw badInput(`There is no batch ${batch} of ${total}.`);
  }
  const { settings, project } = run ?? (await loadSettings(root ?? cwd));
  const inferred = run ? run.session.commit_style : root && (await inferCommitStyle(root, project));
  return formatCommit(inferred || settings.commit.style, { branch, progress, summary, body, isAuthored: true });
}
