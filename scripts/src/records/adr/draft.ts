// A new record, shaped like the folder's own: the same facts in the same places, and the sections that most have.
import type { Heading, RootContent } from 'mdast';
import { parseMarkdown, textOf } from '../../system/markdown/parse';
import { applyEdits, replaceWith, startOfLine } from '../edits';
import { type Field, fieldsOf, frontFields, sourceOf, spanOf } from '../fields';
import { DATE, DOMAIN, factsOf, headingName, OTHER_DATE, STATUS, tableFields, titleNode } from './facts';
import { TITLE_LABEL } from './read';

export interface Draft {
  title: string;
  /** The number, or the date where the folder names its records by date. */
  number: string;
  status: string;
  date: string;
  domain?: string;
}

const DEFAULT_MODEL =
  '# 1. A model\n\nDate: 2000-01-01\n\n## Status\n\nAccepted\n\n## Context\n\n## Decision\n\n## Consequences\n';

const NUMBER_LABEL = /^(?:id|adr|number|nav_order|sidebar_position|weight)$/;
const SITE_LABEL = /^(?:parent|grand_parent|layout|type)$/;
const LAST_NUMBER = /\d+(?=\D*$)/;
const SAFE_IN_YAML = /^[\p{L}\p{N}][\p{L}\p{N} .,()/-]*$/u;

/** Puts the new number in the old one's place, with as many digits. */
export const renumber = (words: string, number: string): string =>
  words.replace(LAST_NUMBER, (old) => (old.startsWith('0') ? number.padStart(old.length, '0') : number));

/** Spells a status with the capitals of another. */
export function inCaseOf(model: string, status: string): string {
  const word = /\p{L}+/u.exec(model)?.[0] ?? 'A';
  if (word.length > 1 && word === word.toUpperCase()) return status.toUpperCase();
  return word === word.toLowerCase() ? status : status.charAt(0).toUpperCase() + status.slice(1);
}

const retitle = (old: string, { number, title }: Draft): string =>
  renumber(TITLE_LABEL.exec(old)?.[0] ?? '', number) + title;

/** The new record's value for a fact. One that is true only of the model, such as its authors, has none. */
function newValue({ label, value }: Pick<Field, 'label' | 'value'>, draft: Draft): string | undefined {
  if (STATUS.test(label)) return inCaseOf(value, draft.status);
  if (DATE.test(label) || OTHER_DATE.test(label)) return draft.date;
  if (DOMAIN.test(label)) return draft.domain;
  if (NUMBER_LABEL.test(label)) return renumber(value, draft.number);
  if (label === 'title') return retitle(value, draft);
  return SITE_LABEL.test(label) ? value : undefined;
}

function draftFrontMatter(text: string, draft: Draft): string[] {
  const lines = frontFields(text).flatMap((field) => {
    const value = newValue(field, draft);
    if (value === undefined) return [];
    const quoted = /^["']/.test(sourceOf(text, field)) || !SAFE_IN_YAML.test(value);
    const name = text.slice(startOfLine(text, field.start), field.start).trimEnd();
    return [`${name} ${quoted ? JSON.stringify(value) : value}`];
  });
  return lines.length > 0 ? [`---\n${lines.join('\n')}\n---`] : [];
}

function draftFacts(text: string, node: RootContent, draft: Draft): string[] {
  if (node.type === 'table') {
    const fields = tableFields(text, node);
    if (!fields.some(({ label }) => STATUS.test(label) || DATE.test(label))) return [];
    const { start, end } = spanOf(node);
    const cell = (field: Field): string =>
      (newValue(field, draft) ?? '').replaceAll('|', '\\|').padEnd(field.end - field.start);
    const edits = fields
      .filter(({ label }) => !/^(?:field|key|item|attribute|property)$/.test(label))
      .map((field) => replaceWith(field, cell(field)));
    return [applyEdits(text.slice(0, end), edits).slice(start)];
  }
  const lines = fieldsOf(text, node).flatMap((field) => {
    const value = newValue(field, draft);
    const hardBreak = text.startsWith('  ', field.end) ? '  ' : '';
    const name = text.slice(startOfLine(text, field.start), field.start);
    const closing = name.split('**').length % 2 === 0 ? '**' : '';
    return value === undefined ? [] : [name + value + closing + hardBreak];
  });
  return lines.length > 0 ? [lines.join('\n').trimEnd()] : [];
}

function sectionsOf(nodes: RootContent[]): Heading[] {
  const title = titleNode(nodes);
  const headings = nodes.filter((node): node is Heading => node.type === 'heading' && node !== title);
  return headings.filter(({ depth }) => depth <= (headings[0]?.depth ?? 0));
}

/** The sections that most of the samples have, and the latest sample that has the most of those. */
function chooseModel(samples: string[]): { model: string; usual: Set<string> } {
  const outlines = samples.map((text) => ({ text, names: sectionsOf(parseMarkdown(text)).map(headingName) }));
  const isUsual = (name: string): boolean =>
    outlines.filter(({ names }) => names.includes(name)).length * 2 > samples.length;
  const ranked = outlines.map(({ text, names }) => ({ model: text, usual: new Set(names.filter(isUsual)) }));
  return ranked.sort((a, b) => a.usual.size - b.usual.size).at(-1) ?? chooseModel([DEFAULT_MODEL]);
}

export function draftAdr(samples: string[], draft: Draft): string {
  const { model, usual } = chooseModel(samples);
  const nodes = parseMarkdown(model);
  const title = titleNode(nodes);
  const sections = sectionsOf(nodes);
  const facts = factsOf(model, nodes);
  const top = nodes.slice(0, sections[0] ? nodes.indexOf(sections[0]) : undefined);
  const head = top.flatMap((node) =>
    node === title ? [`${'#'.repeat(title.depth)} ${retitle(textOf(title), draft)}`] : draftFacts(model, node, draft),
  );
  const body = sections.flatMap((heading) => {
    const label = headingName(heading).split(':')[0] ?? '';
    const value = newValue({ label, value: facts.find((fact) => fact.label === label)?.value ?? '' }, draft);
    const line = `${'#'.repeat(heading.depth)} ${textOf(heading)}`;
    if (value !== undefined) return [line.split(':')[0] ?? line, value];
    return usual.size === 0 || usual.has(headingName(heading)) ? [line] : [];
  });
  const hasStatus = facts.some(({ label }) => STATUS.test(label));
  const lacking = [
    ...(hasStatus ? [] : [`Status: ${inCaseOf('', draft.status)}`]),
    ...(draft.domain && !facts.some(({ label }) => DOMAIN.test(label)) ? [`Domain: ${draft.domain}`] : []),
  ];
  return `${[...draftFrontMatter(model, draft), ...head, ...lacking, ...body].join('\n\n')}\n`;
}
