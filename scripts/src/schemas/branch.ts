// What the session keeps of branches, refs and the person's own files.
import { type Static, Type } from '@sinclair/typebox';
import { List, OneOf, OrNull } from './common';

const Str = Type.String();

const Lane = Type.Object(
  {
    branch: Type.String({ pattern: '^elves-lanes/\\w[\\w.-]*$' }),
    stage: OneOf(['working', 'proved', 'joining']),
    fork: Type.String({ description: "The commit of the run's branch that it began from" }),
    proof: Type.Optional(
      Type.Object(
        { commit: Str, content: Str, tests_lost: Type.Record(Str, Type.Number()) },
        { description: 'What was proved in the lane, and the waived falls in its test counts' },
      ),
    ),
    merged: Type.Optional(Type.String({ description: 'The content as git joined it, if nothing conflicted' })),
    idle_jobs: Type.Optional(Type.Integer({ description: 'Workflow jobs given the lane since its last commit' })),
    record: Type.Optional(Type.String({ description: "The last commit of such a job's record that was taken in" })),
  },
  { description: 'The worktree of a batch that runs beside others' },
);

export const batchBranchFields = {
  rollback_tag: OrNull(Str),
  kept_refs: List(Str, { description: 'Refs that hold work which was taken out of the branch' }),
  question: Type.Optional(Type.String({ description: 'What the person must answer for a blocked batch to go on' })),
  unfinished: Type.Optional(
    Type.Boolean({ description: 'It is blocked only because the run ended while it was open' }),
  ),
  outside_commits: List(Type.Object({ commit: Str, subject: Str }), {
    description: "Commits that were not the run's, and stayed on the branch when its work was taken off",
  }),
  lane: Type.Optional(Lane),
};

export const branchFields = {
  branch: Str,
  default_branch: Str,
  remote: OrNull(Str),
  base_commit: Str,
  bookkeeping: OneOf(['ref', 'branch'], { default: 'branch', description: "Where the run's files are committed" }),
  no_push: Type.Boolean({ default: false, description: 'Nothing leaves the machine' }),
  ignored_plan: Type.Boolean({
    default: false,
    description: 'Git ignores the plan, so neither it nor the ref is pushed',
  }),
  upkeep_files: List(Str, { description: 'Documents round the plan that Elves changed. They ride with a work commit' }),
  closing_commit: Type.Optional(Type.String({ description: 'The tip of the branch as `finish` left it' })),
  earlier_scout_items: List(Str, { description: 'Left open by the night before, in a project with no TODO.md' }),
  built_on: List(Str, { description: 'Earlier runs whose unmerged work is on this branch too' }),
  commit_style: Type.Optional(
    OneOf(['progress', 'conventional'], { description: 'Followed where no setting names one' }),
  ),
  fixture_files: List(Str, { description: 'Files that look secret, and that the agent said are not' }),
  missing_from_clones: List(Type.Object({ path: Str, kind: OneOf(['ignored-source', 'submodule-commit']) }), {
    description: 'What the gates may have relied on here, and a clone of the branch would lack',
  }),
  persons_commits: List(Str, { description: 'Made while no agent was at work' }),
  set_aside_edits: Type.Record(Str, Str, {
    default: {},
    description: 'Tracked files that the person changed while no agent was at work, stamped as in set_aside',
  }),
  set_aside: Type.Record(Str, Str, {
    default: {},
    description: "The person's untracked files, each with its size, time and hash",
  }),
};

export type Lane = Static<typeof Lane>;
