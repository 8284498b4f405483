// The hosts' tools, by what they do.
import { shellWord } from '../system/strings';
import { patchedFiles } from './patch';
import { type HookPayload, textOf } from './payload';

export type Action =
  { kind: 'shell'; command: string } | { kind: 'edit'; files: string[] } | { kind: 'question' } | { kind: 'merge' };

const SHELLS = ['Bash', 'PowerShell', 'Monitor', 'exec_command', 'shell'];
const EDITORS = ['Edit', 'MultiEdit', 'Write', 'NotebookEdit', 'apply_patch'];
const QUESTIONS = ['AskUserQuestion', 'request_user_input', 'request_user_input_async'];
const MERGERS = 'mcp__.*(merge_pull_request|merge_merge_request|merge_pr|enable_.*auto_merge)';

/** The tools for which a host should call the guard. */
export const GUARDED_TOOLS = `^(${[...SHELLS, ...EDITORS, ...QUESTIONS, MERGERS].join('|')})$`;

/** Near enough for the guard: the same programs and paths, spelled as in Bash. */
const fromPowerShell = (command: string): string =>
  command
    .replaceAll('\\', '/')
    .replace(/\$env:USERPROFILE/gi, '$HOME')
    .replace(/\$env:/gi, '$')
    .replace(/(^|;)[ \t]{0,8}& /gm, '$1');

export function actionOf({ tool, toolInput }: HookPayload): Action | undefined {
  const given = toolInput.command ?? toolInput.cmd;
  const command = Array.isArray(given) ? given.map(String).map(shellWord).join(' ') : (textOf(given) ?? '');
  if (SHELLS.includes(tool))
    return { kind: 'shell', command: tool === 'PowerShell' ? fromPowerShell(command) : command };
  if (EDITORS.includes(tool)) {
    const file = textOf(toolInput.file_path ?? toolInput.notebook_path);
    return { kind: 'edit', files: file ? [file] : patchedFiles(command) };
  }
  if (QUESTIONS.includes(tool)) return { kind: 'question' };
  return new RegExp(`^${MERGERS}$`).test(tool) ? { kind: 'merge' } : undefined;
}
