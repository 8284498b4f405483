// How each language spells a fault. Compiled ones keep the old text in a dead branch, so that every name is still used.
import type { Language, SyntaxNode } from '../../syntax';
import { hasBlock, statementsOf } from './shapes';

/** A stretch of a file, and what to put there. A later text is tried only if the earlier does not compile. */
export interface Edit {
  start: number;
  end: number;
  texts: string[];
}

interface Dialect {
  /** Makes a function return at once. */
  empty(fn: SyntaxNode): Edit | undefined;
  drop(statement: string): string;
  negate(condition: string): string;
  force(condition: string, value: boolean): string;
  /** A last line that fails whatever loads the file. Without it, the file is made not to compile. */
  canary?: string;
}

export const replace = ({ startIndex: start, endIndex: end }: SyntaxNode, ...texts: string[]): Edit => ({
  start,
  end,
  texts,
});

function beforeFirst(fn: SyntaxNode, ...texts: string[]): Edit | undefined {
  const start = statementsOf(fn).find(({ text }) => !/^(?:super|this)\s*\(/.test(text))?.startIndex;
  return start === undefined ? undefined : { start, end: start, texts };
}

const bodyOf = (fn: SyntaxNode): SyntaxNode => fn.childForFieldName('body') ?? fn;
const typeOf = (fn: SyntaxNode, field: string): string => fn.childForFieldName(field)?.text ?? 'void';

const braces = {
  drop: (statement: string): string => `{ if (false) { ${statement} } }`,
  negate: (condition: string): string => `!(${condition})`,
  force: (condition: string, value: boolean): string => `(${value} ${value ? '||' : '&&'} (${condition}))`,
};

const script = (nothing: string): Dialect => ({
  ...braces,
  empty: (fn) => (hasBlock(fn) ? beforeFirst(fn, `return ${nothing}; `) : replace(bodyOf(fn), `(${nothing})`)),
  drop: () => '{}',
  canary: ';throw new Error("canary");',
});

const python: Dialect = {
  empty(fn) {
    const [first] = statementsOf(fn);
    const { text } = fn.source;
    const margin = first && text.slice(text.lastIndexOf('\n', first.startIndex - 1) + 1, first.startIndex);
    return beforeFirst(fn, margin?.trim() === '' ? `return\n${margin}` : 'return; ');
  },
  drop: () => 'pass',
  negate: (condition) => `not (${condition})`,
  force: (_, value) => (value ? 'True' : 'False'),
  canary: 'raise SystemError("canary")',
};

function goResults(fn: SyntaxNode): string[] {
  const result = fn.childForFieldName('result');
  if (result?.type !== 'parameter_list') return result ? [result.text] : [];
  return result.namedChildren.flatMap((each) => {
    const names = each.children.filter(({ field }) => field === 'name');
    return Array<string>(names.length || 1).fill(typeOf(each, 'type'));
  });
}

const go: Dialect = {
  ...braces,
  empty(fn) {
    const zeros = goResults(fn).map((type) => `*new(${type})`);
    return beforeFirst(fn, `if true { return ${zeros.join(', ')} }\n`);
  },
  drop: (statement) => `if false { ${statement} }`,
};

const rust: Dialect = {
  ...go,
  empty(fn) {
    const isResult = /^[\w:]*Result\b/.test(typeOf(fn, 'return_type'));
    const zero = isResult ? 'Ok(Default::default())' : 'Default::default()';
    return beforeFirst(fn, `if true { return ${zero}; } `, 'if true { panic!(); } ');
  },
};

const zeroOf = (zeros: [RegExp, string][], type: string): string =>
  zeros.find(([pattern]) => pattern.test(type))?.[1] ?? 'null';

const ZEROS: [RegExp, string][] = [
  [/^void$/, ''],
  [/^bool(?:ean)?$/, 'false'],
  [/^(?:int|long|short|byte|char|float|double)$/, '0'],
  [/^string$/, "''"],
  [/^(?:array|iterable)$/, '[]'],
];

const java: Dialect = {
  ...braces,
  empty: (fn) => beforeFirst(fn, `if (true) return ${zeroOf(ZEROS, typeOf(fn, 'type'))}; `),
};

const cSharp: Dialect = {
  ...braces,
  empty(fn) {
    if (!hasBlock(fn)) return replace(bodyOf(fn), '=> default', '=> _ = 0');
    const returns = ['return default;', 'return;', 'yield break;'].map((text) => `if (true) ${text} `);
    return beforeFirst(fn, ...returns.slice(typeOf(fn, 'returns') === 'void' ? 1 : 0));
  },
};

const php: Dialect = {
  ...braces,
  empty: (fn) =>
    hasBlock(fn)
      ? beforeFirst(fn, `return ${zeroOf(ZEROS, typeOf(fn, 'return_type'))}; `)
      : replace(bodyOf(fn), 'null'),
};

const ruby: Dialect = {
  ...braces,
  empty: (fn) => (hasBlock(fn) ? beforeFirst(fn, 'return nil; ') : replace(bodyOf(fn), 'nil')),
  drop: () => 'nil',
  canary: 'raise "canary"',
};

export const DIALECTS: Record<Language, Dialect> = {
  javascript: script('undefined'),
  typescript: script('undefined as any'),
  tsx: script('undefined as any'),
  python,
  go,
  rust,
  java,
  ruby,
  'c-sharp': cSharp,
  php,
};

/** A type error is no test's doing, so TypeScript is told to pass a changed file by. */
export function unchecked(language: Language | undefined, text: string): string {
  if (language !== 'typescript' && language !== 'tsx') return text;
  return text.replace(/^(?:#!.*\n)?/, '$&// @ts-nocheck\n');
}
