// Whose a commit is: the run's, or the person's.
import fs from 'node:fs';
import { AGENT_COMMITS_FILE } from '../../guard/witness';
import type { Session } from '../../schemas/session';
import { git, tryGit } from '../../system/git';
import { statePath } from '../../system/layout';
import { markOfRun } from '../session/commit-format';

/** It is there while a supervisor keeps track of when an agent is at work. */
export const IDLE_FILE = 'agent-gone.json';

export interface OwnedCommit {
  commit: string;
  subject: string;
  /** `unknown` was made with plain git under the run's own name, and nothing saw who typed it. */
  owner: 'run' | 'person' | 'unknown';
  /** Its message is in the run's format. */
  isMarked: boolean;
}

/** The commits of the branch itself between two points, newest first. */
export function listCommitOwners(root: string, session: Session, from: string, to: string): OwnedCommit[] {
  const log = git(root, [
    'log',
    '-z',
    '--first-parent',
    '--no-show-signature',
    '--format=%H %P%n%ae%n%B',
    `${from}..${to}`,
  ]);
  const commits = log.split('\0').flatMap((entry) => {
    const [ids = '', email, subject = ''] = entry.split('\n');
    const [commit, parent = ''] = ids.split(' ');
    return commit ? { commit, parent, email, subject, isMarked: entry.includes(markOfRun(session.branch)) } : [];
  });
  const ours = /<(.*)>/.exec(tryGit(root, ['var', 'GIT_AUTHOR_IDENT']) ?? '')?.[1];
  const witnessFile = statePath(root, AGENT_COMMITS_FILE);
  const witnessed = fs.existsSync(witnessFile) ? fs.readFileSync(witnessFile, 'utf8').split('\n') : [];
  const isSupervised = Boolean(process.env.ELVES_ROLE) || fs.existsSync(statePath(root, IDLE_FILE));
  return commits.map(({ commit, parent, email, subject, isMarked }) => {
    const isTheirs = session.persons_commits.includes(commit) || (email !== ours && !witnessed.includes(parent));
    const isOurs = isMarked || (!isTheirs && (isSupervised || witnessed.includes(parent)));
    return { commit, subject, isMarked, owner: isOurs ? 'run' : isTheirs ? 'person' : 'unknown' };
  });
}
