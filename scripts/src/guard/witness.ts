// The guard sees each command of the agent and none of the person's, so it can tell whose a plain `git commit` is.
import fs from 'node:fs';
import { tryGit } from '../system/git';
import { writableStatePath } from '../system/layout';

/** A line for each commit on top of which the agent was about to commit. */
export const AGENT_COMMITS_FILE = 'agent-commits.txt';

const MAKES_COMMIT = /\bgit\b[^;&|\n]{0,200}\s(commit|merge|cherry-pick|revert|am)(\s|$)/;

export function witnessCommit(command: string, root: string): void {
  const head = MAKES_COMMIT.test(command) && tryGit(root, ['rev-parse', 'HEAD']);
  try {
    if (head) fs.appendFileSync(writableStatePath(root, AGENT_COMMITS_FILE), `${head}\n`);
  } catch {
    // The commit then counts as one whose maker is not known.
  }
}
