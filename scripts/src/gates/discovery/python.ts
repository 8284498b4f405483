import { isRecord } from '../../system/data';
import { shellWord } from '../../system/strings';
import { ciText, stringsOf, tableIn, valueIn } from './manifests';
import type { Folder } from './tree';
import type { Offer, Task } from './types';

const PROJECT = 'pyproject.toml';
const REQUIREMENTS = /^(?:\w+[-_])?requirements[\w.-]*\.(?:txt|in)$/;
const TEST_FILE = /^test_.*\.py$|_test\.py$/;
const MOST_PACKAGES = 10;
const ENTERS_ENVIRONMENT = /\b(?:uvx?|poetry|pdm|pipenv|venv|tox|make|just)\b/i;
const INI_SECTION = /^\[([^\]\n]+)\]/m;
const TOX_COMMANDS = /^commands *=(.*(?:\n(?:[ \t].*)?(?=\n|$))*)/m;

type Manager = 'uv' | 'poetry' | 'pdm' | 'pipenv';
const LOCK_FILES: Record<Manager, string> = {
  uv: 'uv.lock',
  poetry: 'poetry.lock',
  pdm: 'pdm.lock',
  pipenv: 'Pipfile.lock',
};

export const requirementFiles = (folder: Folder): string[] => folder.files().filter((name) => REQUIREMENTS.test(name));

const testFiles = (folder: Folder): string[] =>
  ['tests', 'test', '.'].flatMap((place) =>
    folder
      .at(place)
      .files()
      .filter((name) => TEST_FILE.test(name))
      .map((name) => `${place}/${name}`),
  );

export const isPython = (folder: Folder): boolean =>
  folder.find(PROJECT, 'setup.py', 'setup.cfg', 'tox.ini', 'pytest.ini', 'Pipfile', 'manage.py') !== undefined ||
  requirementFiles(folder).length > 0 ||
  (folder.path === '.' && testFiles(folder).length > 0);

export const lockedManager = (folder: Folder): Manager | undefined =>
  (Object.keys(LOCK_FILES) as Manager[]).find((name) => folder.find(LOCK_FILES[name]));

function managerOf(folder: Folder): Manager | undefined {
  const tools = tableIn(folder, PROJECT, 'tool');
  const own = lockedManager(folder) ?? (['uv', 'poetry'] as const).find((name) => name in tools);
  const isUv =
    folder.path === '.'
      ? folder.find(PROJECT) && /\buv (?:run|sync)\b/.test(ciText(folder))
      : folder.at('..').find('uv.lock');
  return own ?? (isUv ? 'uv' : undefined);
}

const names = (text: string, tool: string): boolean => new RegExp(`(?:^|["'\\s])${tool}(?![\\w.-])`, 'm').test(text);

/** uv installs only the default groups, so a tool that is declared elsewhere has to be asked for. */
function uvOptions(folder: Folder, tool: string): string {
  const holding = (...keys: string[]): string[] =>
    Object.entries(tableIn(folder, PROJECT, ...keys)).flatMap(([name, list]) =>
      names(JSON.stringify(list), tool) ? [name] : [],
    );
  const groups = holding('dependency-groups');
  const usual = stringsOf(valueIn(folder, PROJECT, 'tool', 'uv', 'default-groups') ?? 'dev');
  const included = usual.map((name) => JSON.stringify(valueIn(folder, PROJECT, 'dependency-groups', name))).join();
  if (usual.includes('all') || groups.some((name) => usual.includes(name) || included.includes(`"${name}"`))) return '';
  const [extra] = holding('project', 'optional-dependencies');
  if (groups[0] ?? extra) return groups[0] ? ` --group ${shellWord(groups[0])}` : ` --extra ${shellWord(extra ?? '')}`;
  return names(folder.text(PROJECT), tool) || ['python', 'poe'].includes(tool) ? '' : ` --with ${tool}`;
}

/** A tool's command in the project's own environment. */
export function inEnvironment(folder: Folder, tool: string): string {
  const manager = managerOf(folder);
  if (manager) return `${manager} run${manager === 'uv' ? uvOptions(folder, tool) : ''} ${tool}`;
  const own = folder.find(`.venv/bin/${tool}`, `venv/bin/${tool}`);
  const python =
    folder.find('.venv/bin/python', 'venv/bin/python') ?? (process.platform === 'win32' ? 'python' : 'python3');
  // Run as a module, pytest finds a package that is not installed.
  return tool === 'python' ? python : tool === 'pytest' ? `${python} -m pytest` : (own ?? tool);
}

/** For a recipe that calls Python's tools bare, and so expects the project's environment to be active. */
export function activated(folder: Folder, task: Task): string {
  const manager = lockedManager(folder);
  const isBare = /^(?:make|just) /.test(task.command) && !ENTERS_ENVIRONMENT.test(task.body);
  return manager && isBare ? `${manager} run ${task.command}` : task.command;
}

function iniSections(text: string): Map<string, string> {
  const parts = text.split(INI_SECTION);
  return new Map(parts.flatMap((part, i): [string, string][] => (i % 2 ? [[part, parts[i + 1] ?? '']] : [])));
}

/** tox's environments, where no other manager is in use. `py` is the default one, on the Python that is installed. */
export function toxEnvironments(folder: Folder): Task[] {
  if (managerOf(folder)) return [];
  return [...iniSections(folder.text('tox.ini'))].flatMap(([section, text]) => {
    const [head, name] = section.split(':');
    const body = TOX_COMMANDS.exec(text)?.[1]?.replace(/^\s*\S+: /gm, '');
    if (head !== 'testenv' || !body) return [];
    const source = `${folder.pathOf('tox.ini')}: ${section}`;
    return [{ name: name ?? 'test', body, command: `tox -e ${shellWord(name ?? 'py')}`, source }];
  });
}

