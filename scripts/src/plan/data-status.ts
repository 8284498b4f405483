// Sets the status of batches in a JSON or YAML plan, by offset, so that its layout and comments stay.
import { applyEdits, type Edit, insertAt, rewrite, startOfLine } from '../records/edits';
import { appendMembers, childOf, itemsOf, parseJson, setValue } from '../records/json';

const statusOf = (done: boolean): string => (done ? 'complete' : 'pending');

function jsonEdits(text: string, file: string, wanted: Map<number, boolean>): Edit[] {
  return itemsOf(childOf(parseJson(text, file), 'batches')).flatMap((batch, i) => {
    const [done, status] = [wanted.get(i + 1), childOf(batch, 'status')];
    if (done === undefined) return [];
    return status ? setValue(status, statusOf(done)) : appendMembers(text, batch, [`"status": "${statusOf(done)}"`]);
  });
}

function yamlEdits(yaml: typeof import('yaml'), text: string, wanted: Map<number, boolean>): Edit[] {
  const document = yaml.parseDocument(text);
  return [...wanted].flatMap(([position, done]) => {
    const batch = document.getIn(['batches', position - 1], true);
    if (!yaml.isMap(batch)) return [];
    const [status, first] = [batch.get('status', true), batch.items[0]?.key];
    if (status?.range) return { start: status.range[0], end: status.range[1], text: statusOf(done) };
    const at = yaml.isScalar(first) ? first.range?.[0] : undefined;
    if (at === undefined) return [];
    const indent = ' '.repeat(at - startOfLine(text, at));
    return insertAt(at, `status: ${statusOf(done)}${batch.flow ? ', ' : `\n${indent}`}`);
  });
}

export async function markDataPlan(file: string, wanted: Map<number, boolean>): Promise<void> {
  const yaml = /\.ya?ml$/i.test(file) ? await import('yaml') : undefined;
  rewrite(file, (text) => applyEdits(text, yaml ? yamlEdits(yaml, text, wanted) : jsonEdits(text, file, wanted)));
}
