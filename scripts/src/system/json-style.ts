export interface JsonStyle {
  indent: string;
  /** The columns that one indent counts for. */
  columns: number;
  width: number;
  eol: string;
}

export const PLAIN_JSON: JsonStyle = { indent: '  ', columns: 2, width: 80, eol: '\n' };

// East Asian and pictographic characters take two columns, and combining marks none.
const WIDE = /[\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu;
const widthOf = (text: string): number => [...text.replace(WIDE, '..').replace(/[\u0300-\u036f]/g, '')].length;

function fillLines(items: string[], room: number): string[] {
  const lines: string[] = [];
  for (const [i, item] of items.entries()) {
    const joined = `${lines.at(-1)}, ${item}`;
    if (i > 0 && joined.length + (i < items.length - 1 ? 1 : 0) <= room) lines[lines.length - 1] = joined;
    else lines.push(item);
  }
  return lines;
}

/** JSON laid out as Prettier and Biome would leave it, so that the file passes a project's format check. */
export function formatJson(data: unknown, { indent, columns, width, eol }: JsonStyle = PLAIN_JSON): string {
  const print = (value: unknown, depth: number, used: number): string => {
    if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
    const pad = indent.repeat(depth + 1);
    const block = (open: string, lines: string[], close: string): string =>
      lines.length === 0 ? open + close : `${open}\n${pad}${lines.join(`,\n${pad}`)}\n${indent.repeat(depth)}${close}`;
    if (!Array.isArray(value)) {
      const entries = Object.entries(value).filter(([, item]) => item !== undefined);
      const lines = entries.map(([key, item], i) => {
        const head = `${JSON.stringify(key)}: `;
        return head + print(item, depth + 1, widthOf(head) + (i < entries.length - 1 ? 1 : 0));
      });
      return block('{', lines, '}');
    }
    const items = value.map((item) => print(item, depth + 1, 1));
    const flat = `[${items.join(', ')}]`;
    if (!flat.includes('\n') && flat.length < 4 * width && columns * depth + used + widthOf(flat) <= width) return flat;
    const numbers = value.every((item) => typeof item === 'number');
    return block('[', numbers ? fillLines(items, width - columns * (depth + 1)) : items, ']');
  };
  return `${print(data, 0, 0)}\n`.replaceAll('\n', eol);
}
