// The one place that decodes people's files, and writes them back as they were saved.
import fs from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import writeFileAtomic from 'write-file-atomic';
import { badInput, errnoOf, messageOf } from './errors';
import { findRoot, statePath, writableStatePath } from './layout';
import { scanLines } from './markdown/sections';

export const MAX_TEXT_BYTES = 2 * 1024 * 1024;

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** `text` keeps the file's own line ends, so an edit by offset changes nothing else. */
export interface TextFile {
  text: string;
  encoding: Encoding;
  bom: boolean;
  eol: '\n' | '\r\n' | '\r';
}

// Bytes 0x80 to 0x9f. Node 20's own decoder reads them as Latin-1 control characters.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function detect(bytes: Buffer): { encoding: Encoding; skip: number } {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return { encoding: 'utf-8', skip: 3 };
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { encoding: 'utf-16le', skip: 2 };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { encoding: 'utf-16be', skip: 2 };
  const sample = bytes.subarray(0, 4096);
  const zeros = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (sample.includes(0) && zeros(1) > 4 * zeros(0) + 1) return { encoding: 'utf-16le', skip: 0 };
  if (sample.includes(0) && zeros(0) > 4 * zeros(1) + 1) return { encoding: 'utf-16be', skip: 0 };
  return { encoding: isUtf8(bytes) ? 'utf-8' : 'windows-1252', skip: 0 };
}

const isUtf8 = (bytes: Buffer): boolean => Buffer.from(bytes.toString()).equals(bytes);

/** A byte above ASCII that is not the spacing or punctuation of Western prose. */
const HIGH = String.raw`[\x82-\x83\x86-\x90\x98-\x9f\xa1-\xff]`;
const NOT_WINDOWS_1252 = new RegExp(
  [
    // UTF-8, in a file that mixes the two. É and ß often come before a closing quote.
    String.raw`[\xc2-\xdf][\x80-\xbf](?<![\xc9\xdf].)|\xe2[\x80-\xbf]{2}`,
    // Unassigned, or the first byte of a Japanese kana.
    String.raw`[\x81\x83\x8d\x8f\x90\x9d]|\x82[\x9f-\xf1]`,
    // Western words have plain letters among their accents, but for Icelandic ones with a thorn. "§§" is no word.
    String.raw`${HIGH}{4}|(?<![A-Za-z\x80-\xff])(?![\xde\xfe\xab])(${HIGH})(?!\1)${HIGH}(?![A-Za-z\x80-\xff])`,
  ].join('|'),
);

