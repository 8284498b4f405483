import type { DenialKind } from '../denial';
import { UNKNOWN } from '../shell/call';
import { readOptions } from '../shell/options';
import { branchOf, type GitCall, type GitRule, isRollbackTag, isTrunk } from './git-call';

const AUTO_MERGE = /merge_when_pipeline_succeeds|auto_merge/;

function judgeRefspec(call: GitCall, refspec: string, forced: boolean, deletes: boolean): DenialKind | undefined {
  const [source = '', target = source] = refspec.replace(/^\+/, '').split(':');
  if (refspec === ':') return 'push-main';
  const removes = deletes || source === '';
  if (removes || forced || refspec.startsWith('+')) {
    return isRollbackTag(target) ? 'rollback-tag' : removes ? 'remote-delete' : 'force-push';
  }
  const name = ['HEAD', '@'].includes(target) ? branchOf(call) : target.replace(/^(refs\/)?heads\//, '');
  const isUnnamed = name === '*' || (name === UNKNOWN && source !== target);
  return isUnnamed || isTrunk(name, call.context) ? 'push-main' : undefined;
}

export const push: GitRule = (call) => {
  const options = readOptions(call.args, '-o --push-option --repo --receive-pack --exec');
  if (options.has('-n --dry-run')) return undefined;
  if (options.has('--mirror --prune')) return 'remote-delete';
  if (options.values('-o --push-option').some((value) => AUTO_MERGE.test(value))) return 'pr-merge';
  const forced = options.has('-f --force --force-with-lease');
  const named = options.operands.slice(1).map((refspec) => refspec || 'HEAD');
  const implied = options.has('--all --branches') ? '*' : options.has('--tags') ? 'refs/tags/*' : 'HEAD';
  const refspecs = named.length > 0 ? named : [implied];
  const kind = refspecs.map((one) => judgeRefspec(call, one, forced, options.has('-d --delete'))).find(Boolean);
  call.progress.lastCommit = 'pushed';
  return kind ?? (options.has('--no-verify') ? 'no-verify' : undefined);
};
