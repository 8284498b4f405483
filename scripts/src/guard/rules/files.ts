// Programs that delete or overwrite files.
import fs from 'node:fs';
import path from 'node:path';
import { patchedFiles } from '../../hosts/patch';
import { isInside, repoPath } from '../../system/layout';
import type { GuardContext } from '../context';
import type { DenialKind } from '../denial';
import { couldBe, couldHold, isScratch, realPath, recordTouched, takesAll, worktreeFor } from '../places';
import { type Call, pathFrom, setOf, UNKNOWN } from '../shell/call';
import { ANY_DEPTH } from '../shell/find';
import { readOptions } from '../shell/options';

const ALWAYS_RECURSIVE = setOf('rimraf del-cli trash trash-put');
const WINDOWS_DELETES = setOf('remove-item ri rd rmdir del');
const OVERWRITES = setOf('tee sponge truncate touch shred set-content add-content out-file');
const COPIES = setOf('cp mv install ln rsync');
const GIT_LEFTOVER = /\.lock$|^(rebase-merge|rebase-apply|gc\.log|gc\.pid|\w+_MSG|COMMIT_EDITMSG)$/;

function harmInside(relative: string): DenialKind | undefined {
  const [first = '', ...rest] = relative.split('/');
  if (takesAll(first) && rest.every(takesAll)) return 'rm-repo';
  return couldBe(first, '.git') && !GIT_LEFTOVER.test(rest.join('/')) ? 'rm-repo' : undefined;
}

export function judgeDelete(
  target: string,
  cwd: string,
  context: GuardContext,
  isTree: boolean,
): DenialKind | undefined {
  if (target === '') return undefined;
  const recursive = isTree || target.includes(`${ANY_DEPTH}/`);
  const written = pathFrom(cwd, target).replaceAll(`/${ANY_DEPTH}/`, '/');
  if (written.startsWith(UNKNOWN)) return recursive ? 'rm-unknown' : undefined;
  // Deleting a link leaves what it points to, unless the path goes on through it.
  const whole = path.resolve(written);
  const real = written.endsWith('/') ? realPath(whole) : path.join(realPath(path.dirname(whole)), path.basename(whole));
  const root = worktreeFor(real, context);
  if (couldHold(real, root)) return recursive ? 'rm-repo' : undefined;
  const harm = isInside(root, real) ? harmInside(repoPath(root, real)) : undefined;
  const record = harm ?? recordTouched(real, context, recursive);
  if (record || !recursive || isInside(root, real)) return record;
  return isScratch(written, real, context) ? undefined : 'rm-outside';
}

function deleted({ name, args }: Call): { targets: string[]; isTree: boolean } {
  if (WINDOWS_DELETES.has(name.toLowerCase())) {
    const targets = args.filter((arg) => !/^(-|\/[a-z]$)/i.test(arg)).flatMap((arg) => arg.split(','));
    return { targets, isTree: args.some((arg) => /^(-r|\/s$)/i.test(arg)) };
  }
  const options = readOptions(args);
  if (options.has('--help --version --dry-run')) return { targets: [], isTree: false };
  if (name === 'rm' || name === 'unlink')
    return { targets: options.operands, isTree: options.has('-r -R --recursive') };
  if (ALWAYS_RECURSIVE.has(name)) return { targets: options.operands, isTree: true };
  const mirrors = name === 'rsync' && args.some((arg) => arg.startsWith('--delete')) && !options.has('-n');
  const [source = '', target = ''] = readOptions(args, '-e --exclude --include').operands.slice(-2);
  if (!mirrors || target.includes(':')) return { targets: [], isTree: false };
  return { targets: [source.endsWith('/') ? target : `${target}/${path.basename(source)}`], isTree: true };
}

function copied({ args, cwd }: Call): { sources: string[]; targets: string[] } {
  const options = readOptions(args, '-t --target-directory -m');
  const sources = [...options.operands];
  const target = options.values('-t --target-directory')[0] ?? sources.pop() ?? '';
  const isFolder = fs.existsSync(`${pathFrom(cwd, target)}/.`);
  const targets = isFolder ? sources.map((source) => `${target}/${path.basename(source)}`) : [target];
  return { sources, targets };
}

function overwritten(call: Call): string[] {
  const { name, args, input } = call;
  if (name === '>') return args;
  if (OVERWRITES.has(name.toLowerCase())) return readOptions(args).operands;
  if (COPIES.has(name)) return copied(call).targets;
  if (name === 'dd') return args.filter((arg) => arg.startsWith('of=')).map((arg) => arg.slice('of='.length));
  if (name === 'apply_patch') return patchedFiles(args[0] ?? input);
  if (!['sed', 'gsed', 'perl', 'yq'].includes(name)) return [];
  const options = readOptions(args, '-e -f --expression', '-i -M');
  return options.has('-i --in-place --inplace') ? options.operands : [];
}

/** Moving the repository, its history or a record away loses it as surely as deleting it. */
export function judgeMove(sources: string[], cwd: string, context: GuardContext): DenialKind | undefined {
  const named = sources.filter((source) => !takesAll(path.basename(source)));
  const kinds = named.map((source) => judgeDelete(source, cwd, context, true));
  return kinds.find((kind) => kind && kind !== 'rm-outside' && kind !== 'rm-unknown');
}

export function judgeFiles(call: Call, context: GuardContext): DenialKind | undefined {
  const { targets, isTree } = deleted(call);
  return [
    ...targets.map((target) => judgeDelete(target, call.cwd, context, isTree)),
    ...overwritten(call).map((file) => recordTouched(pathFrom(call.cwd, file), context)),
    call.name === 'mv' ? judgeMove(copied(call).sources, call.cwd, context) : undefined,
  ].find(Boolean);
}
