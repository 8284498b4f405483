// Follows a task through the tasks and shell scripts that it calls, down to the programs that do the work.
import { CALLERS } from './calls';
import { isChecker, REACHES_OUT } from './tools';
import type { Folder } from './tree';
import type { Step, Task } from './types';
import { commandsIn } from './words';

const MOST_VISITS = 600;
const LONGEST_LINE = 1000;

/** Words that come before a command's program. */
const LEAD_IN =
  /^(?:[\w-]+=.*|if|then|else|elif|do|while|!|\{|time|exec|env|cross-env|npx|bunx|uvx|sudo|xargs|-.*|\$\{?\w*\}?)$/s;
/** Commands that do no checking, and whose arguments may name a program without running it. */
const INERT =
  /^(?:(?:echo|printf|exit|true|false|:|set|export|fi|done|for|case|esac|\}|\[\[?|test|which|command|type|hash|rm|rimraf|mkdir|cp|mv|cat|grep|touch|curl)|(?:pip3?|go|cargo|npm|pnpm|yarn|bun|brew|gem|pipx|uv pip|uv tool|rustup component) (?:install|add|get|i|ci))(?: |$)/;
const SHELL_SCRIPT = /^#!.*\b(?:ba|z|da)?sh\b/;
const TAKES_SCRIPTS = /^(?:concurrently|conc|(?:ba)?sh|cross-env-shell|nix-shell)$/;
const LAUNCHER =
  /^(?:(?:pnpm|yarn|bun)(?: -\S+)*(?: (?:exec|dlx|x|run))?|npm exec|(?:uv|poetry|pdm|pipenv) run|bundle exec|python3? -m|(?:dotenv|env-cmd) .*? --) /;

/** `${PREFIX}ruff`, `node_modules/.bin/jest` and `example.com/cmd/staticcheck@latest` each name a program. */
const programOf = (word: string): string =>
  word
    .replace(/^\$\{\w+\}/, '')
    .replace(/(?<=.)@[\w.^-]+$/, '')
    .replace(/^.*\//, '')
    .replace(/\.[cm]?js$/, '');

const namesProgram = (word: string): boolean => !word.includes('/') || /bin\/|@/.test(word);

/** Wrappers are too many to list, so the program is the first well-known one among the words, else the first word. */
function lineOf(words: string[]): string {
  const lineFrom = (at: number): string =>
    [programOf(words[at] ?? ''), ...words.slice(at + 1)].join(' ').slice(0, LONGEST_LINE);
  const known = words.findIndex((word, i) => {
    const program = programOf(word);
    const isRuntime = ['node', 'tsx', 'bun'].includes(program) && !words.includes('--test') && words[i + 1] !== 'test';
    return (i === 0 || namesProgram(word)) && isChecker(program) && !isRuntime;
  });
  return known < 0 ? lineFrom(0).replace(LAUNCHER, '') : lineFrom(known);
}

export interface Trace {
  steps: Step[];
  called: Task[];
  /** Its commands that check nothing, such as `echo`. */
  asides: string[];
  /** It runs a container, or works on an account or another machine. */
  reachesOut?: boolean;
}

export function traceTask(task: Task, start: Folder): Trace {
  const trace: Trace = { steps: [], called: [], asides: [] };
  const visited = new Set<string>();
  let openScripts = 0;

  function follow(script: string, from: Folder, extra: string[] = []): void {
    const id = [from.path, script, ...extra].join('\0');
    if (visited.has(id) || visited.size > MOST_VISITS) return;
    visited.add(id);
    const commands = commandsIn(script);
    commands.findLast(([word]) => word !== ')')?.push(...extra);
    const outer: Folder[] = [];
    let folder = from;
    for (const command of commands) {
      const at = command.findIndex((word) => !LEAD_IN.test(word));
      const words = at < 0 ? [] : command.slice(at);
      trace.reachesOut ||= command.slice(0, at).includes('sudo');
      if (words[0] === '(') outer.push(folder);
      else if (words[0] === ')') folder = outer.pop() ?? folder;
      else if (words[0] === 'cd') folder = words[1]?.includes('$') ? folder : folder.at(words[1] ?? '.');
      else if (INERT.test(words.join(' '))) trace.asides.push(words.join(' '));
      else if (words.length > 0) run(words, folder);
    }
  }

  function run(words: string[], folder: Folder): void {
    const [head = '', ...args] = words;
    trace.reachesOut ||= REACHES_OUT.test(words.join(' '));
    const file = /^(?:ba)?sh$/.test(head) ? (args.find((word) => !word.startsWith('-')) ?? '') : head;
    const text = /\/|\.sh$/.test(file) && !/(?:gradlew|mvnw)$|node_modules/.test(file) ? folder.text(file) : '';
    if (text && (file.endsWith('.sh') || SHELL_SCRIPT.test(text))) {
      openScripts++;
      follow(text, folder);
      openScripts--;
      return;
    }
    if (TAKES_SCRIPTS.test(head) && !file.endsWith('.sh')) {
      for (const script of args)
        if (/[ :]/.test(script)) follow(script.replace(/^(?:npm|pnpm|yarn|bun):/, 'npm run '), folder);
      return;
    }
    const at = words.findIndex((word) => CALLERS.has(word));
    const calls = CALLERS.get(words[at] ?? '')?.(words.slice(at + 1), folder) ?? [];
    for (const call of calls) {
      trace.called.push(call.task);
      follow(call.task.body, call.folder, call.extra);
    }
    // Make takes a name that is no target to be a file.
    if (calls.length === 0 && (head !== 'make' || args.some((word) => word.startsWith('-'))))
      trace.steps.push({ line: lineOf(words), folder, inScript: openScripts > 0 });
  }

  follow(task.body, start);
  return trace;
}

const INSTALLS = /^(?!echo |printf ).*\b(?:install|add|get|ci|i)(?: |$)|^curl /;

/** Whether it installs something, or needs a container, an account or another machine. */
export const needsOutside = ({ reachesOut = false, asides }: Trace): boolean =>
  asides.some((line) => INSTALLS.test(line)) || reachesOut;
