import { isRecord, parseData } from '../../system/data';

export const recordOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});

export const listOf = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];

const INI_SECTION = /^\[(.+)\]$/;
const INI_ENTRY = /^([\w.-]+)\s*[=:](.*)/;

/** Every value is a list of its lines. */
function parseIni(text: string): Record<string, Record<string, string[]>> {
  const sections = new Map<string, Map<string, string[]>>();
  let section = new Map<string, string[]>();
  let lines: string[] = [];
  for (const line of text.split('\n').filter((candidate) => !/^[#;]|^$/.test(candidate.trim()))) {
    const name = INI_SECTION.exec(line.trimEnd())?.[1];
    const [, key, value = line] = INI_ENTRY.exec(line) ?? [];
    if (name) {
      section = new Map();
      sections.set(name, section);
      continue;
    }
    if (key) {
      lines = [];
      section.set(key, lines);
    }
    if (value.trim()) lines.push(value.trim());
  }
  return Object.fromEntries([...sections].map(([name, entries]) => [name, Object.fromEntries(entries)]));
}

/** JSON, YAML, TOML or INI. A file that does not parse configures nothing, so it reads as empty. */
export async function parseDocument(file: string, text: string): Promise<Record<string, unknown>> {
  try {
    if (/(?:\.(?:ini|cfg)|\.coveragerc|\.flake8)$/.test(file)) return parseIni(text);
    return recordOf(file.endsWith('.toml') ? (await import('smol-toml')).parse(text) : await parseData(text, file));
  } catch {
    return {};
  }
}

/** The line of the first of these texts that the file has. */
export function lineOf(text: string, ...wanted: string[]): number {
  const at = wanted.map((part) => (part ? text.indexOf(part) : -1)).find((index) => index >= 0) ?? 0;
  return text.slice(0, at).split('\n').length;
}
