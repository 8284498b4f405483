// What a refusal can say is missing. The ids are public, and the compiler holds each table of them to these lists.

/** What can stand between some content and its proof. The step machine has a step for each. */
export type ProofId =
  | 'merge'
  | 'join'
  | 'join-conflict'
  | 'plan'
  | 'contract'
  | 'change'
  | 'gate'
  | 'check'
  | 'integrity'
  | 'commit'
  | 'lane'
  | 'review'
  | 'finding'
  | 'evidence'
  | 'judge'
  | 'verdict'
  | 'warning'
  | 'feedback'
  | 'remote-check'
  | 'awaited'
  | 'unpolled'
  | 'github';

/** Why a command cannot do what it was asked. */
type ObstacleId =
  | 'attempts'
  | 'batch'
  | 'batches'
  | 'branch'
  | 'conflict'
  | 'criteria'
  | 'dependency'
  | 'files'
  | 'guard'
  | 'hook'
  | 'instruction'
  | 'outcome'
  | 'phase'
  | 'proof'
  | 'remote'
  | 'role'
  | 'run'
  | 'secret'
  | 'session'
  | 'stale'
  | 'state'
  | 'status'
  | 'supervisor'
  | 'time'
  | 'waiver';

export type MissingId = ProofId | ObstacleId;

/** One thing that a check wants, and the command or action that supplies it. */
export interface Missing<Id extends string = MissingId> {
  id: Id;
  message: string;
  fix: string;
  /** The command to give afterwards, where `fix` is more than that command. */
  command?: string;
  /** A file on this machine that says more. */
  log?: string;
}

export type MissingProof = Missing<ProofId>;

export const describeMissing = ({ message, log }: Missing<string>): string =>
  log ? `${message} (log: ${log})` : message;
