import fs from 'node:fs';
import path from 'node:path';
import { today } from '../../system/clock';
import { badInput } from '../../system/errors';
import { oneLine, slug } from '../../system/strings';
import { readTextFile, type TextFile, writeFile, writeTextFile } from '../../system/text';
import { MAX_RECORD_BYTES } from '../edits';
import { filesUnder } from '../files';
import { keepAligned } from '../tables';
import { type Draft, draftAdr } from './draft';
import { adrFolders } from './find';
import { withIndexEntry } from './index-entry';
import { INDEX_FILE, listAdrs, TEMPLATE_FILE } from './list';
import { type Adr, type AdrName, readName } from './read';

export interface NewAdr {
  title: string;
  folder?: string;
  status?: string;
  domain?: string;
}

const DEFAULT_NAME: AdrName = { prefix: '', digits: '0000', dated: false, joiner: '-', words: '', extension: '.md' };
const MODELS = 5;

/** Numbers are taken from every file's name, so that one which cannot be read still keeps its own. */
function nextName(files: string[], adrs: Adr[], title: string): { name: string; number: string } {
  const words = slug(title);
  if (!words) throw badInput(`"${title}" has no letters to name a file with.`);
  const names = files.flatMap((file) => readName(file) ?? []).filter((name) => !/^template$/i.test(name.words));
  const numbers = [
    ...names.map(({ dated, digits }) => (dated ? 0 : Number(digits))),
    ...adrs.map(({ number }) => number ?? 0),
  ];
  const next = String(numbers.reduce((a, b) => Math.max(a, b), 0) + 1);
  const model = names.at(-1) ?? (adrs.length > 0 ? undefined : DEFAULT_NAME);
  if (!model) return { name: `${words}.md`, number: next };
  const date = model.digits.includes('-') ? today() : today().replaceAll('-', '');
  const digits = model.dated ? date : next.padStart(model.digits.length, '0');
  const spelt =
    model.words.includes('_') && !model.words.includes('-') && model.joiner === '_'
      ? words.replaceAll('-', '_')
      : words;
  const extension = model.extension === '.mdx' ? '.mdx' : '.md';
  return {
    name: `${model.prefix}${digits}${model.joiner || '-'}${spelt}${extension}`,
    number: model.dated ? date : next,
  };
}

/** The texts to learn the style from: the latest records, those with a status for choice, or else the template. */
function samplesOf(root: string, adrs: Adr[], templates: string[]): TextFile[] {
  const stated = adrs.filter(({ status }) => status);
  const recent = (stated.length > 0 ? stated : adrs).slice(-MODELS).map(({ file }) => path.resolve(root, file));
  return (recent.length > 0 ? recent : templates).map((file) => readTextFile(file, MAX_RECORD_BYTES));
}

/** Writes the record and adds it to the folder's index. Every text is worked out before any file changes. */
export function createAdr(root: string, wanted: NewAdr): { file: string; indexes: string[] } {
  const folders = adrFolders(root);
  const inProject = !wanted.folder || folders.includes(wanted.folder) ? listAdrs(root).adrs : undefined;
  const newest = inProject?.toSorted((a, b) => (a.number ?? 0) - (b.number ?? 0)).at(-1);
  const folder =
    wanted.folder ?? folders.find((name) => newest?.file.startsWith(`${name}/`)) ?? folders[0] ?? 'docs/adr';
  const inFolder = (name: string): string => path.resolve(root, folder, name);
  const all = inProject ?? (fs.existsSync(inFolder('')) ? listAdrs(root, folder).adrs : []);
  const own = all.filter(({ file }) => path.resolve(root, file) === inFolder(path.basename(file)));
  const files = filesUnder(inFolder(''), 0);
  const title = oneLine(wanted.title);
  const { name, number } = nextName(files, all, title);
  if (files.includes(name)) throw badInput(`${folder}/${name} exists already.`, 'Choose another title.');
  const status = oneLine(wanted.status ?? 'proposed').toLowerCase();
  const draft: Draft = { title, number, status, date: today(), domain: wanted.domain && oneLine(wanted.domain) };
  const samples = samplesOf(
    root,
    own.length > 0 ? own : all,
    files.filter((file) => TEMPLATE_FILE.test(file)).map(inFolder),
  );
  const models = samples.map((sample) => sample.text.replace(/\r\n?/g, '\n'));
  const text = keepAligned(models.join('\n\n'), draftAdr(models, draft));
  const indexes = files
    .filter((file) => INDEX_FILE.test(file))
    .flatMap((index) => {
      const saved = readTextFile(inFolder(index), MAX_RECORD_BYTES);
      const changed = withIndexEntry(saved.text, all, name, draft);
      return changed ? [{ index, content: { ...saved, text: keepAligned(saved.text, changed) } }] : [];
    });
  writeFile(inFolder(name), text.replaceAll('\n', samples.at(-1)?.eol ?? '\n'));
  for (const { index, content } of indexes) writeTextFile(inFolder(index), content);
  return { file: path.posix.join(folder, name), indexes: indexes.map(({ index }) => path.posix.join(folder, index)) };
}
