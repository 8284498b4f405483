// Splits a script into simple commands. Recipes mix shell with Make's and just's own syntax, which a shell parser
// rejects, so this only finds words and the marks between commands.

const TOKEN = /(?:[^\s;&|()`"'#\\]|\\.|"(?:[^"\\]|\\.){0,2000}"|'[^']{0,2000}'|(?<=\S)#|(?<=>)&)+|#.*|[;&|()`\n]/g;
const QUOTED = /"((?:[^"\\]|\\.)*)"|'([^']*)'/g;
const SEPARATOR = /^[;&|()`\n]$/;
const LONGEST_SCRIPT = 20_000;

/** Each command's words, unquoted. A subshell's brackets come as commands of their own. */
export function commandsIn(script: string): string[][] {
  const commands: string[][] = [[]];
  for (const [token] of script.slice(0, LONGEST_SCRIPT).replaceAll('\\\n', ' ').matchAll(TOKEN)) {
    if (token === '(' || token === ')') commands.push([token], []);
    else if (SEPARATOR.test(token)) commands.push([]);
    else if (!token.startsWith('#'))
      commands.at(-1)?.push(token.replace(QUOTED, (_, double, single) => double?.replaceAll('\\"', '"') ?? single));
  }
  return commands.filter((words) => words.length > 0);
}

/** The values given to any of `flags`, and the words that are left. */
export function takeOptions(words: string[], flags: string[]): { values: string[]; rest: string[] } {
  const values: string[] = [];
  const rest: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const word = words[i] ?? '';
    const [flag = '', value] = word.split(/=(.*)/);
    if (flags.includes(flag)) values.push(value ?? words[++i] ?? '');
    else rest.push(word);
  }
  return { values, rest };
}

export const isPositional = (word: string): boolean => !word.startsWith('-') && !word.includes('=');
