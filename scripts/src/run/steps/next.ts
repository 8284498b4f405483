// A step as words for the agent: its guide from references/steps, and what is particular to this moment.
import fs from 'node:fs';
import type { Session } from '../../schemas/session';
import { formatDuration } from '../../system/clock';
import { requireRoot } from '../../system/git';
import { readState, statePath, writableStatePath } from '../../system/layout';
import { skillPath } from '../../system/skill';
import { oneLine, shorten } from '../../system/strings';
import { readTextIfPresent } from '../../system/text';
import { awaitedReader } from '../proof/briefed';
import { gatherFacts } from '../proof/facts';
import { findLastFinishedRun } from '../session/archive';
import { timeLeft } from '../session/pacing';
import { homeOf, inspectSession, openRun, type Run } from '../session/store';
import { nextStep, STEP_COMMANDS, type Step, type StepName } from './machine';
import { endsTurn } from './role';

/** Leaves room for the keys and escapes of the JSON form within 2,500 characters. */
const MAX_INSTRUCTION = 2150;
const MAX_GUIDE = 1400;
const LAST_STEP = 'last-step.json';

export interface Next {
  step: StepName;
  batch: number | null;
  instruction: string;
  command: string;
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

function headline(session: Session, { step, batch }: Step): string {
  const name = batch && session.batches[batch - 1]?.name;
  const left = timeLeft(session, Date.now());
  return [
    `Step: ${step}`,
    name && `Batch ${batch}/${session.batches.length}: ${shorten(oneLine(name), 80)}`,
    step !== 'done' && Number.isFinite(left) && `${formatDuration(left)} left`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function describeStep(session: Session, step: Step, extra: string[] = []): Next {
  const guide = guideFor(step.step);
  const details = [...extra, ...step.details];
  let text = headline(session, step);
  for (const [i, detail] of details.entries()) {
    const longer = `${text}\n- ${shorten(oneLine(detail), 300)}`;
    const fits = sizeOf(longer) + sizeOf(guide) < MAX_INSTRUCTION;
    text = fits ? longer : `${text}\n- and ${details.length - i} more`;
    if (!fits) break;
  }
  return {
    step: step.step,
    batch: step.batch,
    instruction: `${text}\n\n${guide}`.trim(),
    command: step.command,
    not_ready: step.notReady,
  };
}

export async function findNext(run: Run): Promise<Next> {
  const facts = await gatherFacts(run, { quick: true });
  const found = nextStep(run.session, facts);
  // An author who disputes the findings changes nothing, and asks for the next round.
  const reader = found.step === 'fix' ? awaitedReader(run.root, facts.content) : undefined;
  const step = reader ? { ...found, step: reader, command: STEP_COMMANDS[reader], details: [] } : found;
  if (step.step !== 'done' && endsTurn(step)) {
    const instruction = `${headline(run.session, step)}\n\n${readGuide('supervisor/turn-over.md')}`;
    return { step: step.step, batch: step.batch, instruction, command: step.command, turn_over: true };
  }
  const explain = step.step === 'contract' && run.settings.explain_before_batch;
  return describeStep(
    run.session,
    step,
    explain ? ['First explain your approach in a few sentences, and record it: elves note decision "APPROACH"'] : [],
  );
}

/** What to do now in the worktree that holds `cwd`, also once its run has finished. */
export async function findNextHere(cwd?: string): Promise<Next> {
  const root = requireRoot(cwd);
  const finished = inspectSession(homeOf(root)) ? undefined : findLastFinishedRun(homeOf(root));
  if (!finished) return findNext(await openRun(root));
  return describeStep(finished, { step: 'done', batch: null, command: STEP_COMMANDS.done, details: [] });
}

export const printNext = ({ instruction, command, turn_over: isOver }: Next): string =>
  `${instruction}\n\nNext: ${isOver ? 'end your turn' : command}`;

/** When a command last acted on the run, in milliseconds. */
export const lastActivity = (root: string): number | undefined =>
  fs.statSync(statePath(root, LAST_STEP), { throwIfNoEntry: false })?.mtimeMs;

/** How a command ends. A step's guide is given once in each batch, and its details when they change; `elves next` repeats both. */
export async function findNextAfterCommand(run: Run): Promise<{ next: Next; text: string }> {
  const next = await findNext(run);
  const file = writableStatePath(run.root, LAST_STEP);
  const key = `${run.session.session_id} ${next.batch}`;
  const before = readState<{ key: string; shown: string[]; details: string }>(file);
  const [head, ...lines] = next.instruction.split('\n\n')[0]?.split('\n') ?? [];
  const details = lines.join();
  const shown = before?.key === key ? before.shown : [];
  fs.writeFileSync(file, JSON.stringify({ key, details, shown: [...new Set([...shown, next.step])] }));
  const brief = [head, ...(details === before?.details ? [] : lines), `Next: ${next.command}`].join('\n');
  return { next, text: shown.includes(next.step) && !next.turn_over ? brief : printNext(next) };
}
