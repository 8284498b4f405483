import { isRecord } from '../../system/data';
import { shellWord } from '../../system/strings';
import { stringsOf, tableIn } from './manifests';
import type { Folder } from './tree';
import type { Task } from './types';

/** A Taskfile's tasks. They are no gates by their names, but are followed where something calls one. */
export function taskfileTasks(folder: Folder): Task[] {
  const file = folder.find('Taskfile.yml', 'Taskfile.yaml', 'taskfile.yml');
  const lineOf = (step: unknown): string[] =>
    isRecord(step) ? [...stringsOf(step.cmd), ...stringsOf(step.task).map((name) => `task ${name}`)] : stringsOf(step);
  return Object.entries(file ? tableIn(folder, file, 'tasks') : {}).map(([name, task]) => {
    const { deps = [], cmds = [], cmd = [] } = isRecord(task) ? task : { cmds: task };
    const before = [deps].flat().map((need) => (isRecord(need) ? need : { task: need }));
    const body = [before, cmds, cmd].flat().flatMap(lineOf).join('\n');
    return { name, body, command: `task ${shellWord(name)}`, source: `${folder.pathOf(file ?? '')}: ${name}` };
  });
}
