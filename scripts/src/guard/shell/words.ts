// What a word of the command line becomes, as far as that can be told without running anything.
import os from 'node:os';
import type { ParameterExpansionPart, ParsedScript, Word, WordPart } from 'unbash';
import { fieldsOf, setOf, UNKNOWN } from './call';

export interface Expander {
  variable(name: string): string | undefined;
  /** Notes the calls in a substitution, and returns what it would print. */
  substitute(script: ParsedScript | undefined): string;
}

const MAX_FIELDS = 256;
const MAX_LENGTH = 1 << 20;
const TEMP_VARIABLES = setOf('TMPDIR TMP TEMP RUNNER_TEMP');
const SHELL_NUMBERS = setOf('$ ! ? # RANDOM BASHPID PPID UID SECONDS');
const WHOLE_LIST = /^"\$(@|\{@\}|\{\w+\[@\]\})"$/;
const HOME_PREFIX = /^~[\w.-]*(?=\/|$)/;

/** A variable that the command line did not set. The host's shell has much the same environment as its hooks. */
export function inheritedVariable(name: string): string | undefined {
  if (name === 'HOME') return os.homedir();
  if (TEMP_VARIABLES.has(name)) return os.tmpdir();
  return SHELL_NUMBERS.has(name) ? UNKNOWN : process.env[name];
}

function parameter({ parameter: name, operation, prefix }: ParameterExpansionPart, shell: Expander): string {
  const value = shell.variable(name);
  if (prefix) return UNKNOWN;
  if (!operation) return value ?? '';
  if (operation.type === 'Remove' && operation.operand.value === '/') return value ?? '';
  if (operation.type === 'Remove' && operation.operator === '%' && operation.operand.value === '/*') {
    return `${value}/..`;
  }
  if (operation.type !== 'Default') return `${value ?? ''}${UNKNOWN}`;
  const operand = expandText(operation.operand, shell);
  if (operation.operator.endsWith('+')) return value ? operand : '';
  // With `?` an unset variable ends the command, so the word is never a path from the root.
  return value || (operation.operator.endsWith('?') ? name : operand);
}

function partText(part: WordPart, shell: Expander): string {
  switch (part.type) {
    case 'DoubleQuoted':
    case 'LocaleString':
      return partsText(part.parts, shell);
    case 'SimpleExpansion':
      return shell.variable(part.text.slice(1)) ?? '';
    case 'ParameterExpansion':
      return parameter(part, shell);
    case 'CommandExpansion':
      return shell.substitute(part.script).trimEnd();
    case 'ProcessSubstitution':
      return shell.substitute(part.script);
    case 'ArithmeticExpansion':
      return UNKNOWN;
    case 'BraceExpansion':
    case 'ExtendedGlob':
      return part.parts ? partsText(part.parts, shell) : part.text;
    default:
      return part.value;
  }
}

export function partsText(parts: readonly WordPart[], shell: Expander): string {
  const text = parts.map((part) => partText(part, shell)).join('');
  if (text.length > MAX_LENGTH) throw new RangeError('The word is too long.');
  return text;
}

function withHome(word: Word, text: string, shell: Expander): string {
  const home = (prefix: string): string => `${shell.variable('HOME')}${prefix === '~' ? '' : `/../${prefix.slice(1)}`}`;
  return word.text.startsWith('~') ? text.replace(HOME_PREFIX, home) : text;
}

/** The word as one string, as in an assignment. */
export const expandText = (word: Word, shell: Expander): string =>
  withHome(word, word.parts ? partsText(word.parts, shell) : word.value, shell);

/** The word as arguments: braces multiply it, and an unquoted expansion splits it. Globs stay as they are written. */
export function expandFields(word: Word, shell: Expander): string[] {
  if (!word.parts) return [expandText(word, shell)];
  if (WHOLE_LIST.test(word.text)) return expandText(word, shell).split('\n').filter(Boolean);
  let variants: string[][] = [['']];
  for (const part of word.parts) {
    const text = partText(part, shell);
    const splits = ['SimpleExpansion', 'ParameterExpansion', 'CommandExpansion'].includes(part.type);
    const choices = part.type === 'BraceExpansion' ? text.replace(/^\{|\}$/g, '').split(',') : [text];
    variants = variants
      .flatMap((fields) =>
        choices.slice(0, MAX_FIELDS).map((choice) => {
          const [first = '', ...rest] = splits ? fieldsOf(choice) : [choice];
          return [...fields.slice(0, -1), `${fields.at(-1)}${first}`, ...rest];
        }),
      )
      .slice(0, MAX_FIELDS);
  }
  const isQuoted = word.parts.some(({ type }) => type.endsWith('Quoted'));
  return variants.flatMap((fields) => fields.filter((field) => isQuoted || field).map((f) => withHome(word, f, shell)));
}
