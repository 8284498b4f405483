import fs from 'node:fs';
import { type Zippable, zipSync } from 'fflate';
import { badInput, messageOf } from '../system/errors';
import { skillPath } from '../system/skill';
import { writeFile } from '../system/text';
import { skillFiles } from './skill-files';

const UNIX = 3;
/** A fixed date makes the same files give the same zip. */
const DATE = '2020-01-01T12:00:00';

const MAX_FILES = 200;
const MAX_MEGABYTES = 30;

/** Writes the skill as Claude.ai takes it: one folder, named for the skill, at the top of a zip. */
export function writeZip(out: string): { files: number; bytes: number } {
  if (fs.existsSync(out) && fs.statSync(out).isDirectory()) {
    throw badInput(`${out} is a folder.`, 'Name the file: elves package --out elves.zip');
  }
  const files = skillFiles(skillPath());
  if (files.size > MAX_FILES) {
    throw badInput(
      `The skill has ${files.size} files, and Claude.ai takes ${MAX_FILES}.`,
      'Remove some of your own from references/.',
    );
  }
  const megabytes = [...files.values()].reduce((sum, { bytes }) => sum + bytes.length, 0) / 1e6;
  if (megabytes > MAX_MEGABYTES) {
    throw badInput(
      `The skill is ${Math.ceil(megabytes)} MB unpacked, and Claude.ai takes ${MAX_MEGABYTES}.`,
      'Remove some of your own from references/.',
    );
  }
  const entries: Zippable = {};
  for (const [name, { bytes, executable }] of files) {
    entries[`elves/${name}`] = [bytes, { os: UNIX, attrs: (executable ? 0o100755 : 0o100644) * 2 ** 16 }];
  }
  const zip = zipSync(entries, { level: 9, mtime: DATE });
  try {
    writeFile(out, Buffer.from(zip));
  } catch (error) {
    throw badInput(`${out} cannot be written: ${messageOf(error)}`);
  }
  return { files: files.size, bytes: zip.length };
}
