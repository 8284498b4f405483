import fs from 'node:fs';
import { NON_INTERACTIVE } from '../system/process';
import { type Check, pass, warn } from './check';

export function terminalCheck(env: NodeJS.ProcessEnv): Check {
  if (!env.SSH_CONNECTION && !env.SSH_TTY && !env.SSH_CLIENT) return pass('terminal', 'Not in an SSH session');
  return env.TMUX || env.STY || env.ZELLIJ
    ? pass('terminal', 'The SSH session is inside a terminal multiplexer')
    : warn('terminal', 'This SSH session has no tmux, so a dropped connection ends the run', 'tmux new -s elves');
}

const GIGABYTE = 2 ** 30;

export function diskCheck(root: string): Check {
  const { bavail, bsize } = fs.statfsSync(root);
  const message = `${((bavail * bsize) / GIGABYTE).toFixed(1)} GB of disk is free`;
  return bavail * bsize >= 2 * GIGABYTE
    ? pass('disk', message)
    : warn('disk', `Only ${message}`, 'Free at least 2 GB for builds and logs');
}

const ASKS_A_PERSON = /^(?:vi|vim|nvim|nano|emacs|pico|micro|hx|less|more|most|code|subl)(?:\s|$)/;

/** Elves silences its own children. What the agent runs directly has the environment that the host was started in. */
export function nonInteractiveCheck(env: NodeJS.ProcessEnv): Check {
  const editor = (env.GIT_EDITOR ?? env.VISUAL ?? env.EDITOR ?? '').replace(/^\S*\//, '');
  const risky = [
    ...(ASKS_A_PERSON.test(editor) ? ['GIT_EDITOR'] : []),
    ...(env.GIT_TERMINAL_PROMPT === '1' ? ['GIT_TERMINAL_PROMPT'] : []),
  ];
  if (risky.length === 0)
    return pass('non-interactive', 'Gates and git run with prompts, pagers and editors turned off');
  const settings = risky.map((name) => `${name}=${NON_INTERACTIVE[name]}`).join(' ');
  const message = 'A git command that the agent runs by itself could wait for a person';
  return warn('non-interactive', message, `Before starting the agent: export CI=true ${settings}`);
}
