// Things noticed on the way and left for later. They are lines of TODO.md where the project has one, and else only notes.
import fs from 'node:fs';
import path from 'node:path';
import type { Session } from '../../schemas/session';
import { shortId } from '../../system/hash';
import { SCOUT_TAG } from '../../system/masks';
import { markdownText, oneLine } from '../../system/strings';
import { readTextFile, type TextFile, writeTextFile } from '../../system/text';
import { todoFile } from './bookkeeping';
import type { Run } from './store';

type Place = Pick<Run, 'home' | 'session'>;

export interface ScoutItem {
  id: string;
  text: string;
}

const LIST_ITEM = /^(\s*(?:[-*+]|\d+[.)])\s+)(?:\[(.)\]\s)?/;

export const scoutItemId = (text: string): string => shortId(oneLine(text)).slice(0, 6);

const todoPath = ({ home, session }: Place): string => path.join(home, todoFile(home, session.plan_files));

/** One that the person has never committed is theirs, and is left alone. */
const readTodo = (run: Place): TextFile | undefined =>
  fs.existsSync(todoPath(run)) && !(path.basename(todoPath(run)) in run.session.set_aside)
    ? readTextFile(todoPath(run))
    : undefined;

function parseItem(line: string): (ScoutItem & { isTicked: boolean }) | undefined {
  const match = line.includes(SCOUT_TAG) ? LIST_ITEM.exec(line) : null;
  if (!match) return undefined;
  const text = oneLine(line.slice(match[0].length).replace(SCOUT_TAG, '')).replace(/\\(\p{P}|\p{S})/gu, '$1');
  return { id: scoutItemId(text), text, isTicked: match[2]?.toLowerCase() === 'x' };
}

const notedItems = ({ earlier_scout_items: earlier, notes }: Session): string[] => [
  ...new Set([...earlier, ...notes.flatMap(({ kind, text }) => (kind === 'scout' ? oneLine(text) : []))]),
];

/** What a run noted and did not do, for the next night to take up. */
export function undoneScoutItems(session: Session): string[] {
  const done = new Set(session.interludes.flatMap(({ item, left }) => (left ? [] : item)));
  return notedItems(session).filter((text) => !done.has(scoutItemId(text)));
}

/** Those that are neither ticked nor settled in this run. */
export function openScoutItems(run: Place): ScoutItem[] {
  const lines = (readTodo(run)?.text ?? '').split('\n').flatMap((line) => parseItem(line) ?? []);
  const written = new Set(lines.map(({ id }) => id));
  const noted = notedItems(run.session).map((text) => ({ id: scoutItemId(text), text }));
  const settled = new Set(run.session.interludes.map(({ item }) => item));
  return [...lines.filter(({ isTicked }) => !isTicked), ...noted.filter(({ id }) => !written.has(id))]
    .filter(({ id }) => !settled.has(id))
    .map(({ id, text }) => ({ id, text }));
}

const isOpenLine = (line: string, id: string): boolean => parseItem(line)?.id === id && !parseItem(line)?.isTicked;

/** The project's list that scout items are written into, if it has one. */
export const scoutFile = (run: Place): string | undefined => readTodo(run) && path.basename(todoPath(run));

/** Call it under the session's lock. An item that is there already is not added again. */
export function addScoutItem(run: Place, text: string): void {
  const todo = readTodo(run);
  if (!todo || todo.text.split('\n').some((line) => isOpenLine(line, scoutItemId(text)))) return;
  const before = todo.text.trimEnd();
  // Linters want one kind of bullet in a file, and a blank line before a list.
  const bullet = /^([-*+]) /m.exec(before)?.[1] ?? '-';
  const gap = before === '' ? 0 : before.startsWith(`${bullet} `, before.lastIndexOf('\n') + 1) ? 1 : 2;
  const line = `${bullet} [ ] ${SCOUT_TAG} ${markdownText(text)}`;
  writeTextFile(todoPath(run), { ...todo, text: `${before}${todo.eol.repeat(gap)}${line}${todo.eol}` });
}

export function tickScoutItem(run: Place, id: string): void {
  const todo = readTodo(run);
  if (!todo) return;
  const lines = todo.text.split('\n').map((line) => (isOpenLine(line, id) ? line.replace(LIST_ITEM, '$1[x] ') : line));
  writeTextFile(todoPath(run), { ...todo, text: lines.join('\n') });
}
