// Whether git can commit here all night with nobody to answer it.
import fs from 'node:fs';
import path from 'node:path';
import { SECOND } from '../system/clock';
import { messageOf } from '../system/errors';
import { git, resolveCommit, slowGit, splitNul, tryGit } from '../system/git';
import { runProgram } from '../system/process';
import { PROJECT_CONFIG } from '../system/project';
import { count, listSome } from '../system/strings';
import { gitFolder } from '../system/worktree';
import { type Check, fail, pass, warn } from './check';

export function identityCheck(root: string): Check {
  const [author, committer] = ['GIT_AUTHOR_IDENT', 'GIT_COMMITTER_IDENT'].map((name) => tryGit(root, ['var', name]));
  if (author && committer) return pass('git-identity', `Commits are by ${author.slice(0, author.indexOf('>') + 1)}`);
  const fix = 'git config --global user.name "Your Name" && git config --global user.email you@example.com';
  return fail('git-identity', 'Git has no name and email to commit with', fix);
}

/** A line of gpg-agent's key list for a key that has a passphrase (P) and holds it in its cache (1). */
const CACHED_KEY = /^S KEYINFO \S+ \S \S+ \S+ 1 P /m;

export async function signingCheck(root: string): Promise<Check> {
  const signs = tryGit(root, ['config', '--type=bool', 'commit.gpgSign']) === 'true';
  if (!signs) return pass('git-signing', 'Commits are not signed, so nothing asks for a passphrase');
  const fix = 'Use a key that needs no passphrase, or turn signing off here: git config commit.gpgSign false';
  const limit = { timeoutMs: 15 * SECOND };
  const signed = await slowGit(root, ['commit-tree', '-S', '-m', 'Elves preflight', 'HEAD^{tree}'], limit);
  if (signed.code !== 0) return fail('git-signing', 'Signing a commit fails, or waits for a passphrase', fix);
  if ((tryGit(root, ['config', 'gpg.format']) ?? 'openpgp') === 'openpgp') {
    const agent = ['--no-autostart', 'keyinfo --list', '/bye'];
    const keys = await runProgram('gpg-connect-agent', agent, { cwd: root, ...limit });
    if (CACHED_KEY.test(keys.stdout.toString())) {
      const longer = `Raise default-cache-ttl and max-cache-ttl in gpg-agent.conf. ${fix}`;
      return warn('git-signing', 'Signing relies on a cached passphrase, which may lapse in the night', longer);
    }
  }
  return pass('git-signing', 'Commits are signed without a prompt');
}

const OPERATIONS = {
  MERGE_HEAD: 'merge',
  'rebase-merge': 'rebase',
  'rebase-apply': 'rebase',
  CHERRY_PICK_HEAD: 'cherry-pick',
  REVERT_HEAD: 'revert',
};

export function operationCheck(root: string): Check {
  const folder = gitFolder(root);
  const [, operation] = Object.entries(OPERATIONS).find(([mark]) => fs.existsSync(path.join(folder, mark))) ?? [];
  if (operation) {
    const fix = `Finish it (git ${operation} --continue) or give it up (git ${operation} --abort)`;
    return fail('git-operation', `A ${operation} is unfinished`, fix);
  }
  return resolveCommit(root, 'HEAD')
    ? pass('git-operation', 'No merge or rebase is under way')
    : fail('git-operation', 'The repository has no commit yet', 'git commit --allow-empty -m "Start"');
}

const HOST_FILE = /^(?:\.claude|\.agents|\.codex)\//;

export function treeCheck(root: string, mayBeDirty: string[]): Check {
  const entries = splitNul(git(root, ['status', '--porcelain', '-z', '--no-renames', '--untracked-files=all']))
    .map((entry) => ({ isNew: entry.startsWith('??'), file: entry.slice(3) }))
    .filter(({ isNew, file }) => !mayBeDirty.includes(file) && !(isNew && HOST_FILE.test(file)));
  const changed = entries.filter(({ isNew }) => !isNew).map(({ file }) => file);
  if (changed.length > 0) {
    const message = `Uncommitted changes would be swept into the night's work: ${listSome(changed)}`;
    return fail('clean-tree', message, 'Commit them, or set them aside: git stash');
  }
  if (entries.length === 0) return pass('clean-tree', 'The working tree is clean');
  const untracked = listSome(entries.map(({ file }) => file));
  const message = `${count(entries.length, 'untracked file')} will stay out of the run's commits: ${untracked}`;
  const settings = entries.find(({ file }) => path.posix.basename(file) === PROJECT_CONFIG)?.file;
  const aboutSettings = settings ? `. ${settings} applies tonight either way; commit it for other clones` : '';
  return warn('clean-tree', message, `Commit what the work needs, and ignore or remove the rest${aboutSettings}`);
}

/** A sandbox can refuse what the permission bits allow, so this writes for real. */
export function writableCheck(root: string): Check {
  const own = gitFolder(root);
  const objects = path.resolve(root, git(root, ['rev-parse', '--git-path', 'objects']));
  try {
    for (const folder of [own, objects]) fs.rmdirSync(fs.mkdtempSync(path.join(folder, 'elves-probe-')));
  } catch (error) {
    const fix = `Give the agent write access. Under Codex's workspace-write sandbox: --add-dir ${path.dirname(objects)}`;
    return fail('git-writable', `.git cannot be written, so nothing can be committed (${messageOf(error)})`, fix);
  }
  const lock = path.join(own, 'index.lock');
  return fs.existsSync(lock)
    ? warn('git-writable', 'Git has locked its index', `If no git command is running, remove ${lock}`)
    : pass('git-writable', '.git is writable');
}
