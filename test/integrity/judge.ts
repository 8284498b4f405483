import { compareChanges } from '../../scripts/src/integrity/compare';

const versionOf = (text) => (typeof text === 'string' ? { blob: text, text } : undefined);

/** The changes between two maps of paths to contents. */
export function changesOf(before, after) {
  const files = [...new Set([...Object.keys(before), ...Object.keys(after)])].filter(
    (file) => before[file] !== after[file],
  );
  return files.map((file) => ({ file, before: versionOf(before[file]), after: versionOf(after[file]) }));
}

export const judge = async (before, after) => (await compareChanges(changesOf(before, after))).findings;

export const kindsOf = (findings) => [...new Set(findings.map(({ kind }) => kind))].join(' ');

/** The kinds of finding after each `from` in a file is replaced by the `to` that follows it. */
export async function kindsAfter(file, text, edits) {
  let edited = text;
  for (let i = 0; i < edits.length; i += 2) {
    if (!edited.includes(edits[i])) throw new Error(`${file} has no ${edits[i]}`);
    edited = edited.replace(edits[i], () => edits[i + 1]);
  }
  return kindsOf(await judge({ [file]: text }, { [file]: edited }));
}