/** Bytes that are not UTF-8 are read as Windows-1252 only when nothing suggests another code page or a mixture. */
function decodeWindows1252(bytes: Buffer, name: string): string {
  const latin = bytes.toString('latin1');
  const doubt = NOT_WINDOWS_1252.exec(latin);
  if (doubt) {
    const line = latin.slice(0, doubt.index).split('\n').length;
    throw badInput(`${name}, line ${line}: the text is neither all UTF-8 nor Windows-1252.`, 'Save it as UTF-8.');
  }
  return latin.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

const MARKDOWN_FILE = /\.(?:mdx?|markdown)$/i;
const BLOCK_MARK = /^\s*(?:(?:#{1,6}|[-*+]|\d{1,9}[.)])\s|\|)/;

/** A colour code in front of a heading, an item or a row makes plain prose of it, and it would be missed in silence. */
function refuseColours(text: string, name: string): void {
  if (!MARKDOWN_FILE.test(name) || !text.includes('\x1b')) return;
  const index = scanLines(text).findIndex(
    (line) => line.prose && !BLOCK_MARK.test(line.text) && BLOCK_MARK.test(stripVTControlCharacters(line.text)),
  );
  if (index >= 0)
    throw badInput(`${name}, line ${index + 1}: a terminal colour code hides the line.`, 'Remove the codes.');
}

export function decodeText(bytes: Buffer, name: string): TextFile {
  const { encoding, skip } = detect(bytes);
  const body = bytes.subarray(skip);
  const broken = encoding === 'utf-8' ? skip > 0 && !isUtf8(body) : encoding !== 'windows-1252' && body.length % 2 > 0;
  const text = broken
    ? '\0'
    : encoding === 'windows-1252'
      ? decodeWindows1252(body, name)
      : (encoding === 'utf-16be' ? Buffer.from(body).swap16() : body).toString(
          encoding === 'utf-8' ? 'utf8' : 'utf16le',
        );
  if (text.includes('\0')) throw badInput(`${name} is not a text file, or is damaged.`, 'Save it as UTF-8.');
  refuseColours(text, name);
  const eol = (/\r\n|\n|\r/.exec(text)?.[0] ?? '\n') as TextFile['eol'];
  return { text, encoding, bom: skip > 0, eol };
}

/** A character that Windows-1252 lacks becomes a numeric reference, which Markdown shows as that character. */
export function encodeText({ text, encoding, bom }: TextFile): Buffer {
  const marked = bom ? `\ufeff${text}` : text;
  if (encoding === 'utf-8') return Buffer.from(marked);
  if (encoding === 'utf-16le') return Buffer.from(marked, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(marked, 'utf16le').swap16();
  const narrow = (char: string): string =>
    WINDOWS_1252.includes(char) ? String.fromCharCode(0x80 + WINDOWS_1252.indexOf(char)) : `&#${char.codePointAt(0)};`;
  return Buffer.from(text.replace(/[\u0100-\u{10ffff}]/gu, narrow), 'latin1');
}

/** The bytes of a file, or of standard input for `-`. It stops reading at the limit. */
function readBytes(file: string, limit = MAX_TEXT_BYTES): Buffer {
  const name = file === '-' ? 'Standard input' : file;
  const chunks: Buffer[] = [];
  let size = 0;
  let fd = 0;
  try {
    if (file !== '-') fd = fs.openSync(file, 'r');
    for (let chunk = readChunk(fd); chunk.length > 0 && size <= limit; chunk = readChunk(fd)) {
      chunks.push(chunk);
      size += chunk.length;
    }
  } catch (error) {
    const reasons: Record<string, string> = { ENOENT: 'does not exist', EISDIR: 'is a folder, not a file' };
    throw badInput(`${name} ${reasons[errnoOf(error) ?? ''] ?? `cannot be read: ${messageOf(error)}`}.`);
  } finally {
    if (fd !== 0) fs.closeSync(fd);
  }
  if (size > limit) throw badInput(`${name} is larger than the limit of ${Math.round(limit / 2 ** 20)} MB.`);
  return Buffer.concat(chunks);
}

function readChunk(fd: number): Buffer {
  const buffer = Buffer.allocUnsafe(64 * 1024);
  for (;;) {
    try {
      return buffer.subarray(0, fs.readSync(fd, buffer));
    } catch (error) {
      // A pipe that its writer left non-blocking has nothing yet; Windows reports the end of one as an error.
      if (errnoOf(error) === 'EOF') return Buffer.alloc(0);
      if (errnoOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

export const readTextFile = (file: string, limit?: number): TextFile =>
  decodeText(readBytes(file, limit), file === '-' ? 'Standard input' : file);

/** For reading only: the text with `\n` line ends. */
export const readText = (file: string, limit?: number): string =>
  readTextFile(file, limit).text.replace(/\r\n?/g, '\n');

export const readTextIfPresent = (file: string): string | undefined =>
  fs.existsSync(file) ? readText(file) : undefined;

/** Replaces the file whole or not at all, making its folder if need be. */
export function writeFile(file: string, content: string | Buffer): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const root = findRoot(path.dirname(file));
  const existing = fs.lstatSync(file, { throwIfNoEntry: false });
  if (!root || !fs.existsSync(statePath(root)) || existing?.isSymbolicLink()) {
    writeFileAtomic.sync(file, content);
    return;
  }
  // In a run the draft lies in .elves/, so that a kill leaves no stray file among the person's own.
  const draft = writableStatePath(root, 'cache', `draft-${process.pid}`);
  fs.writeFileSync(draft, content);
  if (existing) fs.chmodSync(draft, existing.mode);
  fs.renameSync(draft, file);
}

export const writeTextFile = (file: string, content: TextFile): void => writeFile(file, encodeText(content));

export const writeJson = (file: string, value: unknown): void => writeFile(file, `${JSON.stringify(value, null, 2)}\n`);

/** The real spelling of a path under `root` that may have been saved in another letter case. */
export function findFile(root: string, relative: string): string | undefined {
  const found: string[] = [];
  for (const part of relative.split('/')) {
    const folder = path.join(root, ...found);
    const names = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? fs.readdirSync(folder) : [];
    const name = names.includes(part) ? part : names.find((other) => other.toLowerCase() === part.toLowerCase());
    if (name === undefined) return undefined;
    found.push(name);
  }
  return found.join('/');
}
