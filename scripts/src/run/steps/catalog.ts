// The steps that a run can be at. Each has a guide in references/steps.
import { INTEGRITY_COMMAND } from '../requirements/integrity-missing';
import { JOIN_COMMAND, UNTANGLE_COMMAND } from '../requirements/lane-missing';
import { COMMIT_COMMAND, CONTRACT_COMMAND, MERGE_COMMAND } from '../requirements/missing';
import { POLL_COMMAND, WAIT_COMMAND } from '../requirements/pull-request-missing';

/** Each step, with the command that moves the run on from it. */
export const STEP_COMMANDS = {
  'start-batch': 'elves batch start',
  contract: CONTRACT_COMMAND,
  implement: 'elves gates run',
  gates: 'elves gates run',
  'step-back': 'elves gates run',
  integrity: INTEGRITY_COMMAND,
  commit: COMMIT_COMMAND,
  review: 'elves review brief',
  fix: 'elves gates run',
  judge: 'elves judge brief',
  answer: 'elves judge answer ID "WHY IT IS SAFE"',
  feedback: POLL_COMMAND,
  wait: WAIT_COMMAND,
  complete: 'elves batch complete',
  block: 'elves batch block --why "REASON"',
  mend: 'elves gates run',
  conflict: MERGE_COMMAND,
  join: JOIN_COMMAND,
  'join-conflict': UNTANGLE_COMMAND,
  lanes: 'elves next',
  'lane-done': 'elves next',
  'plan-edited': 'elves plan accept',
  checkpoint: 'elves checkpoint',
  entropy: 'elves entropy done "WHAT YOU FOUND"',
  scout: 'elves scout done ID',
  explore: 'elves note scout "WHAT TO IMPROVE"',
  ready: 'elves ready',
  finish: 'elves finish',
  paused: 'elves resume',
  stopped: 'elves resume',
  done: 'elves report',
} as const;

export type StepName = keyof typeof STEP_COMMANDS;

export interface Step {
  step: StepName;
  batch: number | null;
  command: string;
  /** What is particular to this moment, a line each. */
  details: string[];
  /** For `finish`: why the run has to end with a branch that is not ready. */
  notReady?: string;
  /** A command that is better given first, and that nothing waits for. */
  before?: string;
}

const SUBMIT_COMMAND = 'elves batch submit "SUMMARY"';

/** In a batch, one call can take a step and those that follow it. */
const COMBINED_COMMANDS: Partial<Record<StepName, string>> = {
  'start-batch': 'elves batch start --file -',
  implement: SUBMIT_COMMAND,
  gates: SUBMIT_COMMAND,
  'step-back': SUBMIT_COMMAND,
  commit: SUBMIT_COMMAND,
  fix: SUBMIT_COMMAND,
};

export const MORE_TIME = 'elves challenge --more';

/** What an agent is advised to give, where that is not the step's own command. */
export const advisedCommand = ({ step, batch, command, before }: Step): string | undefined =>
  before ?? (batch !== null && command === STEP_COMMANDS[step] ? COMBINED_COMMANDS[step] : undefined);

/** What has to change before a step's command, just given, is worth giving again. */
export const BEFORE_REPEATING: Record<StepName, string> = {
  'start-batch': 'read the next batch',
  contract: 'correct the contract',
  implement: 'do the work',
  gates: 'fix what failed',
  'step-back': 'take a different approach',
  integrity: 'undo or waive each change above',
  commit: 'deal with the files above',
  review: 'have the brief reviewed and record that; or, after a change',
  fix: 'deal with the findings',
  judge: 'have the brief judged and record that; or, after a change',
  answer: 'trace the next warning',
  feedback: 'answer each item with `elves pr resolve`, or push a fix',
  wait: 'let time pass',
  complete: 'supply what is missing',
  block: 'say what is in dispute',
  mend: 'fix what failed',
  conflict: 'resolve the conflicts',
  join: 'turn to the next lane',
  'join-conflict': 'resolve the conflicts',
  lanes: 'wait until a lane is done',
  'lane-done': "go back to the run's own worktree",
  'plan-edited': 'read the new edit',
  checkpoint: 'wait for the next checkpoint',
  entropy: 'finish the sweep',
  scout: 'do the item and commit it',
  explore: 'find something more',
  ready: 'supply what is missing',
  finish: 'supply what is missing',
  paused: 'wait for the person',
  stopped: 'wait for the person',
  done: 'wait for the person',
};

/** Steps at which the agent has nothing to do until the person returns. */
export const isRestingStep = (name: StepName): boolean => name === 'paused' || name === 'stopped' || name === 'done';
