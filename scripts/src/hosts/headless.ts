// A host with nobody at the keyboard: how to start it, and what its stream of events means.
export type Role = 'worker' | 'reviewer';

export interface Launch {
  role: Role;
  model?: string;
  /** The skill's folder, which the agent reads. */
  skill: string;
  /** Folders outside the worktree in which a worker must write: git's, the session's and the toolchains' caches. */
  writable: string[];
  extraTools: string[];
  /** The person asked by flag for no sandbox and no permission checks. It never applies to a reviewer. */
  unrestricted: boolean;
  maxCostUsd?: number;
}

export interface Failure {
  kind: 'limit' | 'overload' | 'credentials' | 'credit' | 'model' | 'overflow' | 'budget' | 'other';
  message: string;
  /** For a limit: when it lifts, in milliseconds. */
  resetsAt?: number;
}

export interface Usage {
  cost_usd?: number;
  input_tokens: number;
  output_tokens: number;
}

/** What one event of the stream says. A later `failure` replaces an earlier one, and null withdraws it. */
export interface Signs {
  message?: string;
  failure?: Failure | null;
  /** The use of one request, under its id; or with no id, of the whole invocation. */
  usage?: Usage & { id?: string };
  /** The host is only trying again, which is no sign of life. */
  retrying?: boolean;
}

export interface Headless {
  /** The program's arguments, hooks aside. The prompt comes on standard input. */
  arguments(launch: Launch): string[];
  /** What those arguments allow, in words for the person. */
  grants(launch: Launch): string;
  /** For a host that skips unreviewed hooks: the arguments with which it runs these, or none if it will not. */
  trustArguments?(hookArguments: string[], cwd: string): Promise<string[]>;
  /** For a host with a sandbox: the program and arguments that run a command in it, with no model. */
  sandboxWords?(launch: Launch): string[] | undefined;
  reportsCost: boolean;
  /** Makes a reader for one invocation. It answers undefined to an event that is not this host's. */
  reader(): (event: Record<string, unknown>) => Signs | undefined;
}

export const numberOf = (value: unknown): number => (typeof value === 'number' && value > 0 ? value : 0);
