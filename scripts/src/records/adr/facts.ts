// Each style of decision record keeps its status and date somewhere else. This gathers them all as fields.
import type { Heading, RootContent } from 'mdast';
import { textOf } from '../../system/markdown/parse';
import { type Field, fieldsOf, frontFields, plain, sourceOf, spanOf } from '../fields';
import { readTable } from '../tables';

export const STATUS = /^(?:(?:adr|decision|current) )?(?:status|state|statut|estado|stato|状态|ステータス|статус)$/;
export const DATE = /^(?:(?:decision|adr)[ _-])?(?:date|datum|fecha|日期|日付|дата)$/;
export const OTHER_DATE = /^(?:date[ _-].*|decided(?: on)?|created.*|.*[ _-]date|(?:last[ _-])?(?:updated|modified))$/;
export const DOMAIN = /^(?:domain|area|category)$/;

const FACT_HEADING = /^(?:metadata|meta|details|information|change ?log|history|deciders|authors?)$/;
const NUMBERING = /^[^\p{L}]+|:$/gu;

/** A table of facts runs across, under a row of names, or down, with the names in its first column. */
export function tableFields(text: string, node: RootContent): Field[] {
  const { header, rows } = readTable(text, node);
  const names = (label: string): boolean => [STATUS, DATE].some((fact) => fact.test(label));
  const labelOf = (cell?: Field): string =>
    plain(cell?.value ?? '')
      .toLowerCase()
      .replace(/:$/, '');
  const runsDown = rows.some(({ cells }) => names(labelOf(cells[0])));
  if (!runsDown) return rows[0]?.cells ?? [];
  return [header, ...rows].flatMap(({ cells: [name, cell] }) => (cell ? [{ ...cell, label: labelOf(name) }] : []));
}

export const headingName = (node: Heading): string => textOf(node).replace(NUMBERING, '').toLowerCase();

const isFact = (name: string): boolean => [STATUS, DATE, DOMAIN].some((fact) => fact.test(name.split(':')[0] ?? ''));

const USUAL_SECTION =
  /^(?:context|decision|summary|background|problem|consequences|title)(?: and problem statement| statement)?$/;

/** The first heading is the title, unless the record has none and opens with a section. */
export function titleNode(nodes: RootContent[]): Heading | undefined {
  const headings = nodes.filter((node) => node.type === 'heading');
  const [first] = headings;
  if (first?.depth === 1 && /^\d/.test(textOf(first)) && headings[1]?.depth !== 1) return first;
  if (!first || isFact(headingName(first)) || USUAL_SECTION.test(headingName(first))) return undefined;
  return first.depth === 1 || !headings.slice(1).some(({ depth }) => depth <= first.depth) || /\d/.test(textOf(first))
    ? first
    : undefined;
}

/** What a section such as "## Status" says: its ticked box, if it offers a choice, or else its first block. */
function sectionValue(text: string, node: RootContent): string {
  const items = node.type === 'list' ? node.children : [];
  const chosen = items.some(({ checked }) => typeof checked === 'boolean')
    ? items.find(({ checked }) => checked)
    : node;
  return chosen ? sourceOf(text, spanOf(chosen)).replace(/^[-*+] (?:\[[xX]\] )?/, '') : '';
}

/** In order of trust: the front matter, the lines under the title, then the sections. Prose further down is not read. */
export function factsOf(text: string, nodes: RootContent[]): Field[] {
  const title = titleNode(nodes);
  let section: string | undefined;
  const facts = nodes.flatMap((node): Field[] => {
    if (node === title || node.type === 'html') return [];
    if (node.type === 'heading') {
      const [label = '', ...rest] = headingName(node).split(':');
      section = label;
      return rest.length > 0 && isFact(label) ? [{ ...spanOf(node), label, value: rest.join(':') }] : [];
    }
    if (section !== undefined && !isFact(section) && !FACT_HEADING.test(section) && section !== 'title') return [];
    const stated = node.type === 'table' ? tableFields(text, node) : fieldsOf(text, node);
    return section ? [...stated, { ...spanOf(node), label: section, value: sectionValue(text, node) }] : stated;
  });
  return [...frontFields(text), ...facts].filter(({ value }) => value.trim() !== '');
}
