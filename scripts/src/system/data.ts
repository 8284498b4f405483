import { badInput, messageOf } from './errors';
import { readText } from './text';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const FENCED = /^(`{3,})[a-z]{0,10}\n(.*)\n\1$/is;

const MAX_DEPTH = 100;

const tooDeep = (name: string): Error => badInput(`${name} is nested more than ${MAX_DEPTH} levels deep.`);

/** Level by level, so that the walk needs no stack. A YAML alias that holds itself has no end, and is too deep too. */
export function requireShallow<T>(value: T, name: string): T {
  let level = new Set<unknown>([value]);
  for (let depth = 0; level.size > 0; depth++) {
    const containers = [...level].filter((item) => typeof item === 'object' && item !== null);
    if (depth === MAX_DEPTH && containers.length > 0) throw tooDeep(name);
    level = new Set(containers.flatMap((container) => Object.values(container)));
  }
  return value;
}

/** JSON, JSON with comments, or YAML, bare or in a code fence. The slower parsers load only when plain JSON fails. */
export async function parseData(text: string, name: string): Promise<unknown> {
  const plain = (FENCED.exec(text.trim())?.[2] ?? text).replace(/[\u00a0\u202f]/g, ' ');
  let value: unknown;
  try {
    value = JSON.parse(plain);
  } catch {
    // The deepest input ends these parsers before there is a value to measure.
    value = await parseLoosely(plain, name).catch((error: unknown) => {
      throw error instanceof RangeError ? tooDeep(name) : error;
    });
  }
  return requireShallow(value, name);
}

async function parseLoosely(text: string, name: string): Promise<unknown> {
  const { parse } = await import('jsonc-parser');
  const errors: Parameters<typeof parse>[1] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  return errors.length === 0 ? value : readYaml(text, name);
}

async function readYaml(text: string, name: string): Promise<unknown> {
  const { parseYaml } = await import('./data-yaml');
  try {
    return parseYaml(text, MAX_DEPTH);
  } catch (error) {
    if (error instanceof RangeError) throw error;
    throw badInput(`${name} is neither JSON nor YAML: ${messageOf(error).split('\n')[0]?.replace(/:$/, '')}.`);
  }
}

/** A JSON or YAML file, or `-` for standard input. */
export const readData = (file: string): Promise<unknown> =>
  parseData(readText(file), file === '-' ? 'Standard input' : file);

/** Our formats nest three deep, and nothing below that is read. */
function tidied(value: unknown, depth = 3): unknown {
  if (depth === 0) return value;
  if (Array.isArray(value)) return value.map((item) => tidied(item, depth - 1));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value)
      .filter(([, inner]) => inner !== null)
      .map(([key, inner]) => [key.trim().toLowerCase(), tidied(inner, depth - 1)]),
  );
}

/** What `--file` names, with its keys in any letter case. A null is a key left out. */
export const readInput = async (file: string): Promise<unknown> => tidied(await readData(file));
