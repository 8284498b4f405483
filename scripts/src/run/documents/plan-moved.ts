// Follows a plan that was moved during the run, as many plans ask in their last task.
import fs from 'node:fs';
import path from 'node:path';
import { archivesIn } from '../../plan/prompt-files';
import type { Session } from '../../schemas/session';
import { refusal } from '../../system/errors';
import { git, splitNul } from '../../system/git';
import { repoPath } from '../../system/layout';
import { shellWord } from '../../system/strings';
import { planHash } from '../session/bookkeeping';

type Place = Pick<Session, 'plan_path' | 'plan_files'>;

/** The other files of a plan keep their places beside its first. */
function placeAt(session: Place, first: string): Place {
  const [old = ''] = session.plan_files;
  const follow = (file: string): string =>
    file === old
      ? first
      : path.posix.join(path.posix.dirname(first), path.posix.relative(path.posix.dirname(old), file));
  return { plan_path: follow(session.plan_path), plan_files: session.plan_files.map(follow) };
}

/** Where the plan is now: the file with the same words, or else the one new file of the same name. */
export function locatePlan(root: string, session: Session): Place {
  const [old = ''] = session.plan_files;
  const exists = (file: string): boolean => fs.existsSync(path.join(root, file));
  if (exists(old) || session.plan_files.some(exists)) return session;
  const list = (...args: string[]): string[] => splitNul(git(root, [...args, '-z']));
  const { dir, base, ext } = path.posix.parse(old);
  const fresh = new Set([
    ...list('diff', '--name-only', '--no-renames', '--diff-filter=A', session.base_commit),
    ...list('ls-files', '--others', '--exclude-standard'),
    // Git does not list an ignored plan.
    ...(exists(dir) ? archivesIn(path.join(root, dir)).map((folder) => repoPath(root, path.join(folder, base))) : []),
  ]);
  const isNamesake = (file: string): boolean => path.posix.basename(file) === base;
  const candidates = [
    ...new Set([...[...fresh].filter((file) => file.endsWith(ext)), ...list('ls-files').filter(isNamesake)]),
  ].filter(exists);
  const same = candidates.find((file) => planHash(root, placeAt(session, file).plan_files) === session.plan_hash);
  const [namesake, other] = candidates.filter((file) => fresh.has(file) && isNamesake(file));
  const found = same ?? (other ? undefined : namesake);
  if (found) return placeAt(session, found);
  const fix = `git cat-file blob ${session.plan_blobs[0]} > ${shellWord(old)}`;
  throw refusal('The run needs its plan', [
    { id: 'plan', message: `${old} is gone, and no file that it was moved to was found`, fix },
  ]);
}
