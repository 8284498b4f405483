import type { Note } from '../../schemas/session';
import { nowIso } from '../../system/clock';
import { badInput, refusal } from '../../system/errors';
import { redact } from '../../system/redact';
import { currentBatch } from '../session/batches';
import { addScoutItem } from '../session/scout-items';
import { type Run, updateSession } from '../session/store';

const MAX_NOTE = 20_000;

/** A note that repeats the one before it is the same call made again, and is kept once. */
export function addNote(run: Run, kind: Note['kind'], words: string): Promise<Note> {
  if (words.length > MAX_NOTE)
    throw badInput(`A note is at most ${MAX_NOTE} characters.`, 'Put the rest in a file, and name it.');
  if (kind === 'instruction' && process.env.ELVES_ROLE) {
    throw refusal('The note was not recorded', [
      {
        id: 'instruction',
        message: 'no person speaks to an agent that the supervisor started',
        fix: 'elves note decision "TEXT"',
      },
    ]);
  }
  const text = redact(words.trim());
  return updateSession(run, (session) => {
    const note = { at: nowIso(), kind, text, batch: currentBatch(session, run.lane)?.id ?? null };
    const last = session.notes.at(-1);
    if (kind === 'scout') addScoutItem(run, text);
    if (last?.kind === kind && last.text === text && last.batch === note.batch) last.at = note.at;
    else session.notes.push(note);
    return note;
  });
}
