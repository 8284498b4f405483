// A one-line program is the usual second try at something refused. Its plainest calls are read as commands.
import { shellWord } from '../../system/strings';
import { type Call, setOf } from './call';

export const INTERPRETERS = setOf('node nodejs bun deno tsx python python2 python3 ruby perl php');

const STRING = /"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[\s\S]|[^`\\])*`/g;
// In these, @N is the Nth string of the program.
const NAMED_STRING = /\b(\w{1,40}) ?= ?(?:[\w.]{1,40}\()?(@\d+)/g;
const RUNS =
  /\b(?:exec|execSync|execFileSync|spawnSync|spawn|system|run|call|check_call|check_output|Popen)\(((?:[\s,[\]]*@\d+)+)/g;
const DELETES = /\b(?:rmtree|rmSync|rm_rf|rm)\(\s*(?:[\w.]{1,40}\()?(@\d+|\w+)/g;
const WRITES = /\b(?:writeFile|appendFile|unlink|remove|write)(?:Sync)?\(\s*(@\d+|\w+)/g;
const PATH_WRITES = /(@\d+|\b\w{1,40})\)?\.(?:write_text|write_bytes|unlink)\(/g;
const OPENS = /\bopen\(\s*(@\d+|\w+),\s*(?:mode=)?(@\d+)/g;

/** Shell commands that do what the code in a call such as `node -e` or `python3 <<EOF` visibly does. */
export function commandsInCode({ args, input }: Call): string[] {
  const flag = args.findIndex((arg) => /^(-[a-z]?[cepr]|--eval|--print|eval)$/.test(arg));
  const strings: string[] = [];
  const code = (flag < 0 ? input : (args[flag + 1] ?? '')).replace(STRING, (text) => {
    const quote = /^("""|''')/.test(text) ? 3 : 1;
    return `@${strings.push(text.slice(quote, -quote)) - 1}`;
  });
  const named = new Map([...code.matchAll(NAMED_STRING)].map(([, name, string]) => [name, string]));
  const textOf = (token = ''): string => strings[Number((named.get(token) ?? token).split('@')[1])] ?? '';
  const quoted = (token?: string): string => (textOf(token).startsWith('~/') ? '~/x' : shellWord(textOf(token)));
  const runs = [...code.matchAll(RUNS)].map(([, list = '']) => {
    const words = (list.match(/@\d+/g) ?? []).map(textOf);
    return words.length === 1 ? words.join('') : words.map(shellWord).join(' ');
  });
  const opened = [...code.matchAll(OPENS)].filter(([, , mode]) => /[wa+]/.test(textOf(mode)));
  const written = [...code.matchAll(WRITES), ...code.matchAll(PATH_WRITES), ...opened];
  return [
    ...runs,
    ...[...code.matchAll(DELETES)].map(([, file]) => `rm -r -- ${quoted(file)}`),
    ...written.map(([, file]) => `tee -- ${quoted(file)}`),
  ];
}
