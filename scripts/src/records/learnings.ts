// What runs have learnt about a project: a Markdown list that people may edit, newest last.
import fs from 'node:fs';
import path from 'node:path';
import { badInput } from '../system/errors';
import { isInside } from '../system/layout';
import { parseMarkdown, textOf } from '../system/markdown/parse';
import { markdownText, oneLine, shorten } from '../system/strings';
import { readText, writeFile } from '../system/text';
import { applyEdits, endOfLine, insertAt, MAX_RECORD_BYTES, rewrite } from './edits';

const HEADING = '# Learnings\n\nElves shows the latest of these to each run. Edit or remove any that no longer hold.\n';
const LONGEST_SHOWN = 400;
const ROOM = 3000;

/** The file is committed and shown to agents, so neither a setting nor a link may lead out of the repository. */
function placeOf(root: string, file: string): string {
  const target = path.resolve(root, file);
  let existing = target;
  while (!fs.existsSync(existing)) existing = path.dirname(existing);
  if (isInside(fs.realpathSync(root), fs.realpathSync(existing))) return target;
  throw badInput(
    `${file} is outside the repository.`,
    'elves config set records.learnings_file docs/learnings.md --project',
  );
}

const learningsIn = (text: string): string[] =>
  parseMarkdown(text).flatMap((node) =>
    node.type === 'list' ? node.children.map((item) => item.children.map(textOf).join(' ')) : [],
  );

/** Adds those that the file lacks. */
export function saveLearnings(root: string, file: string, learnings: string[]): void {
  const target = placeOf(root, file);
  const withNew = (text: string): string => {
    const lines = new Set(
      learnings.map((learning) => `- ${markdownText(learning).replace(/^(\d+)([.)] )/, '$1\\$2')}`),
    );
    const known = new Set(learningsIn(text));
    const fresh = [...lines].filter((line) => !known.has(learningsIn(line)[0] ?? ''));
    const gap = parseMarkdown(text).at(-1)?.type === 'list' ? '\n' : '\n\n';
    const end = endOfLine(text, text.trimEnd().length);
    return fresh.length > 0 ? applyEdits(text, [insertAt(end, gap + fresh.join('\n'))]) : text;
  };
  if (fs.existsSync(target)) rewrite(target, withNew);
  else writeFile(target, withNew(HEADING));
}

/** The latest learnings that fit in a brief, oldest first, and how many more there are. */
export function latestLearnings(root: string, file: string): { shown: string[]; more: number } {
  const target = placeOf(root, file);
  const all = fs.existsSync(target) ? learningsIn(readText(target, MAX_RECORD_BYTES)).filter(Boolean) : [];
  const shown: string[] = [];
  let room = ROOM;
  for (const learning of all.toReversed()) {
    const line = shorten(oneLine(learning), LONGEST_SHOWN);
    room -= line.length + '- \n'.length;
    if (room < 0) break;
    shown.unshift(line);
  }
  return { shown, more: all.length - shown.length };
}
