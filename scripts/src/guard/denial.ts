// Everything that the guard refuses: the harm, then the safe way to the same end.
const REASONS = {
  discard: [
    'This throws away uncommitted work, and git cannot bring it back.',
    'Restore single files by name (git restore FILE), set the work aside (git stash push -u), or run: elves batch rollback --why "..."',
  ],
  clean: [
    'git clean deletes untracked files for good, new work and local settings among them.',
    'List them with git clean -nd, then delete the ones that you made, by name.',
  ],
  stash: [
    'A dropped stash cannot be found again, and it may hold work that is not yours.',
    'Leave it there, or use git stash apply.',
  ],
  reflog: ['This removes the records from which lost commits are recovered.', 'Leave them; plain git gc is safe.'],
  'force-push': [
    'A force push overwrites commits on the remote.',
    'Merge the remote branch (git pull --no-rebase), then push. Undo a commit with git revert.',
  ],
  'remote-delete': [
    'This deletes from the remote, where other people rely on it.',
    'Leave it, and tell the person: elves note scout "..."',
  ],
  'push-main': [
    'This puts unreviewed work on the default branch.',
    "Switch to the run's branch and push that: git push origin HEAD",
  ],
  rebase: [
    'This rewrites commits that are already pushed or recorded.',
    'Merge instead (git merge, or git pull --no-rebase), and undo with git revert.',
  ],
  amend: ['The last commit is already pushed or recorded.', 'Make a new commit: elves commit "SUMMARY" PATH...'],
  'branch-delete': [
    'Deleting or resetting a branch by force loses the commits that only it holds.',
    'Use git branch -d, which deletes only what is merged, or choose a new name.',
  ],
  'rollback-tag': [
    "The run's refs hold its record and the way back to each batch, so they are never moved or deleted.",
    'Leave them. To undo a batch run: elves batch rollback --why "..."',
  ],
  'no-verify': ["This skips the project's git hooks.", 'Fix what the hook reports, then run the command without it.'],
  'hidden-edits': [
    'Git would stop seeing edits to these files, so the gates would pass on work that is never committed.',
    'Commit the change, or undo it by name (git restore FILE).',
  ],
  'pr-merge': ['Only the person merges the work.', 'Leave the pull request open, and run: elves next'],
  'rm-repo': [
    'This deletes the repository, its history or all of its working files.',
    'Delete only the files and folders that you mean, by name.',
  ],
  'rm-outside': [
    'This deletes a tree of files outside the repository.',
    'Delete only inside the repository, or in a folder of your own from mktemp -d.',
  ],
  'rm-unknown': [
    'This deletes a tree of files whose place is not known until it runs.',
    'Print the path first, then write it out in the command.',
  ],
  session: [
    'The session file is the record of the run, and only Elves writes it.',
    'Use elves session set or elves note. If it is damaged, run: elves session repair',
  ],
  receipts: [
    'The .elves folder holds the proof of the run, and only Elves writes it.',
    'For fresh proof run elves gates run --fresh. Put files of your own in .elves/drafts/.',
  ],
  constitution: [
    'The constitution belongs to the person, and the work is judged against it.',
    'Change the code, or propose the amendment: elves note decision "..."',
  ],
  question: [
    'Nobody is there to answer, so a question would stall the run.',
    'Decide, record it (elves note decision "..."), and go on. With no way round, run: elves batch block --why "..."',
  ],
  'read-only': ['A review changes no files.', 'Report what should change as a finding.'],
  unreadable: ['This command is too long or too deeply nested to check.', 'Split it into smaller commands.'],
} as const;

export type DenialKind = keyof typeof REASONS;

export interface Denial {
  kind: DenialKind;
  harm: string;
  alternative: string;
}

export const denialOf = (kind: DenialKind): Denial => ({ kind, harm: REASONS[kind][0], alternative: REASONS[kind][1] });
