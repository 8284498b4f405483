// Git commands that can lose commits, or the names that lead to them.
import { readOptions } from '../shell/options';
import { ask, branchOf, couldBeRollbackTag, type GitCall, type GitRule, isTrunk } from './git-call';

const COMMIT_VALUES = `-m -F -C -c -t --message --file --author --date --reuse-message --reedit-message --fixup --squash
  --template --cleanup --trailer`;

/** Leaves out of a range what is pushed, or is recorded by the run. */
const notKept = ({ context: { proved } }: GitCall): string[] => [
  '--ignore-missing',
  '--not',
  '--remotes',
  '--tags=elves/*',
  '--glob=refs/elves/pre-batch-*',
  ...(proved ? [proved] : []),
];

/** Whether the range has commits, and every one of them exists only here. */
function isPrivate(call: GitCall, ...range: string[]): boolean {
  if (call.progress.lastCommit === 'pushed' || range.some((word) => word.startsWith('-'))) return false;
  const onlyHere = ask(call, 'rev-list', '--count', ...range, ...notKept(call));
  return Number(onlyHere) > 0 && onlyHere === ask(call, 'rev-list', '--count', ...range);
}

const commit: GitRule = (call) => {
  const options = readOptions(call.args, COMMIT_VALUES, '-u -S');
  const { progress } = call;
  if (options.has('--dry-run')) return undefined;
  if (options.has('-n --no-verify')) return 'no-verify';
  if (options.has('--amend') && progress.lastCommit !== 'new') {
    if (progress.lastCommit || !Number(ask(call, 'rev-list', '--count', '-1', 'HEAD', ...notKept(call))))
      return 'amend';
  }
  progress.lastCommit = 'new';
  return undefined;
};

const rebase: GitRule = (call) => {
  const options = readOptions(call.args, '--onto -x --exec -s --strategy -X --strategy-option', '-S');
  if (options.has('--abort --continue --skip --quit --edit-todo --show-current-patch')) return undefined;
  if (options.has('--no-verify')) return 'no-verify';
  const [upstream = '@{upstream}', tip = call.progress.branch ?? 'HEAD'] = options.operands;
  return isPrivate(call, options.has('--root') ? tip : `${upstream}..${tip}`) ? undefined : 'rebase';
};

/** What a pull will fetch is not known, so a branch that has ever been pushed is not rebased by one. */
const pull: GitRule = (call) => {
  const options = readOptions(call.args, '-s -X --strategy --strategy-option --depth');
  if (options.has('--no-verify')) return 'no-verify';
  if (options.has('--no-rebase --ff-only --dry-run') || options.values('--rebase').includes('false')) return undefined;
  if (isTrunk(branchOf(call), call.context)) return undefined;
  if (options.has('-r --rebase')) return 'rebase';
  const [, source = call.context.branch] = options.operands;
  const setting =
    call.config.get('pull.rebase') ?? (source !== call.context.branch && ask(call, 'config', 'pull.rebase'));
  return setting && setting !== 'false' ? 'rebase' : undefined;
};

const merge: GitRule = (call) => {
  const options = readOptions(call.args, '-m -F -s -X --message --file --strategy --strategy-option');
  const { context } = call;
  if (options.has('--no-verify')) return 'no-verify';
  const takesRun = options.operands.some((name) => name === context.branch || name.endsWith(`/${context.branch}`));
  return takesRun && isTrunk(branchOf(call), context) ? 'pr-merge' : undefined;
};

const branch: GitRule = ({ args, context }) => {
  const options = readOptions(args, '-u --set-upstream-to --format --sort --contains --points-at');
  const forced = options.has('-f --force');
  if (options.has('-r --remotes')) return undefined;
  if (options.has('-D') || (forced && options.has('-d --delete'))) return 'branch-delete';
  const renames = options.has('-M -C') || (forced && options.has('-m -c --move --copy'));
  const [name = '', start] = renames ? options.operands.slice(-1) : options.operands;
  if (!renames && !forced) return undefined;
  const movesTrunk = isTrunk(name, context) && !start?.endsWith(`/${name}`);
  return name === context.branch || movesTrunk ? 'branch-delete' : undefined;
};

const tag: GitRule = ({ args }) => {
  const options = readOptions(args, '-m -F -u --message --file');
  const names = options.has('-d --delete')
    ? options.operands
    : options.has('-f --force')
      ? options.operands.slice(0, 1)
      : [];
  return names.some(couldBeRollbackTag) ? 'rollback-tag' : undefined;
};

const updateRef: GitRule = ({ args, context }) => {
  const options = readOptions(args, '-m');
  const [ref = ''] = options.operands;
  if (couldBeRollbackTag(ref)) return 'rollback-tag';
  if (ref === 'refs/stash') return 'stash';
  const name = ref.replace('refs/heads/', '');
  const deletes = options.has('-d') && (name !== ref || ref === 'HEAD');
  return deletes || name === context.branch || isTrunk(name, context) ? 'branch-delete' : undefined;
};

const config: GitRule = ({ args }) => {
  const at = args.findIndex((arg) => arg.toLowerCase() === 'core.hookspath');
  const turnsOff = ['/dev/null', ''].includes(args[at + 1] ?? '-') || args.some((arg) => /^(--)?unset/.test(arg));
  return at >= 0 && turnsOff ? 'no-verify' : undefined;
};

const rewrite: GitRule = ({ args }) => (readOptions(args).has('--analyze --dry-run') ? undefined : 'rebase');

export const HISTORY_RULES: Record<string, GitRule> = {
  commit,
  rebase,
  pull,
  merge,
  branch,
  tag,
  config,
  'update-ref': updateRef,
  'filter-branch': rewrite,
  'filter-repo': rewrite,
  am: ({ args }) => (readOptions(args).has('-n --no-verify') ? 'no-verify' : undefined),
  fetch: ({ args }) =>
    readOptions(args).has('-P --prune-tags') && !args.includes('--dry-run') ? 'rollback-tag' : undefined,
  stash: ({ args }) => (['drop', 'clear'].includes(args[0] ?? '') ? 'stash' : undefined),
  reflog: ({ args }) =>
    ['expire', 'delete', 'drop'].includes(args[0] ?? '') && !readOptions(args).has('-n --dry-run')
      ? 'reflog'
      : undefined,
  gc: ({ args }) => (args.some((arg) => /^--prune=(now|all)$/.test(arg)) ? 'reflog' : undefined),
};
