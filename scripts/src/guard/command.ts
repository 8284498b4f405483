import type { GuardContext } from './context';
import { type Denial, type DenialKind, denialOf } from './denial';
import { judgeFiles } from './rules/files';
import { judgeForge } from './rules/forge';
import { judgeGit } from './rules/git';
import type { Progress } from './rules/git-call';
import { callsIn } from './shell/walk';
import { couldMatter } from './triggers';

export type { Denial };

const MAX_COMMAND_LENGTH = 1 << 20;

function firstHarm(command: string, context: GuardContext): DenialKind | undefined {
  if (command.length > MAX_COMMAND_LENGTH) return 'unreadable';
  const progress = new Map<string, Progress>();
  for (const call of callsIn(command, context.cwd)) {
    const kind =
      call.name === 'git'
        ? judgeGit(call, context, progress)
        : (judgeForge(call, context) ?? judgeFiles(call, context));
    if (kind) return kind;
  }
  return undefined;
}

/** Why a shell command must not run during a run, if it must not. Nothing in it is run. */
export function judgeCommand(command: string, context: GuardContext): Denial | undefined {
  try {
    const kind = couldMatter(command) ? firstHarm(command, context) : undefined;
    return kind && denialOf(kind);
  } catch (error) {
    if (error instanceof RangeError) return denialOf('unreadable');
    throw error;
  }
}
