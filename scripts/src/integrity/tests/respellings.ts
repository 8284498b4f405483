// Ways of writing one value that formatters and upgrade tools swap for each other.
import { isName, show } from '../source/groups';
import { closingOf, itemsOf } from './literals';

/** Matched against tokens joined by spaces. */
const SYNONYMS: [RegExp, string][] = [
  [/\b(?:context \. (?:Background|TODO)|(?:t|b|tb) \. Context) \( \)/g, 'context'],
  [/\binterface \{ \}/g, 'any'],
  [/\b(?:ioutil|io|os) \. (?=ReadAll|ReadFile|ReadDir|Discard|NopCloser)/g, ''],
  [/\b(?:self|static|this) \. /g, 'this . '],
  [/":(\w+)" => /g, '$1 : '],
  [/\b(?:list|tuple) \( \)|\bnew \[ \] \{ \}/g, '[ ]'],
  [/\b(proc|lambda) \{ \w+ = /g, '$1 { '],
  [/\b(?:Integer|Long|Float|Double) \. valueOf \( ([^()"]+) \)/g, '$1'],
  [/(?<=^|[(,] )\( [A-Z]\w* \) (?=[\w"])/g, ''],
  [/\b(?:Arrays \. asList|List \. of|Collections \. (?:singletonList|emptyList))\b/g, 'List . of'],
  [/^\[ (\w+) for \1 in (?!.* (?:if|for) )(.+) \]$/, 'list ( $2 )'],
  [/\bdict \( \)/g, '{ }'],
];

const isString = (token = ''): boolean => token.startsWith('"');
const hole = (value: string[] = []): string => `{${show(value).replaceAll('"', "'")}}`;

/** `"{0} {b}".format(a, b=c)` as `"{a} {c}"`. */
function formatted(template: string, values: string[][]): string {
  let next = 0;
  return template.replace(/\{(\w*)([!:][^{}]*)?\}/g, (_, key: string, specifier = '') => {
    const named = values.find(([name, equals]) => name === key && equals === '=')?.slice(2);
    return hole(named ?? values[key ? Number(key) : next++]).replace(/\}$/, () => `${specifier}}`);
  });
}

function percented(template: string, values: string[][]): string {
  let next = 0;
  return template.replace(/%([sdr])/g, (_, letter) =>
    hole(values[next++]).replace(/\}$/, letter === 'r' ? '!r}' : '}'),
  );
}

/** Where a dotted name that begins at `from` ends, or `from` if it is none or is called or indexed. */
function endOfName(tokens: string[], from: number): number {
  let end = from;
  while (isName(tokens[end] ?? '') && tokens[end + 1] === '.') end += 2;
  return isName(tokens[end] ?? '') && !/^[([*/%]$/.test(tokens[end + 1] ?? '') ? end + 1 : from;
}

/** The string at `at` with what follows it written into it, and where that ends. */
function filledIn(text: string, tokens: string[], at: number): [string, number] | undefined {
  const [operator, next] = [tokens[at], tokens[at + 1]];
  const open = operator === '%' ? at + 1 : operator === '.' && next === 'format' ? at + 2 : -1;
  const close = tokens[open] === '(' ? closingOf(tokens, open) + 1 : -1;
  const values = close > 0 ? itemsOf(tokens.slice(open, close)) : undefined;
  if (values) return [(operator === '%' ? percented : formatted)(text, values), close];
  if (operator === '+' && isString(next)) return [text.slice(0, -1) + next?.slice(1), at + 2];
  const end = endOfName(tokens, at + 1);
  const name = tokens.slice(at + 1, end);
  if (name.length === 0) return undefined;
  if (operator === '%') return [percented(text, [name]), end];
  return operator === '+' ? [`${text.slice(0, -1)}${hole(name)}"`, end] : undefined;
}

/** `(await load()).name`, whose `await` has gone already, needs no brackets. */
function withoutAwaitBrackets(tokens: string[]): string[] {
  const end = tokens[0] === '(' ? closingOf(tokens, 0) : 0;
  const isCall =
    tokens[end - 1] === ')' &&
    tokens[endOfCallee(tokens)] === '(' &&
    closingOf(tokens, endOfCallee(tokens)) === end - 1;
  return isCall ? [...tokens.slice(1, end), ...tokens.slice(end + 1)] : tokens;
}

const endOfCallee = (tokens: string[]): number =>
  tokens.findIndex((token, i) => i > 0 && token !== '.' && !isName(token));

/** For comparing only: strings that are built from parts become one with holes, and synonyms get one spelling. */
export function respelt(written: string[]): string {
  const tokens = withoutAwaitBrackets(written);
  const leading = endOfName(tokens, 0);
  const startsWithName = leading > 0 && tokens[leading] === '+' && isString(tokens[leading + 1]);
  const given = startsWithName ? ['""', '+', ...tokens] : tokens;
  const spelt: string[] = [];
  for (let at = 0; at < given.length; ) {
    let text = given[at++] ?? '';
    if (isString(text)) {
      text = text.replace(/[$#](?=\{)/g, '');
      for (let more = filledIn(text, given, at); more; more = filledIn(text, given, at)) [text, at] = more;
    }
    spelt.push(text);
  }
  return SYNONYMS.reduce((text, [pattern, spelling]) => text.replace(pattern, spelling), spelt.join(' '));
}
