import type { ErrorObject } from 'ajv';
import { badInput } from './errors';

/** A validator that ajv compiled at build time. It fills in the schema's defaults. */
export type Validator<T> = ((data: unknown) => data is T) & { errors?: ErrorObject[] | null };

function describe({ instancePath, keyword, params, message }: ErrorObject): string {
  const where =
    instancePath
      .slice(1)
      .replace(/\/(\d+)/g, '[$1]')
      .replaceAll('/', '.') || 'the top level';
  if (keyword === 'enum') return `${where} must be one of ${params.allowedValues.join(', ')}`;
  if (keyword === 'additionalProperties') return `${where} has the unknown key "${params.additionalProperty}"`;
  if (keyword === 'required') return `${where} lacks "${params.missingProperty}"`;
  if (keyword === 'pattern' && params.pattern === '\\S') return `${where} must not be empty`;
  return `${where} ${message}`;
}

export function problemsOf(validate: Validator<unknown>): string {
  const errors = (validate.errors ?? []).filter(({ keyword }) => keyword !== 'anyOf');
  return [...new Set(errors.map(describe))].slice(0, 5).join('; ');
}

/** Respells, in place, each word from a fixed list that is only in another letter case. Says whether there was one. */
function respell(data: unknown, errors: ErrorObject[]): boolean {
  let changed = false;
  for (const { instancePath, params } of errors.filter(({ keyword }) => keyword === 'enum')) {
    const keys = instancePath.split('/').slice(1);
    const key = keys.pop() ?? '';
    type Holder = Record<string, unknown> | undefined;
    const holder = keys.reduce((outer, inner) => outer?.[inner] as Holder, data as Holder);
    const word = holder?.[key];
    if (!holder || typeof word !== 'string') continue;
    const right = params.allowedValues.find((one: unknown) => String(one).toLowerCase() === word.trim().toLowerCase());
    if (right === undefined) continue;
    holder[key] = right;
    changed = true;
  }
  return changed;
}

/** The data with its defaults, or bad input that names each wrong key. `example` shows a right one. */
export function validated<T>(validate: Validator<T>, data: unknown, name: string, example?: string): T {
  if (validate(data)) return data;
  if (respell(data, validate.errors ?? []) && validate(data)) return data;
  throw badInput(`${name} is not valid: ${problemsOf(validate)}.`, example && `For example: ${example}`);
}
