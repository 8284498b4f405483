import { isRecord } from '../../system/data';
import { shellWord } from '../../system/strings';
import { stringsOf, tableIn, valueIn } from './manifests';
import { MANIFEST } from './packages';
import type { Folder } from './tree';
import type { Offer, Task } from './types';

const denoConfig = (folder: Folder): string | undefined => folder.find('deno.json', 'deno.jsonc');

/** Beside a package.json that runs the tests, Deno's file is most often there only to publish to JSR. */
export function isDeno(folder: Folder): boolean {
  const file = denoConfig(folder);
  if (!file) return false;
  const runsTests = valueIn(folder, file, 'tasks', 'test') && !valueIn(folder, MANIFEST, 'scripts', 'test');
  return Boolean(runsTests || folder.find('deno.lock') || !folder.find(MANIFEST));
}

export function denoTasks(folder: Folder): Task[] {
  const file = denoConfig(folder);
  if (!file) return [];
  return Object.entries(tableIn(folder, file, 'tasks')).map(([name, task]) => {
    const { command, dependencies } = isRecord(task) ? task : { command: task, dependencies: [] };
    return {
      name,
      body: [...stringsOf(dependencies).map((need) => `deno task ${shellWord(need)}`), ...stringsOf(command)].join(
        '\n',
      ),
      command: `deno task ${shellWord(name)}`,
      source: `${folder.pathOf(file)}: tasks.${name}`,
    };
  });
}

export function denoOffers(folder: Folder): Offer[] {
  const source = folder.pathOf(denoConfig(folder) ?? '');
  return [
    { kind: 'format', command: 'deno fmt --check', source },
    { kind: 'lint', command: 'deno lint', source },
    { kind: 'test', command: 'deno test --allow-all', source },
  ];
}
