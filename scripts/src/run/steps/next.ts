// A step as words for the agent: its guide from references/steps, and what is particular to this moment.
import type { Session } from '../../schemas/session';
import { formatDuration } from '../../system/clock';
import { requireRoot } from '../../system/git';
import { statePath } from '../../system/layout';
import { skillPath } from '../../system/skill';
import { oneLine, shorten } from '../../system/strings';
import { readTextIfPresent } from '../../system/text';
import { awaitedReader, briefName, recordCommand } from '../requirements/briefed';
import { isShortOfTime } from '../requirements/evidence';
import { gatherFacts } from '../requirements/facts';
import { findLastFinishedRun } from '../session/archive';
import { nameInPlan } from '../session/batches';
import { timeLeft } from '../session/pacing';
import { homeOf, inspectSession, openRun, type Run } from '../session/store';
import { advisedCommand, BEFORE_REPEATING, MORE_TIME, STEP_COMMANDS, type Step, type StepName } from './catalog';
import { nextStep } from './machine';
import { endsTurn } from './role';
import { markShown } from './shown';

export { lastActivity } from './shown';

/** Leaves room for the keys and escapes of the JSON form within 2,500 characters. */
const MAX_INSTRUCTION = 2100;
const MAX_GUIDE = 1400;
const MAX_DETAIL = 600;
/** A review's findings are the work itself, and get more room. */
const MAX_FINDING = 2000;
const MAX_FINDINGS = 6000;
const EXPLAIN = 'First explain your approach in a few sentences, and record it: elves note decision "APPROACH"';
/** Steps whose command does none of their work. */
const ONLY_CONFIRM: StepName[] = ['integrity', 'scout'];
const UNFINISHED = 'The experiments ran out of time before their verdict. Let them go on first; it changes no file.';

export interface Next {
  step: StepName;
  batch: number | null;
  instruction: string;
  /** The command for this step alone. */
  command: string;
  /** What "Next:" names, where that differs: most often one call for this step and those that follow it. */
  advised_command?: string;
  /** For a worker that `elves run` started: the step is not its to take. */
  turn_over?: true;
  not_ready?: string;
}

const sizeOf = (text: string): number => JSON.stringify(text).length;

const readGuide = (file: string): string =>
  (readTextIfPresent(skillPath('references', file)) ?? '').replace(/^# .*\n/, '').trim();

function guideFor(name: StepName): string {
  const guide = readGuide(`steps/${name}.md`);
  return guide.length > MAX_GUIDE
    ? `${shorten(guide, MAX_GUIDE - 200)}\nRead the rest in references/steps/${name}.md.`
    : guide;
}

function headline(session: Session, { step, batch: id }: Step): string {
  const batch = session.batches[(id ?? 0) - 1];
  const left = timeLeft(session, Date.now());
  return [
    `Step: ${step}`,
    batch && `Batch ${id}/${session.batches.length}: ${nameInPlan(batch)}`,
    step !== 'done' && Number.isFinite(left) && `${formatDuration(left)} left`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function describeStep(session: Session, step: Step, guide = guideFor(step.step)): Next {
  let text = headline(session, step);
  for (const [i, detail] of step.details.entries()) {
    const longer = `${text}\n- ${shorten(oneLine(detail), step.step === 'fix' ? MAX_FINDING : MAX_DETAIL)}`;
    const fits = sizeOf(longer) + sizeOf(guide) < (step.step === 'fix' ? MAX_FINDINGS : MAX_INSTRUCTION);
    text = fits
      ? longer
      : `${text}\n- and ${step.details.length - i} more${step.step === 'fix' ? ': elves review show' : ''}`;
    if (!fits) break;
  }
  return {
    step: step.step,
    batch: step.batch,
    instruction: `${text}\n\n${guide}`.trim(),
    command: step.command,
    advised_command: advisedCommand(step),
    not_ready: step.notReady,
  };
}

/** A brief that is written for this very content wants its answer, and need not be written again. */
function awaitingAnswer({ root }: Run, step: Step, content: string): Step | undefined {
  // An author who disputes the findings changes nothing, and asks for the next round.
  const isDispute = step.step === 'fix';
  const mayWait = isDispute || step.step === 'review' || step.step === 'judge' || step.before !== undefined;
  const reader = mayWait ? awaitedReader(root, content) : undefined;
  if (!reader || !(isDispute || [step.command, step.before].includes(STEP_COMMANDS[reader]))) return undefined;
  const written = `The brief is written, and waits for its answer: ${statePath(root, briefName(reader))}`;
  const before = `${recordCommand(reader)}${reader === 'review' && step.batch !== null ? ' --complete' : ''}`;
  return isDispute
    ? { ...step, step: reader, command: STEP_COMMANDS[reader], details: [written], before }
    : { ...step, details: [...step.details, written], before };
}

async function findStep(run: Run): Promise<Step> {
  const facts = await gatherFacts(run, { quick: true });
  const step = nextStep(run.session, facts);
  const batch = step.step === 'review' ? run.session.batches[(step.batch ?? 0) - 1] : undefined;
  if (batch && isShortOfTime(batch, run.settings, facts.content))
    return { ...step, details: [UNFINISHED], before: MORE_TIME };
  const awaited = awaitingAnswer(run, step, facts.content);
  if (awaited) return awaited;
  const explain = (step.step === 'contract' || step.step === 'start-batch') && run.settings.explain_before_batch;
  return explain ? { ...step, details: [EXPLAIN, ...step.details] } : step;
}

function turnOver({ session }: Run, step: Step): Next | undefined {
  if (step.step === 'done' || !endsTurn(step)) return undefined;
  const guide = readGuide('supervisor/turn-over.md');
  return { ...describeStep(session, { ...step, details: [] }, guide), turn_over: true };
}

export async function findNext(run: Run): Promise<Next> {
  const step = await findStep(run);
  return turnOver(run, step) ?? describeStep(run.session, step);
}

/** What to do now in the worktree that holds `cwd`, also once its run has finished. */
export async function findNextHere(cwd?: string, prepare?: (run: Run) => Promise<void>): Promise<Next> {
  const root = requireRoot(cwd);
  const finished = inspectSession(homeOf(root)) ? undefined : findLastFinishedRun(homeOf(root));
  if (finished) return describeStep(finished, { step: 'done', batch: null, command: STEP_COMMANDS.done, details: [] });
  const run = await openRun(root);
  await prepare?.(run);
  return findNext(run);
}

/** `justRun` is the name of the command that is answering. It is never named as next without what must change first. */
export function nextLine(next: Next, justRun?: string): string {
  if (next.turn_over) return 'Next: end your turn';
  const command = next.advised_command ?? next.command;
  const mustWait = `${command} `.startsWith(`elves ${justRun} `) || ONLY_CONFIRM.includes(next.step);
  return `Next: ${mustWait ? `${BEFORE_REPEATING[next.step]}, then: ` : ''}${command}`;
}

export const printNext = (next: Next, justRun?: string): string => `${next.instruction}\n\n${nextLine(next, justRun)}`;

/** How a command ends. An agent is given a step's guide once, and each detail when it is news or is
 * why a command said no; `elves next` repeats both. */
export async function findNextAfterCommand(run: Run, hasRefused = false): Promise<Next> {
  const step = await findStep(run);
  const shown = markShown(run.root, run.session.session_id, step);
  const details = step.details.filter(
    (line) => hasRefused || step.step === 'integrity' || !shown.details.includes(line),
  );
  const guide = shown.guides.includes(step.step) ? '' : undefined;
  return turnOver(run, step) ?? describeStep(run.session, { ...step, details }, guide);
}
