// What a report says, as plain data. Every string is text, never markup. Times are milliseconds.
import type { EvidenceLevel } from '../schemas/evidence';

/** Who vouches for a statement: the tools, the agent that wrote the work, one that did not, the plan or the person. */
export type Witness = 'tools' | 'agent' | 'reviewer' | 'plan' | 'person';

export type Tone = 'good' | 'care' | 'bad' | 'quiet';

export interface Remark {
  text: string;
  by: Witness;
  batch?: number | null;
  /** The text itself says which batch it is about. */
  namesBatch?: boolean;
  /** The file and line that it is about. */
  place?: string;
  /** A command or a ref that the text leads up to. */
  code?: string;
  /** What the agent said about a thing that the tools or a reviewer saw. */
  said?: string;
  url?: string;
  /** What the agent needs the person to answer. */
  question?: string;
  advice?: { lead: string; command: string };
}

export interface Group {
  heading: string;
  tone: Tone;
  remarks: Remark[];
}

/** The answer to "can I merge this?" */
export interface Answer {
  tone: Tone;
  /** "Yes", "No" and the like. */
  word: string;
  headline: string;
  progress: string;
  /** Whole sentences: why not, or with what reservations. */
  points: string[];
}

export interface GateLine {
  name: string;
  command: string;
  /** `set aside`: it fails no worse than it did before the run. */
  status: 'passed' | 'failed' | 'waived' | 'set aside';
  /** Such as "41 of 41 tests passing, in 3s" */
  result: string;
}

export interface Span {
  from: number;
  to: number;
}

export const PHASES = ['contract', 'implement', 'validate', 'review', 'judge', 'waiting'] as const;

export interface PhaseSpan extends Span {
  phase: (typeof PHASES)[number];
}

export interface Moment {
  at: number;
  text: string;
  isRestart: boolean;
}

export interface Timeline extends Span {
  waits: Span[];
  moments: Moment[];
}

export interface Fact {
  label: string;
  value: string;
  note?: string;
}

/** Commands for the person to run, and what to know first. */
export interface Recipe {
  heading: string;
  note: string;
  commands: string[];
}

export interface BatchReport {
  id: number;
  name: string;
  /** In words, such as "in progress" or "no proof". */
  status: string;
  tone: Tone;
  isDone: boolean;
  phases: PhaseSpan[];
  /** Working time, and the plan's estimate of it. */
  /** The batch whose work, review and proof it shares. */
  doneWith?: number;
  took?: string;
  planned?: string;
  facts: Fact[];
  gates: GateLine[];
  /** Contract, review, notes and so on. Each has one witness. */
  parts: { heading: string; by: Witness; lines: string[] }[];
  files: { path: string; note?: string }[];
  recipes: Recipe[];
}

export interface Report {
  id: string;
  title: string;
  branch: string;
  base: string;
  plan: string;
  pullRequest?: { number: number; url?: string };
  madeAt: number;
  answer: Answer;
  /** The full gates on the tip of a branch that ended ready. */
  finalGates: GateLine[];
  figures: Fact[];
  /** In a run that was reopened: what has changed since the person last looked. */
  since: Group[];
  attention: Group[];
  timeline: Timeline;
  batches: BatchReport[];
  /** What happened outside the batches. */
  besides: Group[];
  left: Group[];
}

/** What stands in a section that has nothing in it. */
export const NOTHING = {
  attention: 'Nothing was blocked, waived, denied or decided for you.',
  left: 'Nothing.',
};

export const EVIDENCE_WORDS: Record<EvidenceLevel, string> = {
  tested: 'tested',
  partly: 'partly tested',
  untested: 'untested',
  'no-code': 'no code changed',
  unmeasured: 'unmeasured',
};
