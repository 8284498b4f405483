// A batch with no box and no status cell has nothing to tick, so at the end of a run the plan is told in words.
import { applyEdits, type Edit, insertAt } from '../records/edits';
import { frontFields } from '../records/fields';
import { leadingStatus, STATUS_HEADER } from '../system/markdown/status-words';
import { writeTextFile } from '../system/text';
import { markDataPlan } from './data-status';
import type { Document, Entry } from './entries';
import { splitStatus } from './numbering';
import { readOutline } from './outline';
import { rolesIn } from './roles';
import { DATA_FILE, sourcesOf } from './sources';
import type { PlanOptions } from './types';
import type { Unit } from './unit';

const DONE_SUFFIX = ' (done)';
const STATUS_FIELD = /(?:^|[|·] |[-*+] )[*_]{0,2}([^*_:：|·]{1,12})[*_]{0,2}[:：][*_]{0,2}[ \t]*/gu;
const FIELD_STYLE = /^(?:[-*+] )?(\*\*)?\p{L}[\p{L} ]{1,30}(:\*\*|\*\*:|:) \S/u;

function spelt(like: string, done: boolean): string {
  const word = done ? 'complete' : 'pending';
  if (/\p{Lu}{2}/u.test(like)) return word.toUpperCase();
  return /\p{Lu}/u.test(like) ? word.charAt(0).toUpperCase() + word.slice(1) : word;
}

/** Words that are no status of ours, as in "Status: Approved", are kept after it. */
function statusEdit(value: string, start: number, done: boolean): Edit {
  const length = leadingStatus(value)?.length;
  const word = spelt(value.slice(0, length ?? 2), done);
  return { start, end: start + (length ?? 0), text: length === undefined ? `${word}, ` : word };
}

function inStatusField({ lines, source }: Document, unit: Unit, done: boolean): Edit | undefined {
  const roles = rolesIn(unit);
  const own = unit.entries.filter(
    ({ type }, i) => i > 0 && type !== 'code' && type !== 'row' && !roles[i]?.inSubtask && !roles[i]?.isDetail,
  );
  for (const { line, file } of own) {
    const { text = '', start = 0 } = (file === unit.entries[0]?.file && lines[line - 1]) || {};
    const field = [...text.matchAll(STATUS_FIELD)].find(([, label = '']) => STATUS_HEADER.test(label));
    const at = (field?.index ?? 0) + (field?.[0].length ?? 0);
    if (field && at < text.length) return statusEdit(text.slice(at), start + at, done);
  }
  const front = unit.document && frontFields(source.text).find(({ label }) => label === 'status');
  return front && { start: front.start, end: front.end, text: spelt(front.value, done) };
}

/** "(in progress)" after a title outranks a status line, so it is what has to change. */
function inTitle({ lines }: Document, head: Entry, title: string, done: boolean): Edit | undefined {
  const said = title.slice(splitStatus(title).title.length);
  const { text = '', start = 0 } = lines[head.type === 'heading' ? head.line - 1 : head.endLine - 1] ?? {};
  const at = said === '' ? -1 : text.lastIndexOf(said);
  return at < 0 ? undefined : { start: start + at, end: start + at + said.length, text: done ? DONE_SUFFIX : '' };
}

/** A heading gets a line below it, since a changed heading would break the links to it. */
function added({ lines }: Document, head: Entry, title: string): Edit {
  const { text = '', start = 0 } = lines[head.endLine - 1] ?? {};
  const titleAt = head.type === 'row' ? text.indexOf(title) : -1;
  if (head.type !== 'heading')
    return insertAt(start + (titleAt < 0 ? text.trimEnd().length : titleAt + title.length), DONE_SUFFIX);
  const model = lines.map((line) => (line.prose ? FIELD_STYLE.exec(line.text) : null)).find(Boolean);
  const label = model && !model[1] ? 'Status:' : `**Status${model?.[2] === '**:' ? '**:' : ':**'}`;
  return insertAt(start + text.length, `\n\n${label} complete${lines[head.endLine]?.text.trim() ? '\n' : ''}`);
}

/** `wanted` says, by position, whether each batch that the plan has wrong is done. */
export async function markFinished(plan: string, wanted: Map<number, boolean>, options: PlanOptions): Promise<void> {
  const { main } = sourcesOf(plan);
  if (wanted.size === 0) return;
  if (DATA_FILE.test(main)) return markDataPlan(main, wanted);
  const { documents, units } = readOutline(plan, options);
  for (const document of documents) {
    const edits = units.flatMap((unit, i) => {
      const [done, head] = [wanted.get(i + 1), unit.entries[0] ?? unit.row?.entry];
      if (done === undefined || head?.file !== document.file) return [];
      const edit = inTitle(document, head, unit.title, done) ?? inStatusField(document, unit, done);
      return edit ?? (done ? added(document, head, unit.title) : []);
    });
    if (edits.length > 0)
      writeTextFile(document.file, { ...document.source, text: applyEdits(document.source.text, edits) });
  }
}
