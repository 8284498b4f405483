// Secrets are stopped twice: before Elves commits one, and before it pushes one that was committed without it.
import { refusal } from '../../system/errors';
import { git, resolveCommit } from '../../system/git';
import type { Missing } from '../../system/missing';
import { describeSecret, findCommittedSecrets, findStagedSecrets, type Secret } from '../../system/secrets';
import { shellWord } from '../../system/strings';
import { unstagePaths } from '../../system/worktree';
import type { Run } from '../session/store';

type Place = Pick<Run, 'root' | 'session'>;

const lessFixtures = ({ session }: Place, secrets: Secret[]): Secret[] =>
  secrets.filter(({ file }) => !session.fixture_files.includes(file));

const asFixture = ({ file }: Secret): string =>
  `if it is a test fixture with no real secret: elves commit "SUMMARY" --fixture ${shellWord(file)}`;

const takeOut = ({ token }: Secret): string =>
  token ? 'take it out, and read it from the environment' : 'add the file to .gitignore';

/** Of what is staged, `files` are about to be committed. One that is refused is unstaged again. */
export function requireNoStagedSecret(run: Place, files: string[]): void {
  const { root, session } = run;
  const staged = findStagedSecrets(root, [session.base_commit, 'HEAD', 'MERGE_HEAD']);
  const secrets = lessFixtures(run, staged).filter(({ file }) => files.includes(file));
  if (secrets.length === 0) return;
  unstagePaths(
    root,
    secrets.map(({ file }) => file),
  );
  throw refusal(
    'Nothing was committed',
    secrets.map((secret) => ({
      id: 'secret',
      message: describeSecret(secret),
      fix: `${takeOut(secret)}; ${asFixture(secret)}`,
    })),
  );
}

/** The commits up to `tip` that the run has made or merged and that no remote has. */
const unpushedRange = (tip: string, since: string): string[] => [tip, '--not', since, '--remotes'];

export const findUnpushedSecrets = (run: Place, tip = 'HEAD', since = run.session.base_commit): Secret[] =>
  lessFixtures(run, findCommittedSecrets(run.root, unpushedRange(tip, since), [run.session.base_commit]));

/** For commits made with plain git since the last proof. They are in this clone only, so they can be made again. */
export function requireNoCommittedSecret(run: Place): void {
  const { root, session } = run;
  const since = session.proved.commit;
  const secrets = findUnpushedSecrets(run, 'HEAD', since);
  if (secrets.length === 0) return;
  const unpushed = git(root, ['rev-list', '--first-parent', '--ignore-missing', ...unpushedRange('HEAD', since)]);
  const clean = resolveCommit(root, `${unpushed.split('\n').at(-1)}^`)?.slice(0, 12);
  const missing = secrets.map(
    (secret): Missing => ({
      id: 'secret',
      message: `${describeSecret(secret)}, and is in a commit that is not pushed`,
      fix: `git reset ${clean} (which keeps every change as a file), ${takeOut(secret)}, and commit again; ${asFixture(secret)}`,
    }),
  );
  throw refusal('Nothing was pushed', missing);
}
