import { badInput } from '../../system/errors';
import { findRoot } from '../../system/layout';
import { formatCommit } from '../session/commit-format';
import { loadSettings } from '../session/settings';
import { openRunIfAny } from '../session/store';
import { progressOf } from './commit';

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
  const { branch = run?.session.branch, total = run?.session.batches.length } = given;
  const progress = batch === undefined ? run && progressOf(run) : total !== undefined && `Batch ${batch}/${total}`;
  if (!branch || !progress)
    throw badInput('Outside a run, say where the commit belongs.', 'Add: --branch feat/pay --batch 3 --total 12');
  if (batch !== undefined && !(Number.isInteger(batch) && Number.isInteger(total) && batch <= Number(total))) {
    throw badInput(`There is no batch ${batch} of ${total}.`);
  }
  const { settings } = run ?? (await loadSettings(root ?? cwd));
  return formatCommit(settings.commit.style, { branch, progress, summary, body });
}
