import type { GateKind } from '../../schemas/settings/gates';
import type { Gate } from '../types';
import type { Folder } from './tree';

/** Its command is to be run in `folder`, a path from the project's top. */
export type FoundGate = Pick<Gate, 'name' | 'kind' | 'command' | 'source' | 'cannot_fail'> & {
  folder: string;
  usual?: string;
};

export type Ecosystem =
  | 'node'
  | 'deno'
  | 'python'
  | 'go'
  | 'rust'
  | 'jvm'
  | 'ruby'
  | 'php'
  | 'dotnet'
  | 'swift'
  | 'dart'
  | 'elixir'
  | 'cmake';

/** A command that could be a gate, to be run in its own folder. */
export interface Offer {
  kind: GateKind;
  command: string;
  source: string;
  cannot_fail?: boolean;
  /** The ecosystem's usual command, where CI's way of running it has taken its place. */
  usual?: string;
}

/** One of the project's own scripts, targets or recipes. */
export interface Task {
  name: string;
  /** Shell source, with what runs before and after it written as calls. */
  body: string;
  /** How to run it from its folder. */
  command: string;
  source: string;
  /** The recipes that have to pass before it runs. */
  needs?: string[];
  /** It cannot run without arguments, so only other tasks call it. */
  needsArguments?: boolean;
}

/** A simple command that a task comes down to, from the word that names its program. */
export interface Step {
  line: string;
  folder: Folder;
  /** It is in a shell script that the task runs. */
  inScript: boolean;
}

/** Shell source that the project's CI runs, or that its instructions for agents give. */
export interface Mention {
  script: string;
  /** From the top of the tree that it was read in. */
  folder: string;
  source: string;
}
