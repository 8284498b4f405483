import { defineCommand } from '../cli/command';
import { keepBriefCurrent } from '../cli/in-run';
import { scoutFile } from '../run/session/scout-items';
import { openRun } from '../run/session/store';
import { findNext, nextLine } from '../run/steps/next';
import { addNote } from '../run/work/notes';
import { badInput } from '../system/errors';
import { readText } from '../system/text';

export default defineCommand({
  summary: 'Record a decision, deviation, discovery, learning, instruction, progress, scout item or proposal',
  example: 'elves note decision "Kept amounts in cents, as the ledger does"',
  positionals: {
    kind: {
      type: 'string',
      required: true,
      describe: 'What it is',
      choices: ['decision', 'deviation', 'discovery', 'learning', 'instruction', 'progress', 'scout', 'proposal'],
    },
    text: { type: 'words', required: true, describe: 'The note, or - for standard input' },
  },
  async run({ kind, text }) {
    const run = await openRun();
    const words = text.join(' ') === '-' ? readText('-') : text.join(' ');
    if (words.trim() === '') throw badInput('The note is empty.');
    const note = await addNote(run, kind, words);
    await keepBriefCurrent(run);
    const next = await findNext(run);
    const file = kind === 'scout' ? scoutFile(run) : undefined;
    return {
      text: `Noted${file ? `, and added to ${file}, which the next commit takes` : ''}. ${nextLine(next, 'note')}`,
      data: { note, next },
    };
  },
});
