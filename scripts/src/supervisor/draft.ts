// A plan that an agent wrote: finding it among the agent's words, and the checks that it must pass.
import { judgeCommand } from '../guard/command';
import { readPlan } from '../plan/read';
import { ElvesError } from '../system/errors';
import { writableStatePath } from '../system/layout';
import { redact } from '../system/redact';
import { printable } from '../system/strings';
import { writeFile } from '../system/text';

const OPENING = /^(?:---\n(?:[\w-]+:.*\n)+---\n+)?# \S/m;
const FENCE_BEFORE = /(?:^|\n)(`{3,}|~{3,})\w*\n+$/;

/** From the title on, less a fence around the whole. */
export function planIn(message: string): string | undefined {
  const text = printable(redact(message));
  const start = text.search(OPENING);
  if (start < 0) return undefined;
  const fence = FENCE_BEFORE.exec(text.slice(0, start))?.[1];
  const end = fence ? text.lastIndexOf(`\n${fence}`) : -1;
  return `${text.slice(start, end > start ? end : undefined).trimEnd()}\n`;
}

/** Why the plan will not do. Its commands will be run by Elves itself, where no hook sees them. */
export async function findFaults(root: string, text: string, defaultBranch: string): Promise<string[]> {
  const file = writableStatePath(root, 'drafts', 'plan.md');
  writeFile(file, text);
  const plan = await readPlan(file).catch((error: unknown) => {
    if (error instanceof ElvesError) return error;
    throw error;
  });
  if (plan instanceof ElvesError) return [plan.message];
  const context = { root, cwd: root, branch: 'elves/plan', defaultBranch };
  const commands = [...plan.checks, ...plan.batches.flatMap(({ checks }) => checks)];
  return [
    ...(plan.batches.some(({ status }) => status !== 'complete') ? [] : ['No batch is left to do.']),
    ...plan.notices.filter(({ kind }) => kind === 'unfilled' || kind === 'unclosed').map(({ message }) => message),
    ...plan.placeholders.map(({ line, text }) => `Line ${line} is not filled in: ${text}`),
    ...commands.flatMap((command) => {
      const denial = judgeCommand(command, context);
      return denial ? `\`${command}\` cannot be a check. ${denial.harm}` : [];
    }),
  ];
}
