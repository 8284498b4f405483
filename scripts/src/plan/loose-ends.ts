// What a plan takes for granted or leaves blank, for the readiness score.
import { fileNamed } from './batch';
import { codeSpans, type Entry, inherit } from './entries';
import { parseNumbered } from './numbering';
import type { Plan } from './types';

const PLACEHOLDER = /\b(?:TBD|TBC|FIXME)\b|\bTODO:|\?\?\?|NEEDS CLARIFICATION|\{\{\w+\}\}|(?:^|: )[Uu]nknown(?:\.?$|:)/;
const CREATES =
  /^(?:files to )?create\b|\bCREATE\b|\bNEW\b|\((?:new|create)\b|\| (?:create|new)\b|^(?:add|new|write|test)\b/i;
const ASSUMES =
  /^(?:(?:files|patterns) to )?(?:modify|update|edit|mirror|delete)\b|\((?:modify|update)\)|\| (?:modify|update)\b/i;
const LAST_LINE = /:(?:[\d,-]*[,-])?(\d+)$/;

export const isPlaceholder = (text: string): boolean => PLACEHOLDER.test(text.replace(/`(?!TBD`)[^`]*`/g, ''));

type Use = 'creates' | 'assumes' | undefined;

function useOf({ text }: Entry, outer: Use): Use {
  const words = (parseNumbered(text)?.title ?? text).replace(/`[^`]*`/g, '');
  return ASSUMES.test(words) ? 'assumes' : CREATES.test(words) ? 'creates' : outer;
}

/** `parts` are runs of entries: the text outside the batches, and each unfinished batch. */
export function looseEndsOf(parts: Entry[][]): Pick<Plan, 'citations' | 'placeholders'> {
  const created = new Set<string>();
  const cited = new Map<string, Plan['citations'][number]>();
  const placeholders: Plan['placeholders'] = [];
  for (const part of parts) {
    const entries = part.filter(({ type, rank }) => type !== 'code' && rank > 1);
    const uses = inherit<Use>(entries, undefined, useOf);
    for (const [i, entry] of entries.entries()) {
      if (isPlaceholder(entry.text)) placeholders.push({ file: entry.file, line: entry.line, text: entry.text });
      for (const [position, span] of codeSpans(entry.text).entries()) {
        const file = fileNamed(span)?.replace(/^\.\//, '');
        const line = LAST_LINE.exec(file ? span : '')?.[1];
        if (!file) continue;
        // Only the first file of a line is surely the one that its verb is about.
        if (line || (uses[i] === 'assumes' && position === 0))
          cited.set(span, { file, line: line ? Number(line) : undefined });
        else if (uses[i] === 'creates') created.add(file);
      }
    }
  }
  return { citations: [...cited.values()].filter(({ file }) => !created.has(file)), placeholders };
}
