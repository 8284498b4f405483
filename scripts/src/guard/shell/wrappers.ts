// Programs that run other programs.
import { type Call, fieldsOf, pathFrom, programName, setOf, UNKNOWN } from './call';
import { runByFind } from './find';
import { commandsInCode, INTERPRETERS } from './inline-code';
import { firstOperand, readOptions } from './options';

/** What a call goes on to run: a program with its arguments, or shell source with its parameters from `$0`. */
export type Inner = { cwd?: string; vars?: string[] } & ({ words: string[] } | { script: string; params?: string[] });

const SHELLS = setOf('sh bash zsh dash ksh ash fish su pwsh powershell cmd');
const RUNNERS = setOf(`sudo doas env command builtin exec time timeout gtimeout nice ionice nohup setsid stdbuf unbuffer
  chronic caffeinate flock watch retry busybox npx bunx pnpx shx cross-env dotenv xvfb-run strace`);
const RUNNING_VERBS = setOf('exec run dlx x');
/** The programs that a runner is searched for: the ones with rules, and the ones that lead to them. */
const WORTH_FINDING = setOf(
  `git gh glab hub rm rimraf del-cli trash find xargs parallel rsync mv cp tee sed truncate curl`,
);
/** Their arguments are text, or a command for some other machine. */
const ONLY_TALK =
  setOf(`echo printf grep egrep fgrep rg ag ack man tldr help info which whereis type : true false test [ cat ls awk jq
  elves ssh docker podman kubectl vagrant apt apt-get brew alias`);
const ASSIGNMENT = /^\w+=/;

const isKnown = (name: string): boolean =>
  [WORTH_FINDING, SHELLS, RUNNERS, ONLY_TALK, INTERPRETERS].some((names) => names.has(name));

function shellSource({ name, args, input }: Call, written: ReadonlyMap<string, string>): Inner[] {
  const flag = args.findIndex((arg) => /^(-[a-z]{0,4}c[a-z]{0,4}|--?command|\/c)$/i.test(arg));
  if (flag >= 0) {
    const rest = args.slice(flag + 1);
    const [script = '', ...params] = rest.slice(firstOperand(rest, '-o'));
    return [['pwsh', 'powershell', 'cmd'].includes(name) ? { script: rest.join(' ') } : { script, params }];
  }
  if (args.includes('-n')) return [];
  const params = args.slice(firstOperand(args, '-o -euo -eo'));
  const [file] = params;
  if (file === undefined || args.includes('-s')) return [{ script: input, params: [name, ...params] }];
  return [{ script: written.get(programName(file)) ?? '', params }];
}

function eachItem({ name, args, input }: Call): Inner[] {
  const start = firstOperand(args, '-I -J -n -P -L -d -s -a -E -j --max-args --max-procs --delimiter');
  const own = readOptions(args.slice(0, start), '-I -J -n -P -L -d -s -a -E -j', '-i');
  const list = args.includes(':::') ? args.indexOf(':::') : args.length;
  const words = name === 'parallel' ? args.slice(start, list).flatMap(fieldsOf) : args.slice(start);
  const items = list < args.length ? args.slice(list + 1) : fieldsOf(input || UNKNOWN);
  const mark = own.values('-I -J -i --replace')[0] || '{}';
  if (!words.some((word) => word.includes(mark))) return [{ words: [...words, ...items] }];
  return items.map((item) => ({ words: words.map((word) => word.replaceAll(mark, () => item)) }));
}

/** Runners have too many options to list, so the command is taken to begin at the first program that we know. */
function afterRunner({ name, args, cwd }: Call): Inner[] {
  if (name === 'command' && /^-[vV]/.test(args[0] ?? '')) return [];
  const start = args.findIndex((arg, i) => isKnown(programName(arg)) && !ASSIGNMENT.test(arg) && args[i - 1] !== '-u');
  const own = args.slice(0, start < 0 ? args.length : start);
  const [folder] = name === 'env' ? readOptions(own, '-C --chdir -u').values('-C --chdir') : [];
  const setting = { cwd: folder && pathFrom(cwd, folder), vars: own.filter((arg) => ASSIGNMENT.test(arg)) };
  if (start >= 0) return [{ ...setting, words: args.slice(start) }];
  if (['command', 'builtin'].includes(name)) return [{ words: args }];
  const takesSource = name === 'watch' || ['-c', '--call', '-S'].includes(args.at(-2) ?? '');
  return takesSource ? [{ ...setting, script: args.at(-1) ?? '' }] : [];
}

function runByGit({ args }: Call): Inner[] {
  const at = args.findIndex((arg, i) => ['submodule foreach', 'bisect run'].includes(`${args[i - 1]} ${arg}`));
  const rest = args.slice(at + 1);
  return at < 0 ? [] : [{ script: rest.slice(firstOperand(rest)).join(' ') }];
}

/** `written` holds the scripts that the same command line saved earlier, by file name. */
export function innerOf(call: Call, written: ReadonlyMap<string, string>): Inner[] {
  const { name, args } = call;
  if (SHELLS.has(name) || name === 'source' || name === '.') return shellSource(call, written);
  if (name === 'trap') return [{ script: args[firstOperand(args)] ?? '' }];
  if (name === 'xargs' || name === 'parallel') return eachItem(call);
  if (name === 'find') return runByFind(args).map((words) => ({ words }));
  if (name === 'git') return runByGit(call);
  if (INTERPRETERS.has(name)) return commandsInCode(call).map((script) => ({ script }));
  if (RUNNERS.has(name)) return afterRunner(call);
  if (isKnown(name)) return [];
  if (written.has(name)) return [{ script: written.get(name) ?? '', params: [name, ...args] }];
  if (args.slice(0, 3).some((arg) => RUNNING_VERBS.has(arg) || arg === 'rimraf')) return afterRunner(call);
  // Any other program may be a wrapper that we have not heard of.
  const start = args.findIndex((arg) => arg === 'git' || arg === 'gh');
  return start < 0 ? [] : [{ words: args.slice(start) }];
}
