import { commitAll, elves, folder, git, write } from '../helpers/repo';

export function cloneOf(dir, branch = 'main') {
  const clone = `${folder()}/app`;
  git(dir, 'clone', '-q', '-b', branch, `${dir}/../origin.git`, clone);
  return clone;
}

/** Someone else's commit on the remote's main. */
export function moveMain(dir, files) {
  const other = cloneOf(dir);
  commitAll(write(other, files), 'Move main');
  git(other, 'push', '-q');
}

export const reportOf = async (dir, options?) =>
  (await elves(dir, ['report', '--format', 'md', '--out', '-'], options)).out;

export const answerOf = async (dir, options?) => /Can I merge this\? (.*)/.exec(await reportOf(dir, options))[1];
