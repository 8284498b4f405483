// What a host sends to a hook on standard input. Claude Code and Codex agree on the keys that Elves reads.
import fs from 'node:fs';
import path from 'node:path';

export interface HookPayload {
  cwd: string;
  sessionId?: string;
  tool: string;
  toolInput: Record<string, unknown>;
  /** A subagent or a shell is still at work, and the host will wake the agent when it ends. */
  hasBackgroundWork: boolean;
}

const CHUNK_BYTES = 64 * 1024;
const ENDED_TASK = /^(completed|failed|killed|stopped|cancelled)$/;

// `system/text` would do this, but loading it costs more than the guard may take.
function readInput(): string {
  const chunks: Buffer[] = [];
  for (;;) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    try {
      const size = fs.readSync(0, chunk);
      if (size === 0) break;
      chunks.push(chunk.subarray(0, size));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') break;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
  return Buffer.concat(chunks).toString();
}

/** Where the session began, which Claude Code tells its hooks however far the shell has wandered. */
export const projectFolder = (): string | undefined => process.env.CLAUDE_PROJECT_DIR;

export const textOf = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);

/** Undefined for anything that is not a payload: a hook then does nothing. */
export function readPayload(): HookPayload | undefined {
  try {
    const raw = JSON.parse(readInput().trimStart());
    const tasks: { status?: string }[] = Array.isArray(raw.background_tasks) ? raw.background_tasks : [];
    return {
      cwd: path.resolve(textOf(raw.cwd) ?? '.'),
      sessionId: textOf(raw.session_id),
      tool: textOf(raw.tool_name) ?? '',
      toolInput: raw.tool_input ?? {},
      hasBackgroundWork: tasks.some((task) => !ENDED_TASK.test(task?.status ?? '')),
    };
  } catch {
    return undefined;
  }
}
