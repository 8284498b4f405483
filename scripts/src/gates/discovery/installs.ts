// How each part of a project installs its dependencies. The toolchains that are not here fetch theirs as they build.
import path from 'node:path';
import { shellWord } from '../../system/strings';
import { inFolder } from '../folder';
import { chooseTasks } from './choose';
import { ecosystemsIn } from './ecosystems';
import { dependenciesOf, isModernYarn, LOCK_FILES, MANIFEST, managerOf, membersOf, scriptsOf } from './packages';
import { partsOf } from './parts';
import { lockedManager, requirementFiles } from './python';
import type { Folder } from './tree';

export interface Install {
  command: string;
  /** The dependencies look absent. False where they are kept outside the project, so that we cannot tell. */
  missing: boolean;
}

function nodeInstall(folder: Folder): Install | undefined {
  const hasDependencies = [folder, ...membersOf(folder)].some((member) => dependenciesOf(member).length > 0);
  if (!folder.find(MANIFEST) || !hasDependencies) return undefined;
  const manager = managerOf(folder);
  const frozen = manager === 'yarn' && isModernYarn(folder) ? '--immutable' : '--frozen-lockfile';
  const locked = manager === 'npm' ? 'npm ci' : `${manager} install ${frozen}`;
  // A new lock file would be a change to the content.
  const unlocked = {
    npm: 'npm install --no-package-lock',
    pnpm: 'pnpm install --no-lockfile',
    yarn: 'yarn install',
    bun: 'bun install --no-save',
  };
  // Beside another language, a package with no gates is there for the docs or the commit hooks.
  const isNeeded =
    ecosystemsIn(folder).length === 1 ||
    membersOf(folder).length > 0 ||
    chooseTasks(scriptsOf(folder), folder).some(({ buildsDocs }) => !buildsDocs);
  return {
    command: folder.find(...LOCK_FILES[manager]) ? locked : unlocked[manager],
    missing: isNeeded && !folder.find('node_modules', '.pnp.cjs'),
  };
}

function pythonInstall(folder: Folder): Install | undefined {
  const manager = lockedManager(folder);
  const hasEnvironment = folder.find('.venv') !== undefined;
  if (manager === 'uv') return { command: 'uv sync --frozen', missing: !hasEnvironment };
  if (manager === 'pdm') return { command: 'pdm sync', missing: !hasEnvironment };
  if (manager === 'pipenv') return { command: 'pipenv sync --dev', missing: false };
  if (manager === 'poetry')
    return {
      command: 'poetry install',
      missing: !hasEnvironment && /in-project *= *true/.test(folder.text('poetry.toml')),
    };
  const files = requirementFiles(folder).filter((name) =>
    /^(?:(?:dev|test)[-_])?requirements(?:[-_](?:dev|tests?))?\.txt$/.test(name),
  );
  const python = folder.find('.venv/bin/python', 'venv/bin/python') ?? 'python3';
  const command = `${python} -m pip install ${files.map((file) => `-r ${shellWord(file)}`).join(' ')}`;
  return files.length > 0 ? { command, missing: false } : undefined;
}

const rubyInstall = (folder: Folder): Install | undefined =>
  folder.find('Gemfile') ? { command: 'bundle install', missing: false } : undefined;

/** A manifest, its install command, and the folder that shows it was run. */
const OTHERS = [
  ['composer.json', 'composer install --no-interaction', 'vendor'],
  ['mix.exs', 'mix deps.get', 'deps'],
] as const;

const otherInstalls = (folder: Folder): Install[] =>
  OTHERS.flatMap(([manifest, command, place]) =>
    /"require(?:-dev)?"|\{:\w+, /.test(folder.text(manifest)) ? { command, missing: !folder.find(place) } : [],
  );

export const findInstalls = (top: Folder, project: string): Install[] =>
  [top, ...partsOf(top)].flatMap((folder) =>
    [nodeInstall(folder), pythonInstall(folder), rubyInstall(folder), ...otherInstalls(folder)].flatMap((install) =>
      install ? [{ ...install, command: inFolder(path.posix.join(project, folder.path), install.command) }] : [],
    ),
  );
