import type { HookEntries } from './hooks';

/** Where a host looks, either in one project or for all of them. */
export interface Places {
  /** Elves installs into the first. */
  skills: [string, ...string[]];
  /** The files that can hold hooks. Elves writes to the first. */
  settings: [string, ...string[]];
  /** Standing instructions, for a host that will not find the skill from its description. */
  instructions?: string;
}

export interface Host {
  name: 'claude' | 'codex';
  title: string;
  /** The variable that names the session in the host's shell tool. */
  sessionVariable: string;
  /** The places in the project at `root`, or with no root the global ones. */
  places(root?: string): Places;
  /** Arguments that give one invocation these hooks, with nothing installed. */
  hookArguments(entries: HookEntries): string[];
  /** What the person must do before hooks that were just installed will fire. */
  activation: string;
  /** Whether the person has approved the hooks in a settings file, where the host asks for that. */
  trusts(file: string): boolean;
}
