import type { Nodes } from 'mdast';
import { parseMarkdown } from '../../system/markdown/parse';
import { applyEdits, type Edit, endOfLine } from '../edits';
import { plain, spanOf } from '../fields';

export const CODE = '[A-Za-z]{1,5}[-_]?\\d{1,5}(?:\\.\\d{1,4}){0,6}';

const CODES = `${CODE}(?:(?:, ?| and | ?[&/] ?)${CODE}){0,20}`;
const SUBJECT = new RegExp(`^[[(]?(${CODES})(?![\\w-])|[[(](${CODES})[\\])]\\.?$`);
const BOX = /^((?:[-*+]|\d+[.)])\s+\[)[ xX]\]/;

function boxEdits(
  text: string,
  node: Nodes,
  isComplete: (code: string) => boolean | undefined,
): (Edit & { words: string })[] {
  const inner = 'children' in node ? node.children.flatMap((child) => boxEdits(text, child, isComplete)) : [];
  if (node.type !== 'listItem' || typeof node.checked !== 'boolean') return inner;
  const { start } = spanOf(node);
  const line = text.slice(start, endOfLine(text, start));
  const [box = '', opening = ''] = BOX.exec(line) ?? [];
  const words = plain(line.slice(box.length));
  const [, leading, trailing] = SUBJECT.exec(words) ?? [];
  const states = ((leading ?? trailing)?.match(new RegExp(CODE, 'g')) ?? []).map(isComplete);
  const done = states.every(Boolean);
  if (!box || states.length === 0 || states.includes(undefined) || done === node.checked) return inner;
  return [{ start: start + opening.length, end: start + opening.length + 1, text: done ? 'x' : ' ', words }, ...inner];
}

/** A box follows the codes that begin its line, or end it in brackets. One that only mentions a code is left. */
export function withBoxesInStep(
  text: string,
  isComplete: (code: string) => boolean | undefined,
): { text: string; unticked: string[] } {
  const edits = parseMarkdown(text).flatMap((node) => boxEdits(text, node, isComplete));
  return {
    text: applyEdits(text, edits),
    unticked: edits.flatMap(({ text: mark, words }) => (mark === ' ' ? words : [])),
  };
}
