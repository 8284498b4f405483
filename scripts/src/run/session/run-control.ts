// The survival guide's Run mode and Deadline. The tools write these lines, and obey them when the person has.
import path from 'node:path';
import type { Session } from '../../schemas/session';
import { HOUR, nowIso } from '../../system/clock';
import { badInput, ElvesError } from '../../system/errors';
import { oneLine, shorten } from '../../system/strings';
import { readTextIfPresent } from '../../system/text';
import { addEvent } from './events';
import { controlLines } from './guide-settings';
import { type Run, updateSession } from './store';
import { parseUntil } from './until';

type Control = NonNullable<Session['guide_control']>;
type Mode = Session['run_mode'];

const LABELLED = /^\s*(?:[-*+]\s+)?[*_`]*(run[ _-]mode|mode|deadline)[*_`]*\s*:(?:\*\*|__)?(.*)/i;
/** A template's own blank, such as "[finite | open-ended]". */
const UNFILLED = /^(?:|\[.*\]|<.*>|\{\{.*\}\})$/;
const NO_DEADLINE = /^(?:none|never|n\/a|-)(?![\w-])/i;

export function readControl(file: string): Control {
  const control: Control = {};
  for (const line of controlLines(readTextIfPresent(file) ?? '')) {
    const [, label, raw = ''] = LABELLED.exec(line) ?? [];
    const value = shorten(oneLine(raw.replace(/[*`"]/g, '')), 200);
    if (label && !UNFILLED.test(value)) control[/mode/i.test(label) ? 'mode' : 'deadline'] ??= value;
  }
  return control;
}

/** The mode that is named first: "finite, not open-ended" is finite. */
function modeOf(text: string): Mode {
  const [word] = /\b(?:finite|open[\s\p{Pd}_]?ended)\b/iu.exec(text) ?? [];
  if (!word) throw badInput(`"${text}" is not a run mode.`, 'Write finite or open-ended.');
  return /^f/i.test(word) ? 'finite' : 'open-ended';
}

const timeIn = (text = 'none'): string | undefined => (NO_DEADLINE.test(text) ? undefined : text);

interface Place {
  root: string;
  paths: { survival_guide_path: string };
}

/** What a prepared guide asks for, and why a line of it cannot be obeyed. */
export function readPreparedControl({ root, paths }: Place): { mode?: Mode; until?: string; problems: string[] } {
  const control = readControl(path.join(root, paths.survival_guide_path));
  const problems: string[] = [];
  function read<T>(text: string | undefined, parse: (text: string) => T): T | undefined {
    try {
      return text === undefined ? undefined : parse(text);
    } catch (error) {
      if (!(error instanceof ElvesError)) throw error;
      problems.push(oneLine(error.message));
      return undefined;
    }
  }
  return { mode: read(control.mode, modeOf), until: read(timeIn(control.deadline), parseUntil), problems };
}

/** `start`'s options with a prepared guide's. As with --open-ended, a time for an open-ended run is a checkpoint. */
export function withGuideControl<T extends { until?: string; openEnded?: boolean }>(place: Place, options: T): T {
  const { mode, until } = readPreparedControl(place);
  return { ...options, openEnded: options.openEnded || mode === 'open-ended', until: options.until ?? until };
}

/** The mode and the deadline that the edited lines ask for. A line that was not edited asks for nothing. */
function wantedBy(edits: Control, { run_mode, deadline }: Session, hours: number): [Mode, string | null] {
  const time = timeIn(edits.deadline);
  const implied = edits.deadline === undefined ? run_mode : time ? 'finite' : 'open-ended';
  if ((edits.mode ? modeOf(edits.mode) : implied) === 'open-ended') return ['open-ended', null];
  if (time && time !== deadline) return ['finite', parseUntil(time)];
  return ['finite', deadline ?? new Date(Date.now() + hours * HOUR).toISOString()];
}

function apply(session: Session, edits: Control, hours: number): void {
  try {
    const [run_mode, deadline] = wantedBy(edits, session, hours);
    if (run_mode === session.run_mode && deadline === session.deadline) return;
    Object.assign(session, { run_mode, deadline, budget_from: nowIso() });
    addEvent(
      session,
      'run-control',
      `The survival guide was edited: the run ${deadline ? `now ends at ${deadline}` : 'is now open-ended'}`,
    );
  } catch (error) {
    if (!(error instanceof ElvesError)) throw error;
    addEvent(session, 'run-control', 'An edit of the survival guide was not taken', null, {
      why: oneLine(error.message),
    });
  }
}

async function whenChanged(run: Run, take: (session: Session, edits: Control) => void): Promise<void> {
  const control = readControl(path.join(run.home, run.session.survival_guide_path));
  const editsSince = ({ guide_control: seen }: Session): Control =>
    Object.fromEntries(Object.entries(control).filter(([key, value]) => value !== seen?.[key as keyof Control]));
  if (Object.keys(editsSince(run.session)).length === 0) return;
  await updateSession(run, (session) => {
    take(session, editsSince(session));
    session.guide_control = control;
  });
}

/** Takes the person's edit of those lines into the session, on the record. */
export const obeyRunControl = (run: Run): Promise<void> =>
  whenChanged(run, (session, edits) => apply(session, edits, run.settings.budget_hours));

/** For after the tools have rewritten the guide, so that their own lines are not taken for an edit. */
export const noteRunControl = (run: Run): Promise<void> => whenChanged(run, () => {});
