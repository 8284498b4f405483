// The `[elves-scout]` lines of TODO.md.
import fs from 'node:fs';
import path from 'node:path';
import { shortId } from '../../system/hash';
import { SCOUT_TAG, TODO_HEADING } from '../../system/masks';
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
const EMPTY: TextFile = { text: '', encoding: 'utf-8', bom: false, eol: '\n' };

const todoPath = ({ home, session }: Place): string => path.join(home, todoFile(home, session.plan_files));
const readTodo = (run: Place): TextFile => (fs.existsSync(todoPath(run)) ? readTextFile(todoPath(run)) : EMPTY);

function openItem(line: string): ScoutItem | undefined {
  const match = line.includes(SCOUT_TAG) ? LIST_ITEM.exec(line) : null;
  if (!match || match[2]?.toLowerCase() === 'x') return undefined;
  const text = oneLine(line.slice(match[0].length).replace(SCOUT_TAG, '')).replace(/\\(\p{P}|\p{S})/gu, '$1');
  return { id: shortId(text).slice(0, 6), text };
}

/** Those that are neither ticked nor settled in this run. */
export function openScoutItems(run: Place): ScoutItem[] {
  const settled = new Set(run.session.interludes.map(({ item }) => item));
  return readTodo(run)
    .text.split('\n')
    .flatMap((line) => openItem(line) ?? [])
    .filter(({ id }) => !settled.has(id));
}

/** Call it under the session's lock. An item that is there already is not added again. */
export function addScoutItem(run: Place, text: string): void {
  const todo = readTodo(run);
  if (todo.text.split('\n').some((line) => openItem(line)?.text === oneLine(text))) return;
  const before = todo.text.trimEnd() || TODO_HEADING;
  const gap = todo.eol.repeat(/^- /.test(before.slice(before.lastIndexOf('\n') + 1)) ? 1 : 2);
  writeTextFile(todoPath(run), {
    ...todo,
    text: `${before}${gap}- [ ] ${SCOUT_TAG} ${markdownText(text)}${todo.eol}`,
  });
}

export function tickScoutItem(run: Place, id: string): void {
  const todo = readTodo(run);
  const lines = todo.text
    .split('\n')
    .map((line) => (openItem(line)?.id === id ? line.replace(LIST_ITEM, '$1[x] ') : line));
  writeTextFile(todoPath(run), { ...todo, text: lines.join('\n') });
}