/** The tasks of Poe the Poet and PDM. */
export function pythonTasks(folder: Folder, runner: 'poe' | 'pdm'): Task[] {
  const table = runner === 'poe' ? 'tasks' : 'scripts';
  const tasks = tableIn(folder, PROJECT, 'tool', runner, table);
  const call = (name: string): string => `${runner === 'poe' ? inEnvironment(folder, 'poe') : 'pdm run'} ${name}`;
  const linesOf = (task: unknown): string[] => {
    if (Array.isArray(task))
      return task.flatMap((item) => (typeof item === 'string' && item in tasks ? `${runner} ${item}` : linesOf(item)));
    return isRecord(task)
      ? [stringsOf(task.cmd ?? task.shell).join(' '), ...linesOf(task.sequence ?? task.composite)]
      : stringsOf(task);
  };
  return Object.entries(tasks).map(([name, task]) => ({
    name,
    body: linesOf(task).join('\n'),
    command: call(shellWord(name)),
    source: `${folder.pathOf(PROJECT)}: tool.${runner}.${table}.${name}`,
  }));
}

/** Where the project configures a tool, or else depends on it. */
function signOf(folder: Folder, tool: string, ...ownFiles: string[]): string | undefined {
  if (tool in tableIn(folder, PROJECT, 'tool')) return `${folder.pathOf(PROJECT)}: tool.${tool}`;
  const file =
    folder.find(...ownFiles) ??
    ['setup.cfg', 'tox.ini'].find((name) =>
      [tool, `tool:${tool}`].some((section) => iniSections(folder.text(name)).has(section)),
    ) ??
    [PROJECT, 'Pipfile', ...requirementFiles(folder)].find((name) =>
      names(folder.text(name).replace(/#.*|profile *=.*/g, ''), tool),
    );
  return file && folder.pathOf(file);
}

function mypyTarget(folder: Folder): string {
  const own = tableIn(folder, PROJECT, 'tool', 'mypy');
  const ini = ['mypy.ini', '.mypy.ini', 'setup.cfg']
    .map((name) => iniSections(folder.text(name)).get('mypy'))
    .join('\n');
  if (own.files || own.packages || /^(?:files|packages) *=/m.test(ini)) return '';
  const name = valueIn(folder, PROJECT, 'project', 'name') ?? valueIn(folder, PROJECT, 'tool', 'poetry', 'name');
  const hasPython = (place: Folder): boolean => place.files().some((file) => file.endsWith('.py'));
  const target = ['src', String(name).toLowerCase().replaceAll('-', '_'), 'app'].find((candidate) => {
    const place = folder.at(candidate);
    return hasPython(place) || place.folders().slice(0, MOST_PACKAGES).map(place.at).some(hasPython);
  });
  return ` ${shellWord(target ?? '.')}`;
}

function testOffer(folder: Folder): Offer | undefined {
  const python = inEnvironment(folder, 'python');
  const offer = (command: string, source: string): Offer => ({ kind: 'test', command, source });
  const [sample] = testFiles(folder);
  const sign = signOf(folder, 'pytest', 'pytest.ini', 'conftest.py', 'tests/conftest.py');
  if (sign) return offer(inEnvironment(folder, 'pytest'), sign);
  if (folder.find('manage.py')) return offer(`${python} manage.py test`, folder.pathOf('manage.py'));
  if (!sample) return undefined;
  if (!folder.text(sample).includes('unittest.TestCase') || folder.text(sample).includes('pytest'))
    return offer(inEnvironment(folder, 'pytest'), folder.pathOf(sample));
  const [place] = sample.split('/');
  const start = place === '.' || folder.find(`${place}/__init__.py`) ? '' : ` -s ${place}`;
  return offer(`${python} -m unittest discover${start}`, folder.pathOf(sample));
}

export function pythonOffers(folder: Folder): Offer[] {
  const ruff = signOf(folder, 'ruff', 'ruff.toml', '.ruff.toml');
  const ruffSettings = [PROJECT, 'ruff.toml', '.ruff.toml'].map(folder.text).join('\n');
  const ruffFormats = /^\[(?:tool\.ruff\.)?format\]/m.test(ruffSettings) || /ruff[ -]format/.test(ciText(folder));
  const ruffFixes = /^fix *= *true/m.test(ruffSettings);
  const choices: [Offer['kind'], string, string, string | false | undefined][] = [
    ['format', 'ruff', ' format --check .', ruffFormats && ruff],
    ['format', 'black', ' --check .', signOf(folder, 'black')],
    ['lint', 'ruff', ruffFixes ? ' check --no-fix .' : ' check .', ruff],
    ['lint', 'flake8', '', signOf(folder, 'flake8', '.flake8')],
    ['typecheck', 'mypy', mypyTarget(folder), signOf(folder, 'mypy', 'mypy.ini', '.mypy.ini')],
    ['typecheck', 'basedpyright', '', signOf(folder, 'basedpyright')],
    ['typecheck', 'pyright', '', signOf(folder, 'pyright', 'pyrightconfig.json')],
    ['typecheck', 'ty', ' check', signOf(folder, 'ty', 'ty.toml')],
  ];
  const checks = choices.flatMap(([kind, tool, args, source]) =>
    source ? [{ kind, command: inEnvironment(folder, tool) + args, source }] : [],
  );
  return [...checks, testOffer(folder) ?? []].flat();
}
