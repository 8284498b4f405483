// Reads a constitution as a list of intentions, each of which gets one verdict.
import type { List, Nodes, RootContent } from 'mdast';
import { shortId } from '../system/hash';
import { parseMarkdown, textOf } from '../system/markdown/parse';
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
  /^(?:(?:[Pp]rinciple|PRINCIPLE|[Aa]rticle|ARTICLE|Rule|Law|Intention) (?:\d+|[IVXLC]+)\b[.:)]?|§? ?\d+(?:\.\d+)*[.:)]?(?=\s)|(?:[IVX]+|[A-Z]{1,4}-?\d+)(?:[.:)]|(?= [-–—]))(?=\s))\s*[-–—:]?\s*/;
const ABOUT_THE_DOCUMENT =
  /^(?:amendments?(?: proce\w+)?|purpose|preamble|overview|introduction|about(?: this \w+)?|(?:table of )?contents|glossary|definitions|references|see also|related documents|change ?log|(?:version|revision|amendment) (?:history|log)|history|sync impact report|how to use this \w+)$/i;
const GOVERNANCE = /^governance/i;
const AMENDING = /^(?:amend|version|ratif)/i;
const PRINCIPLES = /\bprinciples\b/i;
const STAMP = /^(?:version|ratified|last (?:amended|updated))\s*:/i;
const BINDING = /\b(?:must|shall|never|always)\b/i;
const PLACEHOLDER = /\[[A-Z][A-Z\d]*(?:[_ ][A-Z\d]+)+\]|\{\{[^{}]{1,80}\}\}|^\[[^[\]]*\]$|^(?:TODO|TBD)\b.*/g;
const TEMPLATE_HEADING = /^\[PRINCIPLE_\d+_NAME\]$/;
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

function isAboutTheDocument(section: Section): boolean {
  const { parent } = section;
  if (!parent) return false;
  const isAmending = GOVERNANCE.test(bareTitle(parent)) && AMENDING.test(bareTitle(section));
  return isAmending || ABOUT_THE_DOCUMENT.test(bareTitle(section)) || (parent.depth > 1 && isAboutTheDocument(parent));
}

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

const isProse = (block: RootContent): boolean => block.type === 'paragraph' && !textOf(block).endsWith(':');

/** A heading that states a principle, where others only group the rules below them. */
function isPrinciple({ title, blocks, parent, hasSubsections }: Section): boolean {
  if (hasSubsections) return false;
  if (parent && parent.depth > 1 && PRINCIPLES.test(parent.title)) return true;
  return NUMBERING.test(title) && (blocks.length === 0 || blocks.some(isProse));
}

/** Where the author wrote principles as headings, each section is one intention. Elsewhere each listed rule is. */
function draftsOf(section: Section, isTop: boolean, byHeading: boolean): Draft[] {
  const { title, blocks, hasSubsections } = section;
  const name = bareTitle(section) || title;
  const hasList = blocks.some(({ type }) => type === 'list' || type === 'table');
  if (!isTop && !hasSubsections && (byHeading || !hasList || GOVERNANCE.test(name))) {
    const body = joinWords(blocks);
    if (body) return [{ name, text: `${title}: ${body}`, body }];
    return isPrinciple(section) ? [{ name, text: title, body: name }] : [];
  }
  if (isTop && byHeading && !blocks.some((block) => BINDING.test(textOf(block)) && block.type === 'list')) return [];
  const context = isTop ? '' : `${title}: `;
  return blocks.flatMap((block, i) => {
    if (block.type === 'list') return draftsOfList(block, blocks[i - 1], context);
    const isAlone = isTop && !hasSubsections && !hasList;
    const isRule = !isTop && BINDING.test(textOf(block)) && !textOf(block).endsWith(':');
    if (block.type === 'table') return block.children.slice(1).map((row) => draftOf(row, context));
    return block.type === 'paragraph' && (isAlone || isRule) ? [draftOf(block, context)] : [];
  });
}

/** Up to three words, in letters that any keyboard has. */
function shortName(name: string): string {
  const words = slug(name.replace(NUMBERING, '').normalize('NFD').replace(/\p{M}/gu, '')).split('-');
  if (!words.slice(0, 3).every((word) => /^[a-z\d]+$/.test(word))) return '';
  return words
    .filter((word) => /^[a-z\d]+$/.test(word) && !FILLER.has(word))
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

const isWritten = (body: string): boolean => WORD.test(body.replace(PLACEHOLDER, ''));

export function readConstitution(text: string): Constitution {
  const sections = sectionsOf(parseMarkdown(text));
  const titles = sections.filter(({ depth }) => depth === 1);
  const isTitle = (section: Section): boolean => section === titles[0] && !NUMBERING.test(section.title);
  const byHeading = sections.filter(isPrinciple).length >= 2;
  const drafts = sections
    .filter((section) => !isAboutTheDocument(section))
    .flatMap((section) => draftsOf(section, section.depth === 0 || isTitle(section), byHeading));
  const written = drafts.filter(({ body }) => isWritten(body));
  // Some copies of spec-kit's template come with a section or two already written.
  const isTemplate =
    drafts.filter(({ name }) => TEMPLATE_HEADING.test(name)).length >= 2 &&
    !sections.some((section) => isPrinciple(section) && isWritten(joinWords(section.blocks)));
  const intentions = isTemplate ? [] : withIds(written);
  return { intentions, unfilled: intentions.length === 0 };
}
