// The git commands with which a person reads a batch or takes it out again.
import type { Recipe } from '../../report/model';
import type { Batch } from '../../schemas/batch';
import type { Session } from '../../schemas/session';
import { diffPaths, tryGit } from '../../system/git';
import type { Span } from '../../system/revert';
import { listSome, shellWord } from '../../system/strings';
import { findBatchSpans } from '../requirements/merges';
import { runFiles, todoFile } from '../session/bookkeeping';

const SHORT_ID = 12;

/** The files that Elves may have written in a batch's commits. `range` names those, as git reads it from its input. */
function listBookkeeping(root: string, session: Session, range: string): string[] {
  const todo = todoFile(root, session.plan_files);
  const asked = ['rev-list', '-1', '--full-history', '--stdin', '--', `:(literal)${todo}`];
  const hasTodo = session.no_commit || Boolean(tryGit(root, asked, { input: range }));
  return [
    ...(session.bookkeeping === 'branch' ? runFiles(session) : []),
    ...session.plan_files,
    ...session.upkeep_files,
    ...(hasTodo ? [todo] : []),
  ];
}

/** Makes the function that gives a batch's recipes. It asks git twice for the run, and again only where there are merges. */
export function buildRecipes(root: string, session: Session): (batch: Batch) => Recipe[] {
  const { batches, base_commit: base, no_commit: isUncommitted, outcome } = session;
  const ends = batches.flatMap(({ commit }) => commit ?? []);
  const input = [`^${base}`, ...ends, ''].join('\n');
  const hasMerges = ends.length > 0 && Boolean(tryGit(root, ['rev-list', '--merges', '-1', '--stdin'], { input }));
  const bookkeeping = listBookkeeping(root, session, input);

  const hasWork = ({ id, done_with: leader }: Batch): boolean =>
    Boolean(batches[(leader ?? id) - 1]?.proof?.files.length);

  function findSpans(batch: Batch): Span[] {
    const { start, commit, proof } = batch;
    if (!start || !proof || !hasWork(batch)) return [];
    if (!commit) return [[start.content, proof.content]];
    if (!hasMerges) return [[start.commit, commit]];
    const isWork = (span: Span): boolean => diffPaths(root, ...span).some((file) => proof.files.includes(file));
    return findBatchSpans(root, session, batch, commit).filter(isWork);
  }

  return (batch) => {
    const spans = findSpans(batch).map((span) => span.map((id) => shellWord(id.slice(0, SHORT_ID))));
    if (spans.length === 0) return [];
    // The run's own files may have changed in every batch, so `git revert` would conflict in them.
    const spared = bookkeeping.filter((file) => !batch.proof?.files.includes(file));
    const paths = spared.map((file) => shellWord(`:!${file.replace(/[*?[\\]/g, '\\$&')}`)).join(' ');
    const apply = isUncommitted ? 'git apply --whitespace=nowarn' : 'git apply --3way --whitespace=nowarn';
    const group = [batch.id, ...batch.together];
    const later = batches.filter(
      (other) => hasWork(other) && !group.includes(other.id) && other.depends_on.some((need) => group.includes(need)),
    );
    const first = listSome([...new Set(later.map(({ id, done_with: leader }) => `batch ${leader ?? id}`))]);
    const caution = later.every(({ depends_stated: isStated }) => isStated)
      ? `Later work builds on it (${first}), so take that out first.`
      : `Later work (${first}) may build on it; if so, take that out first.`;
    const read = {
      heading: 'Read it',
      note: spared.length > 0 ? "This leaves out the plan's ticks and the run's other records." : '',
      commands: spans.toReversed().map(([before, after]) => `git diff ${before} ${after} -- ${paths}`),
    };
    const undo = outcome
      ? {
          note: `By hand: run this at the top of the repository, then test and commit.${first ? ` ${caution}` : ''}`,
          commands: spans.map(
            ([before, after]) => `git diff-tree -p --binary ${after} ${before} -- ${paths} | ${apply}`,
          ),
        }
      : {
          note: first ? 'This also rolls back the batches that come after it.' : '',
          commands: [`elves batch rollback ${batch.id} --why "REASON"`],
        };
    const drop = {
      heading: 'Drop it',
      note: `On ${session.branch}, this takes it out, unticks it, and has what is left proved again.`,
      commands: [`elves revise --drop ${batch.id}`],
    };
    return [read, ...(outcome && !isUncommitted ? [drop] : []), { heading: 'Roll it back', ...undo }];
  };
}
