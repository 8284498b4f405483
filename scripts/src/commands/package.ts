import path from 'node:path';
import { defineCommand } from '../cli/command';
import { writeZip } from '../install/zip';

export default defineCommand({
  summary: 'Write the skill as a zip for Claude.ai',
  example: 'elves package --out elves.zip',
  flags: { out: { type: 'string', describe: 'The file to write; by default elves.zip' } },
  run({ out = 'elves.zip' }) {
    const file = path.resolve(out);
    const { files, bytes } = writeZip(file);
    const text = `Wrote ${file} (${files} files, ${Math.round(bytes / 1024)} KB).\nNext: upload it as a skill in Claude.ai's settings.`;
    return { data: { file, files, bytes }, text };
  },
});
