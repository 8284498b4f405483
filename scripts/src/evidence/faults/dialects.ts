// How each language spells a fault. Compiled ones keep the old text in a dead branch, so that every name is still used.
import type { Language, SyntaxNode } from '../../syntax';
import { hasBlock, statementsOf } from './shapes';

/** A stretch of a file, and what to put there. A later text is tried only if the earlier does not compile. */
export interface Edit {
  start: number;
  end: number;
  texts: string[];
}

export interface Dialect {
  /** Statements that make this function return nothing of use. */
  returns(fn: SyntaxNode): string[];
  /** The same for a body that is one expression. */
  nothing?: string[];
  /** What stands for a value that was not given, where one can. */
  absent?: string;
  crash: string;
  /** Puts one statement in another's place. */
  instead(statement: string, old: string): string;
  drop(old: string): string;
  negate(condition: string): string;
  force(condition: string, value: boolean): string;
  /** Whether a file runs as it is loaded, so that a last line can fail whatever loads it. */
  runsOnLoad?: true;
}

export const replace = ({ startIndex: start, endIndex: end }: SyntaxNode, ...texts: string[]): Edit => ({
  start,
  end,
  texts,
});

const typeOf = (fn: SyntaxNode, field: string): string => fn.childForFieldName(field)?.text ?? 'void';

const braces = {
  instead: (statement: string, old: string): string => `{ ${statement} ${old} }`,
  drop: (old: string): string => `{ if (false) { ${old} } }`,
  negate: (condition: string): string => `!(${condition})`,
  force: (condition: string, value: boolean): string => `(${value} ${value ? '||' : '&&'} (${condition}))`,
};

const interpreted = { ...braces, instead: (statement: string): string => statement, runsOnLoad: true } as const;

const script = (nothing: string): Dialect => ({
  ...interpreted,
  returns: () => [`return ${nothing};`],
  nothing: [`(${nothing})`],
  absent: 'undefined',
  crash: 'throw new Error("fault");',
  drop: () => '{}',
});

const python: Dialect = {
  ...interpreted,
  returns: () => ['return'],
  absent: 'None',
  crash: 'raise SystemError("fault")',
  drop: () => 'pass',
  negate: (condition) => `not (${condition})`,
  force: (_, value) => (value ? 'True' : 'False'),
};

const ruby: Dialect = {
  ...interpreted,
  returns: () => ['return nil'],
  nothing: ['nil'],
  absent: 'nil',
  crash: 'raise("fault")',
  drop: () => 'nil',
};

function goZeros(fn: SyntaxNode): string[] {
  const result = fn.childForFieldName('result');
  if (result?.type !== 'parameter_list') return result ? [`*new(${result.text})`] : [];
  return result.namedChildren.flatMap((each) => {
    const names = each.children.filter(({ field }) => field === 'name');
    return Array<string>(names.length || 1).fill(`*new(${typeOf(each, 'type')})`);
  });
}

const go: Dialect = {
  ...braces,
  returns: (fn) => [`if true { return ${goZeros(fn).join(', ')} }\n`],
  crash: 'if true { panic("fault") }\n',
  drop: (old) => `if false { ${old} }`,
};

const rust: Dialect = {
  ...go,
  returns(fn) {
    const zero = /^[\w:]*Result\b/.test(typeOf(fn, 'return_type')) ? 'Ok(Default::default())' : 'Default::default()';
    return [`if true { return ${zero}; }`, this.crash];
  },
  crash: 'if true { panic!(); }',
};

const ZEROS: [RegExp, string][] = [
  [/^void$/, ''],
  [/^bool(?:ean)?$/, 'false'],
  [/^(?:int|long|short|byte|char|float|double)$/, '0'],
  [/^string$/, "''"],
  [/^(?:array|iterable)$/, '[]'],
];
const zeroOf = (type: string): string => ZEROS.find(([pattern]) => pattern.test(type))?.[1] ?? 'null';

const java: Dialect = {
  ...braces,
  returns: (fn) => [`if (true) return ${zeroOf(typeOf(fn, 'type'))};`],
  crash: 'if (true) throw new Error("fault");',
};

const cSharp: Dialect = {
  ...braces,
  returns: (fn) =>
    ['return default;', 'return;', 'yield break;']
      .slice(typeOf(fn, 'returns') === 'void' ? 1 : 0)
      .map((text) => `if (true) ${text}`),
  nothing: ['=> default', '=> _ = 0'],
  crash: 'if (true) throw new System.Exception("fault");',
};

const php: Dialect = {
  ...braces,
  returns: (fn) => [`return ${zeroOf(typeOf(fn, 'return_type'))};`],
  crash: 'throw new \\Error("fault");',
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

/** Makes a function return at once. Its text stays, so a generator is still one and a doctest still runs. */
export function emptyBody(fn: SyntaxNode, dialect: Dialect): Edit | undefined {
  if (!hasBlock(fn)) return dialect.nothing && replace(fn.childForFieldName('body') ?? fn, ...dialect.nothing);
  const start = statementsOf(fn).find(({ text }) => !/^(?:super|this)\s*\(/.test(text))?.startIndex;
  if (start === undefined) return undefined;
  const margin = fn.source.text.slice(fn.source.text.lastIndexOf('\n', start - 1) + 1, start);
  const onOwnLine = margin.trim() === '' ? `\n${margin}` : undefined;
  const texts = dialect.returns(fn).map((text) => text + (onOwnLine ?? (/[;}\n]$/.test(text) ? ' ' : '; ')));
  return { start, end: start, texts };
}

/** A type error is no test's doing, so TypeScript is told to pass a changed file by. */
export function unchecked(language: Language | undefined, text: string): string {
  if (language !== 'typescript' && language !== 'tsx') return text;
  return text.replace(/^(?:#!.*\n)?/, '$&// @ts-nocheck\n');
}
