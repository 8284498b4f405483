// What the gates see here and a clone of the branch would not: source that git ignores, and unpushed submodule commits.
import fs from 'node:fs';
import path from 'node:path';
import type { Session } from '../../schemas/session';
import { diffPaths, git, readBlobs, splitNul } from '../../system/git';
import { findMovedSubmodules, isOnSomeRemote } from '../../system/git-submodules';
import { shellWord } from '../../system/strings';
import { hasObject } from '../session/bookkeeping';
import { type Run, updateSession } from '../session/store';

type Lacking = Session['missing_from_clones'][number];

const SOURCE =
  /\.([cm]?[jt]sx?|vue|svelte|py|go|rs|java|kt|scala|rb|php|cs|swift|dart|exs?|c|cc|cpp|h|hpp|lua|sh|sql)$/;
const NEVER_SOURCE = /(^|\/)(\.[^/]+|node_modules|__pycache__|venv|site-packages|coverage|[^/]+\.egg-info)\//;
/** These hold what tools make when they stand beside a manifest. Elsewhere, as in src/build/, they are ordinary names. */
const OUTPUT = /^(dist|build|out|target|vendor|deps|_build|bin|obj|env|tmp|temp|htmlcov|Pods)$/;
const MANIFEST =
  /^(package\.json|Cargo\.toml|go\.mod|pom\.xml|build\.gradle.*|pyproject\.toml|setup\.py|composer\.json|mix\.exs|.*\.csproj)$/;
const GENERATED = /\b(auto-?)?generated\b|do not edit|sourceMappingURL=/i;
const ENTRY_NAME = /^(index|__init__|mod|main)$/;
const MOST_WALKED = 2000;
const MOST_NAMED = 20;

function isOutputFolder(root: string, folder: string): boolean {
  const parent = path.dirname(folder);
  const isTop = (): boolean =>
    parent === '.' || fs.readdirSync(path.join(root, parent)).some((name) => MANIFEST.test(name));
  return NEVER_SOURCE.test(`${folder}/`) || (OUTPUT.test(path.basename(folder)) && isTop());
}

function listIgnoredSources(root: string, since: number): string[] {
  const queue = splitNul(git(root, ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']));
  const found = new Set<string>();
  for (let i = 0; i < Math.min(queue.length, MOST_WALKED); i++) {
    const name = queue[i]?.replace(/\/$/, '') ?? '';
    const stat = fs.lstatSync(path.join(root, name), { throwIfNoEntry: false });
    if (stat?.isFile() && SOURCE.test(name) && stat.mtimeMs >= since && !NEVER_SOURCE.test(name)) found.add(name);
    if (stat?.isDirectory() && !isOutputFolder(root, name))
      queue.push(...fs.readdirSync(path.join(root, name)).map((inner) => `${name}/${inner}`));
  }
  return [...found];
}

/** The word by which other code would import the file. */
function importName(file: string): string {
  const { name, dir } = path.posix.parse(file.replace(/\.d\.ts$/, '.ts'));
  return ENTRY_NAME.test(name) && dir ? path.posix.basename(dir) : name;
}

/** Written during the run, by hand as far as can be seen, and named by the plan or by a file that the run committed. */
function findIgnoredSources({ root, session }: Run): string[] {
  const candidates = listIgnoredSources(root, Date.parse(session.started_at));
  if (candidates.length === 0) return [];
  const changed = diffPaths(root, session.base_commit, 'HEAD').filter((file) => SOURCE.test(file));
  const texts = readBlobs(
    root,
    changed.map((file) => `HEAD:${file}`),
  );
  const words = new Set(texts.join('\n').split(/[^\w-]+/));
  const tasks = session.batches.flatMap(({ scope }) => scope.tasks).join('\n');
  const tracked = splitNul(git(root, ['ls-files', '-z']));
  // As lib/cart.js is from src/cart.ts.
  const isCompiled = (file: string): boolean =>
    tracked.some(
      (other) =>
        SOURCE.test(other) &&
        path.parse(other).name === path.basename(file).split('.')[0] &&
        path.extname(other) !== path.extname(file.replace(/\.d\.ts$/, '.d')),
    );
  const isByHand = (file: string): boolean =>
    !GENERATED.test(fs.readFileSync(path.join(root, file), 'latin1')) && !isCompiled(file);
  return candidates
    .filter((file) => tasks.includes(file) || (words.has(importName(file)) && isByHand(file)))
    .slice(0, MOST_NAMED);
}

export const describeLacking = ({ path: file, kind }: Lacking): string =>
  kind === 'ignored-source'
    ? `Git ignores ${file}, so a clone would lack it. If it is source: git add --force ${shellWord(file)}, and commit.`
    : `The commit of the submodule ${file} is on none of its remotes, so a clone would lack it. That push is the person's.`;

/** Keeps the session's list up to date, and returns it. A lane's list is only returned: its join has the last word. */
export async function noteWhatClonesLack(run: Run): Promise<Lacking[]> {
  const { root, session } = run;
  if (session.no_commit || !hasObject(root, session.base_commit)) return [];
  const unpushed = findMovedSubmodules(root, session.base_commit, 'HEAD').filter(
    ({ folder, after }) => !isOnSomeRemote(path.join(root, folder), after),
  );
  const lacking: Lacking[] = [
    ...findIgnoredSources(run).map((file) => ({ path: file, kind: 'ignored-source' as const })),
    ...unpushed.map(({ folder }) => ({ path: folder, kind: 'submodule-commit' as const })),
  ];
  if (!run.lane && JSON.stringify(lacking) !== JSON.stringify(session.missing_from_clones))
    await updateSession(run, (fresh) => Object.assign(fresh, { missing_from_clones: lacking }));
  return lacking;
}
