// Reads a constitution as a list of intentions, each of which gets one verdict.
import type { List, Nodes, RootContent } from 'mdast';
import { shortId } from '../system/hash';
import { parseMarkdown, textOf } from '../system/markdown';
import { slug } from '../system/strings';

export interface Intention {
  id: string;
  text: string;
}

export interface Constitution {
  intentions: Intention[];
  /** True for a template that nobody has filled in, and for any other document with no intention. */
  unfilled: boolean;
}

interface Section {
  title: string;
  depth: number;
  blocks: RootContent[];
  parent?: Section;
  hasSubsections: boolean;
}

/** `name` gives the id, and `body` is the part that the person has to have written. */
interface Draft {
  name: string;
  text: string;
  body: string;
}

const NUMBERING =
  /^(?:(?:principle|article|rule|law|intention)\s+(?:\d+|[ivxlc]+)\b[.:)]?|§?\s?(?:[A-Z]{1,4}-?)?\d+(?:\.\d+)*[.:)]?(?=\s)|[IVXLC]+[.:)])\s*[-–—:]?\s*/i;
const ABOUT_THE_DOCUMENT =
  /^(?:purpose|preamble|overview|introduction|about(?: this \w+)?|(?:table of )?contents|glossary|definitions|references|see also|related documents|change ?log|(?:version|revision|amendment) (?:history|log)|history|sync impact report|how to use this \w+)$/i;
const AMENDING = /^(?:governance|amendments?(?: proce\w+)?)$/i;
const PRINCIPLES = /\bprinciples\b/i;
const STAMP = /^(?:version|ratified|last (?:amended|updated))\s*:/i;
const BINDING = /\b(?:must|shall|never|always)\b/i;
const PLACEHOLDER = /\[[A-Z][A-Z\d]*(?:[_ ][A-Z\d]+)+\]|\{\{[^{}]{1,80}\}\}|^\[[^[\]]*\]$|^(?:TODO|TBD)\b.*/g;
const WORD = /[\p{L}\p{N}]/u;
const FILLER = new Set(['a', 'an', 'the', 'is', 'are', 'be', 'of', 'to', 'in', 'and', 'must', 'can', 'for']);

function wordsOf(node: Nodes): string {
  if (node.type === 'list') return node.children.map((item) => `• ${wordsOf(item)}`).join(' ');
  if (node.type === 'tableRow') return node.children.map(textOf).join(' | ');
  const holdsBlocks = node.type === 'listItem' || node.type === 'blockquote' || node.type === 'table';
  return holdsBlocks ? joinWords(node.children) : textOf(node);
}

const joinWords = (nodes: Nodes[]): string => nodes.map(wordsOf).filter(Boolean).join(' ');

function sectionsOf(blocks: RootContent[]): Section[] {
  let current: Section = { title: '', depth: 0, blocks: [], hasSubsections: false };
  const sections = [current];
  for (const block of blocks) {
    if (block.type === 'heading') {
      let parent = current;
      while (parent.parent && parent.depth >= block.depth) parent = parent.parent;
      parent.hasSubsections = true;
      current = { title: textOf(block), depth: block.depth, blocks: [], parent, hasSubsections: false };
      sections.push(current);
    } else if (textOf(block) && !STAMP.test(textOf(block))) current.blocks.push(block);
  }
  return sections;
}

const bareTitle = ({ title }: Section): string => title.replace(/^[^\p{L}\p{N}[§]+/u, '').replace(NUMBERING, '');

const isAboutTheDocument = (section?: Section): boolean =>
  section !== undefined && (ABOUT_THE_DOCUMENT.test(bareTitle(section)) || isAboutTheDocument(section.parent));

/** A list item or paragraph as an intention, named by its bold opening where it has one. */
function draftOf(node: Nodes, context: string): Draft {
  const paragraph = node.type === 'listItem' ? node.children[0] : node;
  const opening = paragraph?.type === 'paragraph' ? paragraph.children[0] : undefined;
  const body = wordsOf(node);
  return { name: opening?.type === 'strong' ? textOf(opening) : body, text: `${context}${body}`, body };
}

/** "Never:" changes the meaning of the items below it, so each of them carries it. */
function draftsOfList(list: List, before: RootContent | undefined, context: string): Draft[] {
  const lead = before?.type === 'paragraph' && textOf(before).endsWith(':') ? `${textOf(before)} ` : '';
  return list.children.map((item) => draftOf(item, context + lead));
}

/** A principle with its explanation is one intention; under a heading that only groups rules, each rule is one. */
function draftsOf(section: Section, isTop: boolean): Draft[] {
  const { title, blocks, parent, hasSubsections } = section;
  const name = bareTitle(section);
  const hasList = blocks.some(({ type }) => type === 'list');
  const hasProse = blocks.some(({ type }) => type !== 'list');
  const isPrinciple = NUMBERING.test(title) || (parent?.depth !== 1 && PRINCIPLES.test(parent?.title ?? ''));
  const isWhole = isPrinciple ? hasProse || !hasList : !hasSubsections && (!hasList || AMENDING.test(name));
  if (!isTop && isWhole) {
    const body = joinWords(blocks);
    if (body) return [{ name: name || title, text: `${title}: ${body}`, body }];
    return isPrinciple && !hasSubsections ? [{ name: name || title, text: title, body: name }] : [];
  }
  const context = isTop ? '' : `${title}: `;
  return blocks.flatMap((block, i) => {
    if (block.type === 'list') return draftsOfList(block, blocks[i - 1], context);
    const isAlone = isTop && !hasSubsections && !hasList;
    const isRule = !isTop && BINDING.test(textOf(block)) && !textOf(block).endsWith(':');
    if (block.type === 'table') return block.children.slice(1).map((row) => draftOf(row, context));
    return block.type === 'paragraph' && (isAlone || isRule) ? [draftOf(block, context)] : [];
  });
}

function shortName(name: string): string {
  const words = slug(name.replace(NUMBERING, '')).split('-');
  return words
    .filter((word) => !FILLER.has(word))
    .slice(0, 3)
    .join('-');
}

/** An id comes from the intention's own words, so that adding or reordering others does not change it. */
function withIds(drafts: Draft[]): Intention[] {
  const named = [...new Map(drafts.map(({ name, text }) => [text, shortName(name)]))];
  const taken = new Set<string>();
  return named.map(([text, name]) => {
    const id = name && !taken.has(name) ? name : `${name || 'rule'}-${shortId(text).slice(0, 4)}`;
    taken.add(id);
    return { id, text };
  });
}

export function readConstitution(text: string): Constitution {
  const sections = sectionsOf(parseMarkdown(text));
  const titles = sections.filter(({ depth }) => depth === 1);
  const isTitle = (section: Section): boolean => section === titles[0] && !NUMBERING.test(section.title);
  const drafts = sections
    .filter((section) => !isAboutTheDocument(section))
    .flatMap((section) => draftsOf(section, section.depth === 0 || isTitle(section)));
  const intentions = withIds(drafts.filter(({ body }) => WORD.test(body.replace(PLACEHOLDER, ''))));
  return { intentions, unfilled: intentions.length === 0 };
}
