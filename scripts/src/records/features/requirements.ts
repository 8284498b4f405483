// The requirements in a Markdown document: by their FR codes, or by position where it has none.
import type { List, ListItem, RootContent } from 'mdast';
import { parseMarkdown, textOf } from '../../system/markdown/parse';
import { shorten } from '../../system/strings';
import { findField, plain } from '../fields';
import { readTable } from '../tables';
import { meaningOf, type Status } from './status';

export interface Requirement {
  code: string;
  name: string;
  status: Status;
  phase?: Phase;
}

export interface Phase {
  id: string;
  name: string;
}

const CODED = /^[[(]?FR[-_ ]?(\d{1,5}(?:\.\d{1,4}){0,6})(?!\w)[\])]?[\s.:–—-]*(.*)/i;
const CODED_AT_END = /^(.*\S) ?[[(]FR[-_ ]?(\d{1,5}(?:\.\d{1,4}){0,6})[\])]$/i;
const PHASE = /^(?:phase|milestone)[ -]?(\d{1,4})\b[\s.:–—-]*(.*)/i;
const REQUIREMENTS = /\b(?:requirements|features|capabilities)\b/i;
const NOT_REQUIRED = /non-?functional|out of scope|non-?goals|not (?:being )?buil|won.t/i;
const PRIORITY = /^(?:must|should|could|nice)\b|^P\d\b/i;

function readPhase(words: string): Phase | undefined {
  const [, number, name] = PHASE.exec(/^\d+$/.test(words) ? `Phase ${words}` : words) ?? [];
  return number ? { id: `phase-${Number(number)}`, name: name || `Phase ${number}` } : undefined;
}

const ownWords = ({ children: [first] }: ListItem): string => (first ? textOf(first) : '');
const sublists = ({ children }: ListItem): List[] => children.filter((child) => child.type === 'list');
const statusOf = ({ checked }: ListItem): Status => (checked ? 'complete' : 'not_started');

function coded(words: string, status: Status, phase: Phase | undefined): Requirement[] {
  const line = shorten(words, 500);
  const [, before, after] = CODED_AT_END.exec(line) ?? [];
  const [, digits = after, name = before ?? ''] = CODED.exec(line) ?? [];
  return digits
    ? [{ code: `FR${digits.split('.').map(Number).join('.')}`, name: shorten(name, 200), status, phase }]
    : [];
}

function codedIn(text: string, node: RootContent, phase: Phase | undefined): Requirement[] {
  if (node.type === 'heading') return coded(textOf(node), 'not_started', phase);
  if (node.type === 'paragraph')
    return node.children[0]?.type === 'strong' ? coded(textOf(node), 'not_started', phase) : [];
  if (node.type === 'list') {
    return node.children.flatMap((item) => [
      ...coded(ownWords(item), statusOf(item), phase),
      ...sublists(item).flatMap((list) => codedIn(text, list, phase)),
    ]);
  }
  return (node.type === 'table' ? readTable(text, node).rows : []).flatMap(({ cells }) => {
    const cell = (label: RegExp): string => plain(findField(cells, label)?.value ?? '');
    const name = plain(
      findField(cells.slice(1), /^(?:name|title|requirement|feature|description)/)?.value ?? cells[1]?.value ?? '',
    );
    return coded(
      `${plain(cells[0]?.value ?? '')} ${name}`,
      meaningOf(cell(/^status/)) ?? 'not_started',
      readPhase(cell(/^phase/)) ?? phase,
    );
  });
}

/** Under a heading such as "Requirements", each subheading and each bullet is one. Priorities only group them. */
function numberByPosition(nodes: RootContent[]): Requirement[] {
  const found: Requirement[] = [];
  const taken = new Map<string, number>();
  const add = (parent: string, name: string, status: Status): string => {
    taken.set(parent, (taken.get(parent) ?? 0) + 1);
    const code = `${parent ? `${parent}.` : 'FR'}${taken.get(parent)}`;
    found.push({ code, name: shorten(name, 200), status });
    return code;
  };
  const addList = (parent: string, list: List): void => {
    for (const item of list.children.filter(ownWords)) {
      const code = add(parent, ownWords(item), statusOf(item));
      for (const inner of sublists(item)) addList(code, inner);
    }
  };
  // Each open heading, with the code that its contents go under; undefined outside the requirements.
  let open: { depth: number; code?: string }[] = [];
  const hasSection = nodes.some((node) => node.type === 'heading' && node.depth > 1 && REQUIREMENTS.test(textOf(node)));
  for (const node of nodes) {
    if (node.type === 'heading') open = open.filter(({ depth }) => depth < node.depth);
    const parent = open.at(-1)?.code;
    if (node.type === 'list' && parent !== undefined) addList(parent, node);
    if (node.type !== 'heading') continue;
    const name = textOf(node);
    const begins = REQUIREMENTS.test(name) && (node.depth > 1 || !hasSection);
    const inside =
      parent === undefined
        ? undefined
        : begins || PRIORITY.test(name) || NOT_REQUIRED.test(name)
          ? parent
          : add(parent, name, 'not_started');
    open.push({ depth: node.depth, code: NOT_REQUIRED.test(name) ? undefined : (inside ?? (begins ? '' : undefined)) });
  }
  return found;
}

/** A code's first mention names it; a later one, as in a list of phases, can give it a phase. */
export function readRequirements(text: string): Requirement[] {
  const nodes = parseMarkdown(text);
  const found = new Map<string, Requirement>();
  let current: { phase: Phase; depth: number } | undefined;
  for (const node of nodes) {
    if (node.type === 'heading') {
      const phase = PHASE.test(textOf(node)) ? readPhase(textOf(node)) : undefined;
      if (phase || node.depth <= (current?.depth ?? 0)) current = phase && { phase, depth: node.depth };
    }
    for (const requirement of codedIn(text, node, current?.phase)) {
      const first = found.get(requirement.code) ?? requirement;
      found.set(first.code, {
        ...first,
        name: first.name || requirement.name,
        phase: first.phase ?? requirement.phase,
      });
    }
  }
  return found.size > 0 ? [...found.values()] : numberByPosition(nodes);
}
