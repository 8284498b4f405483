// Git commands that can lose or hide uncommitted work.
import fs from 'node:fs';
import path from 'node:path';
import { isInside } from '../../system/layout';
import type { DenialKind } from '../denial';
import { isScratch, realPath, recordTouched, takesAll } from '../places';
import { pathFrom, UNKNOWN } from '../shell/call';
import { type Options, readOptions } from '../shell/options';
import { EVERY_CHANGE } from '../shell/output';
import { judgeDelete, judgeMove } from './files';
import { ask, branchOf, type GitCall, type GitRule, isTrunk } from './git-call';

const FROM_THE_TOP = /^:(\/|\(top\))/;
const EXCLUSION = /^:([!^]|\(exclude)/;

/** Named files may be restored. A folder or a glob may be too, if no uncommitted work lies under it. */
function judgeRestore(call: GitCall, specs: string[]): DenialKind | undefined {
  const { cwd, context } = call;
  if (specs.length > 0 && specs.every((spec) => EXCLUSION.test(spec))) return 'discard';
  for (const spec of specs.filter((one) => one && !EXCLUSION.test(one))) {
    const file = FROM_THE_TOP.test(spec) ? pathFrom(context.root, spec.replace(FROM_THE_TOP, '')) : pathFrom(cwd, spec);
    if (spec.startsWith(UNKNOWN) || [cwd, context.root].some((top) => isInside(file, top))) return 'discard';
    if (takesAll(path.relative(cwd, file))) return 'discard';
    const isMany = spec.includes('*') || fs.existsSync(`${file}/.`);
    if (isMany && ask(call, 'status', '--porcelain', '--untracked-files=no', '--', spec)) return 'discard';
    const record = recordTouched(file, context);
    if (record) return record;
  }
  return undefined;
}

function switchBranch(call: GitCall, options: Options, create: string, reset: string): DenialKind | undefined {
  const { progress, context } = call;
  const [forced] = options.values(reset);
  const [start] = options.operands;
  const name = forced ?? options.values(create)[0] ?? (start === '-' ? progress.previousBranch : start);
  const from = branchOf(call);
  const leftOut = options.has('-t --track') && name === start ? name?.replace(/^[^/]+\//, '') : name;
  Object.assign(progress, { previousBranch: from, branch: options.has('--detach') ? '' : leftOut });
  if (leftOut === start) progress.lastCommit = undefined;
  if (forced === undefined || (start === undefined && forced === from)) return undefined;
  const followsRemote = start?.endsWith(`/${forced}`) && isTrunk(forced, context);
  return forced === context.branch || (isTrunk(forced, context) && !followsRemote) ? 'branch-delete' : undefined;
}

const checkout: GitRule = (call) => {
  const options = readOptions(call.args, '-b -B --orphan --conflict --pathspec-from-file');
  if (options.has('-p --patch')) return undefined;
  if (options.has('--pathspec-from-file')) return 'discard';
  const [first = '', ...rest] = options.operands;
  const isPath = /^[.:]|\*/.test(first) || (first !== '' && fs.existsSync(pathFrom(call.cwd, first)));
  const creates = options.has('-b -B --orphan');
  const paths = options.literal ?? (creates ? [] : isPath ? options.operands : rest);
  if (paths.length > 0) return judgeRestore(call, paths);
  return options.has('-f --force') ? 'discard' : switchBranch(call, options, '-b --orphan', '-B');
};

const switchTo: GitRule = (call) => {
  const options = readOptions(call.args, '-c -C --create --force-create --orphan');
  if (options.has('-f --force --discard-changes')) return 'discard';
  return switchBranch(call, options, '-c --create --orphan', '-C --force-create');
};

const restore: GitRule = (call) => {
  const options = readOptions(call.args, '-s --source --pathspec-from-file');
  if (options.has('-p --patch') || (options.has('-S --staged') && !options.has('-W --worktree'))) return undefined;
  return options.has('--pathspec-from-file') ? 'discard' : judgeRestore(call, options.operands);
};

const remove: GitRule = ({ args, cwd, context }) => {
  const options = readOptions(args);
  if (options.has('--cached -n --dry-run')) return undefined;
  const kinds = options.operands.map((file) => judgeDelete(file, cwd, context, options.has('-r')));
  return kinds.find((kind) => kind && kind !== 'rm-unknown');
};

const worktree: GitRule = ({ args, cwd, context }) => {
  const options = readOptions(args);
  const [verb, folder = ''] = options.operands;
  if (verb !== 'remove' || !options.has('-f --force')) return undefined;
  const written = pathFrom(cwd, folder);
  return isScratch(written, realPath(written), context) ? undefined : 'discard';
};

const when =
  (kind: DenialKind, ...needed: string[]): GitRule =>
  ({ args }) =>
    needed.every((names) => readOptions(args).has(names)) ? kind : undefined;

export const WORK_RULES: Record<string, GitRule> = {
  checkout,
  switch: switchTo,
  restore,
  rm: remove,
  worktree,
  mv: ({ args, cwd, context }) => judgeMove(readOptions(args).operands.slice(0, -1), cwd, context),
  apply: ({ args, input }) => {
    const options = readOptions(args);
    const reverts = options.has('-R --reverse') && !options.has('--cached --check --stat');
    return reverts && input === EVERY_CHANGE ? 'discard' : undefined;
  },
  reset: when('discard', '--hard'),
  'checkout-index': when('discard', '-f --force', '-a --all'),
  'update-index': when('hidden-edits', '--assume-unchanged --skip-worktree'),
  'read-tree': when('discard', '--reset', '-u'),
  clean: ({ args }) => (readOptions(args, '-e --exclude').has('-n --dry-run') ? undefined : 'clean'),
};
