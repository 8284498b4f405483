// Takes git's own options off a call, works out which repository it acts on, and hands it to the rule for its verb.
import fs from 'node:fs';
import path from 'node:path';
import { findRoot } from '../../system/layout';
import type { GuardContext } from '../context';
import type { DenialKind } from '../denial';
import { isScratch, realPath } from '../places';
import { type Call, fieldsOf, pathFrom, setOf, UNKNOWN } from '../shell/call';
import { firstOperand, readOptions } from '../shell/options';
import { ask, type GitCall, type GitRule, type Progress } from './git-call';
import { HISTORY_RULES } from './git-history';
import { push } from './git-push';
import { WORK_RULES } from './git-work';

const RULES = new Map<string, GitRule>(Object.entries({ ...WORK_RULES, ...HISTORY_RULES, push }));
const OWN_VALUES = '-C -c --git-dir --work-tree --namespace --config-env';
const RUNS_HOOKS = setOf('commit push merge pull am');
/** Built-in verbs with no rule. Any other verb may be an alias, which costs a call of git to look up. */
const HARMLESS = setOf(`add archive bisect blame cat-file check-ignore cherry cherry-pick clone describe diff diff-tree
  for-each-ref format-patch fsck grep help init log ls-files ls-remote ls-tree merge-base remote rev-list rev-parse
  revert shortlog show show-ref status submodule symbolic-ref version`);
const HOOKS_OFF = /^(HUSKY=0|LEFTHOOK=(0|false)|(HUSKY_SKIP_HOOKS|SKIP_SIMPLE_GIT_HOOKS|OVERCOMMIT_DISABLE|SKIP)=.+)$/;
const HELP = ['--help', '-h'];

/** A throwaway repository is the agent's own. A linked worktree still shares its branches, and a clone its remote. */
function isThrowaway(verb: string, cwd: string, context: GuardContext): boolean {
  if (verb === 'push' || !isScratch(cwd, realPath(cwd), context)) return false;
  const root = findRoot(cwd);
  return !root || Object.hasOwn(WORK_RULES, verb) || fs.statSync(path.join(root, '.git')).isDirectory();
}

function withoutAlias(call: GitCall, verb: string): string[] {
  if (RULES.has(verb) || HARMLESS.has(verb) || !/^[a-z][\w-]*$/i.test(verb)) return [verb];
  const alias = call.config.get(`alias.${verb}`) ?? ask(call, 'config', `alias.${verb}`) ?? verb;
  return fieldsOf(alias.replace(/^!\s*git /, ''));
}

/** `progress` is kept for each worktree from one call on the command line to the next. */
export function judgeGit(call: Call, context: GuardContext, progress: Map<string, Progress>): DenialKind | undefined {
  const at = firstOperand(call.args, OWN_VALUES);
  const own = readOptions(call.args.slice(0, at), OWN_VALUES);
  const folder = [...own.values('-C'), ...own.values('--work-tree')].reduce(pathFrom, call.cwd);
  const cwd = folder.startsWith(UNKNOWN) ? context.root : folder;
  const config = new Map(
    own.values('-c').map((pair) => [pair.split('=', 1).join().toLowerCase(), pair.slice(pair.indexOf('=') + 1)]),
  );
  const worktree = findRoot(cwd) ?? cwd;
  const done = progress.get(worktree) ?? {};
  progress.set(worktree, done);
  const git: GitCall = { args: [], input: call.input, cwd, config, context, progress: done };
  const [verb = '', ...args] = [...withoutAlias(git, call.args[at] ?? ''), ...call.args.slice(at + 1)];
  const rule = RULES.get(verb);
  const wantsHelp = own.has(HELP.join(' ')) || args.some((arg, i) => HELP.includes(arg) && args[i - 1] !== '-m');
  if (!rule || wantsHelp) return undefined;
  const skipsHooks = config.has('core.hookspath') || [...call.vars].some((pair) => HOOKS_OFF.test(pair.join('=')));
  const kind = rule({ ...git, args }) ?? (skipsHooks && RUNS_HOOKS.has(verb) ? 'no-verify' : undefined);
  return kind && !own.has('--git-dir') && isThrowaway(verb, cwd, context) ? undefined : kind;
}
