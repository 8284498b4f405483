/** What the guard knows of the run. */
export interface GuardContext {
  /** The worktree that is worked in. */
  root: string;
  /** Where the command starts. */
  cwd: string;
  branch: string;
  defaultBranch: string;
  /** The worktree that holds the session, when `root` is a lane. */
  home?: string;
  /** The commit that was last proved. */
  proved?: string;
  /** The constitution's path from the root. */
  constitution?: string;
}
