import { badInput, messageOf } from './errors';
import { readText } from './text';

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** JSON, JSON with comments, or YAML. The slower parsers load only when plain JSON fails. */
export async function parseData(text: string, name: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    const plain = text.replace(/[\u00a0\u202f]/g, ' ');
    const { parse } = await import('jsonc-parser');
    const errors: Parameters<typeof parse>[1] = [];
    const value: unknown = parse(plain, errors, { allowTrailingComma: true });
    return errors.length === 0 ? value : parseYaml(plain, name);
  }
}

async function parseYaml(text: string, name: string): Promise<unknown> {
  const { parse } = await import('./yaml');
  try {
    return parse(text, { logLevel: 'error' });
  } catch (error) {
    throw badInput(`${name} is neither JSON nor YAML: ${messageOf(error).split('\n')[0]?.replace(/:$/, '')}.`);
  }
}

/** What `--file` names: a JSON or YAML file, or `-` for standard input. */
export const readData = (file: string): Promise<unknown> =>
  parseData(readText(file), file === '-' ? 'Standard input' : file);
