// Finds the work in a plan that ended in no batch and with nobody, so that none is lost unsaid.
import path from 'node:path';
import { count, listSome, shorten } from '../system/strings';
import { type Document, type Entry, inherit, isTicked, RANK } from './entries';
import { isShellFence } from './find-commands';
import { keyOf, parseNumbered } from './numbering';
import type { Notice } from './types';
import type { Unit } from './unit';
import { LIKELY_UNIT, UNIT } from './vocabulary';

type Place = { file: string; line: number };

const LEADS = {
  'left-out': 'Left out of every batch',
  unrun: 'Not run, as no batch or verification section holds them',
};
const HEADING_LINE = /^#{2,6} (.{1,200})/;
/** Spec Kit's notes begin "- [P] tasks = …", which is a legend and no box. */
const isOpenBox = (entry: Entry): boolean =>
  entry.box !== undefined && !isTicked(entry) && !/\p{L}/u.test(entry.box.mark);

function nameIfUnit(heading: string): { family: string; key: string; label: string } | undefined {
  const { family = '', label = '' } = parseNumbered(heading) ?? {};
  return UNIT.test(family) ? { family, label, key: `${family} ${keyOf(label)}` } : undefined;
}

const headingsIn = (entries: Entry[]): Entry[] => entries.filter(({ type, rank }) => type === 'heading' && rank > 1);

function noticeOf(
  kind: keyof typeof LEADS,
  what: string,
  places: Place[],
  sections: string[],
  isMany: boolean,
): Notice[] {
  if (places.length === 0) return [];
  const at = places.map(({ file, line }) => (isMany ? `${path.basename(file)}:${line}` : String(line)));
  const names = [...new Set(sections)].filter(Boolean).map((name) => `"${shorten(name, 40)}"`);
  const under = names.length > 0 ? `, under ${listSome(names, 3)}` : '';
  const message = `${LEADS[kind]}: ${what}${under} (${at.length > 1 ? 'lines' : 'line'} ${listSome(at, 4)}).`;
  return [{ kind, message, lines: places.map(({ file, line }) => ({ file, line })) }];
}

/** A fence that never closes where its writer meant hides headings. One whose number is missing from the plan shows it. */
function hiddenHeadings({ file, lines }: Document, known: Set<string>): Place[] {
  return lines.flatMap(({ text, prose }, i) => {
    const name = prose ? undefined : nameIfUnit(HEADING_LINE.exec(text)?.[1] ?? '');
    const isMissing = name && !known.has(name.key) && known.has(`${name.family} ${Number(name.label) - 1}`);
    return isMissing ? { file, line: i + 1 } : [];
  });
}

/** `placed` are the entries outside the batches that became the plan's own criteria, checks or carried items. */
export function findLeftOut(documents: Document[], units: Unit[], outside: Entry[], placed: Set<Entry>): Notice[] {
  const sections = new Map<Entry, string>();
  const above = inherit(outside, '', ({ rank, text }, outer) => (rank > 1 && rank < RANK.bold ? text : outer));
  for (const [i, entry] of outside.entries()) sections.set(entry, above[i] ?? '');
  const inside = headingsIn(units.flatMap(({ entries }) => entries)).flatMap(({ text }) => nameIfUnit(text) ?? []);
  const keys = new Set([
    ...inside.map(({ key }) => key),
    ...units.map(({ family, label }) => `${family} ${keyOf(label)}`),
  ]);
  const families = new Set([...inside, ...units].map(({ family }) => family));
  const free = outside.filter((entry) => !placed.has(entry));
  // Phases beside batches that are tasks are an overview of the same work. Tasks beside phases are more work.
  const headings = headingsIn(free).filter(({ text }) => {
    const name = nameIfUnit(text);
    const { family = '' } = parseNumbered(text) ?? {};
    // Where the batches are bare numbers, headings with a word for work may be the real ones.
    if (units[0]?.family === '' && units[0].entries[0]?.type === 'heading' && LIKELY_UNIT.test(family)) return true;
    return name && (families.has(name.family) || name.family === 'task') && !keys.has(name.key);
  });
  const known = new Set([...keys, ...headingsIn(outside).flatMap(({ text }) => nameIfUnit(text)?.key ?? [])]);
  const hidden = documents.flatMap((document) => hiddenHeadings(document, known));
  const [boxes, fences] = [free.filter(isOpenBox), free.filter(isShellFence)];
  const about = (kind: keyof typeof LEADS, what: string, entries: Entry[]): Notice[] =>
    noticeOf(
      kind,
      what,
      entries,
      entries.map((entry) => sections.get(entry) ?? ''),
      documents.length > 1,
    );
  return [
    ...noticeOf(
      'left-out',
      listSome(
        headings.map(({ text }) => `"${shorten(text, 50)}"`),
        4,
      ),
      headings,
      [],
      documents.length > 1,
    ),
    ...noticeOf(
      'left-out',
      `${count(hidden.length, 'numbered heading')} inside a code fence`,
      hidden,
      [],
      documents.length > 1,
    ),
    ...about('left-out', count(boxes.length, 'open box', 'open boxes'), boxes),
    ...about('unrun', count(fences.length, 'block of commands', 'blocks of commands'), fences),
  ];
}
