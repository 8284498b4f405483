// The commands that the project's instructions for agents give.
import type { Nodes } from 'mdast';
import { parseMarkdown } from '../../system/markdown/parse';
import type { Folder } from './tree';
import type { Mention } from './types';

const FILES = [
  'AGENTS.md',
  'CLAUDE.md',
  '.claude/CLAUDE.md',
  'GEMINI.md',
  '.github/copilot-instructions.md',
  '.kiro/steering/tech.md',
];
const LONGEST = 60_000;
const SHELL = /^(?:|(?:ba|z)?sh|shell|console|text)$/;
const FORBIDS = /\b(?:never|not|don't|avoid|instead of|no longer|deprecated)\b/i;
const SHIPPING = /deploy|publish|releas/i;

/** A span in a sentence that forbids something may be the thing forbidden. */
function scriptsIn(node: Nodes, text: string): string[] {
  if (node.type === 'inlineCode') return [node.value];
  if (node.type === 'code') return SHELL.test(node.lang ?? '') ? [node.value.replace(/^\$ /gm, '')] : [];
  const isProse = node.type === 'paragraph' || node.type === 'tableRow';
  if (isProse && FORBIDS.test(text.slice(node.position?.start.offset, node.position?.end.offset))) return [];
  return 'children' in node ? node.children.flatMap((child) => scriptsIn(child, text)) : [];
}

export function instructionMentions(top: Folder): Mention[] {
  return FILES.flatMap((file) => {
    const text = top.text(file).slice(0, LONGEST);
    let isShipping = false;
    return (text ? parseMarkdown(text) : []).flatMap((node) => {
      if (node.type === 'heading')
        isShipping = SHIPPING.test(text.slice(node.position?.start.offset, node.position?.end.offset));
      return isShipping
        ? []
        : scriptsIn(node, text).map((script) => ({ script, folder: '.', source: top.pathOf(file) }));
    });
  });
}
