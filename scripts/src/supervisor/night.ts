// What every worktree that one supervisor drives has in common.
import type { Usage } from '../hosts/headless';
import type { Request } from '../run/revise/request';
import { ElvesError, EXIT, type ExitCode } from '../system/errors';
import type { Crew, Orders } from './agents';
import { openView, type View, type ViewOptions } from './view';

/** An agent's service has told us to stay away. */
export interface Hold {
  until: number;
  why: string;
  /** How many times in a row it has. */
  streak: number;
}

export interface Night {
  /** The worktree that holds the session. */
  home: string;
  orders: Orders;
  crew: Crew;
  view: View;
  /** Aborting it ends every invocation and wait; its reason is a `Halt`. */
  ending: AbortController;
  /** By the agent's name. */
  holds: Map<string, Hold>;
  /** What each running invocation has used so far, by its worktree. */
  running: Map<string, Usage>;
  /** Every worktree that has been driven, so that no gate is left running in one. */
  roots: Set<string>;
  /** Folders outside the project in which a sandboxed worker may write. */
  caches: string[];
  /** The variable that holds GitHub's token, where a worker's sandbox cannot fetch that for itself. */
  token?: NodeJS.ProcessEnv;
  /** False for one review or one plan, where an agent that we did not start may be at work. */
  isSupervising?: boolean;
  /** The night reopens a finished run, with this request. */
  revise?: Request;
}

export type Output = Pick<ViewOptions, 'stream' | 'verbose' | 'isQuiet'>;

/** The caller closes its view. */
export function openNight(home: string, orders: Orders, crew: Crew, output: Output): Night {
  const running = new Map<string, Usage>();
  const view = openView({ ...output, home, running });
  const ending = new AbortController();
  return { home, orders, crew, view, running, ending, holds: new Map(), roots: new Set([home]), caches: [] };
}

/** Why the supervisor ends before the run does. */
export class Halt extends ElvesError {
  constructor(
    why: string,
    code: ExitCode = EXIT.no,
    readonly signal?: NodeJS.Signals,
  ) {
    super(why, code);
  }
}

/** Stops the work in every worktree. The first reason stands. */
export function halt(night: Night, why: string, code?: ExitCode): never {
  night.ending.abort(new Halt(why, code));
  throw night.ending.signal.reason;
}
