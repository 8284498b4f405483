// Finds a project's gates: its own tasks first, then each ecosystem's usual commands for what they leave unchecked.

import { shellWord } from '../../system/strings';
import { GATE_KINDS } from '../order';
import { type Choice, chooseTasks } from './choose';
import { denoTasks } from './deno';
import { ECOSYSTEMS, ecosystemsIn } from './ecosystems';
import { membersOf, scriptsOf } from './packages';
import { partsOf } from './parts';
import { pythonTasks, toxEnvironments } from './python';
import { justRecipes, makeTargets } from './recipes';
import type { Folder } from './tree';
import type { Ecosystem, FoundGate, Offer, Task } from './types';
import { workspaceOffers } from './workspace';

/** The convention of keeping `script/test` and its like. */
function shellScripts(folder: Folder): Task[] {
  return ['script', 'scripts'].flatMap((place) =>
    ['test', 'lint', 'check', 'typecheck'].flatMap((name) => {
      const file = folder.find(`${place}/${name}`, `${place}/${name}.sh`);
      const text = file ? folder.text(file) : '';
      // One that drives containers is for CI or deployment, not for a working copy.
      if (!file || !text.startsWith('#!') || !folder.executable(file) || /\bdocker\b/.test(text)) return [];
      return [{ name, body: `./${file}`, command: `./${file}`, source: folder.pathOf(file) }];
    }),
  );
}

/** Where tasks are kept, best first. One with no ecosystem can speak for any. */
const TASK_FILES: [(folder: Folder) => Task[], Ecosystem?][] = [
  [justRecipes],
  [makeTargets],
  [scriptsOf, 'node'],
  [denoTasks, 'deno'],
  [(folder) => pythonTasks(folder, 'poe'), 'python'],
  [(folder) => pythonTasks(folder, 'pdm'), 'python'],
  [shellScripts],
  [toxEnvironments, 'python'],
];

/** One ecosystem in one folder. Each wants at most one gate of a kind. */
interface Unit {
  folder: string;
  ecosystem: Ecosystem | 'other';
}

export const inFolder = (folder: Folder, command: string): string =>
  folder.path === '.' ? command : `cd ${shellWord(folder.path.replace(/^-/, './-'))} && ${command}`;

const claimOf = (kind: string, { folder, ecosystem }: Unit): string => `${kind} ${ecosystem} ${folder}`;

/** The units that a program run in `folder` checks: that folder's, else the workspace's above, else those below. */
function unitsReached(units: Unit[], { folder, ecosystem }: Unit): Unit[] {
  const same = units.filter((unit) => unit.ecosystem === ecosystem);
  const exact = same.filter((unit) => unit.folder === folder);
  return exact.length > 0 ? exact : same.filter((unit) => folder === '.' || unit.folder === '.');
}

/** The units for which a task is the gate of its kind. */
function unitsServed(choice: Choice, units: Unit[], folder: Folder, ecosystem?: Ecosystem): Unit[] {
  const seen = choice.checks.filter(({ kind }) => kind === choice.kind).flatMap((check) => unitsReached(units, check));
  if (ecosystem) return seen.length > 0 ? seen : [{ folder: folder.path, ecosystem }];
  const hinted = seen.length > 0 ? seen : choice.checks.flatMap((check) => unitsReached(units, check));
  if (hinted.length > 0) return hinted;
  // Its programs say nothing, so it is taken to be for the folder's main language.
  const here = units.filter((unit) => unit.folder === folder.path);
  return here.length > 0 ? here.slice(0, 1) : [{ folder: folder.path, ecosystem: 'other' }, ...units];
}

export function findGates(top: Folder): FoundGate[] {
  const folders = [top, ...partsOf(top)];
  const units = folders.flatMap((folder) =>
    ecosystemsIn(folder).map((ecosystem) => ({ folder: folder.path, ecosystem })),
  );
  const claimed = new Set<string>();
  const gates: FoundGate[] = [];

  function add(folder: Folder, { kind, command, source }: Offer, label: string): void {
    const plain = folder.path === '.' ? kind : `${kind}:${folder.path.split('/').at(-1)}`;
    const names = [plain, `${plain}:${label}`];
    const name = names.find((free) => !gates.some((gate) => gate.name === free)) ?? `${plain}:${gates.length}`;
    gates.push({ name, kind, command: inFolder(folder, command), source });
  }

  for (const folder of folders) {
    const ecosystems = ecosystemsIn(folder);
    for (const [tasksOf, ecosystem] of TASK_FILES) {
      const before = new Set(claimed);
      for (const choice of chooseTasks(tasksOf(folder), folder)) {
        const claims = unitsServed(choice, units, folder, ecosystem).map((unit) => claimOf(choice.kind, unit));
        const isForOthers = units.some((unit) => unit.ecosystem !== 'node');
        if ((choice.buildsDocs && isForOthers) || claims.every((claim) => before.has(claim))) continue;
        add(
          folder,
          { ...choice.task, kind: choice.kind },
          ecosystem && before.size > 0 ? ecosystem : (choice.task.name.split(/[:-]/).at(-1) ?? ''),
        );
        for (const claim of claims) claimed.add(claim);
        for (const check of choice.checks)
          for (const unit of unitsReached(units, check)) claimed.add(claimOf(check.kind, unit));
      }
    }
    for (const ecosystem of ecosystems) {
      const unit = { folder: folder.path, ecosystem };
      if (ecosystem === 'node' && membersOf(folder).length > 0) {
        const open = GATE_KINDS.filter((kind) => !claimed.has(claimOf(kind, unit)));
        for (const offer of workspaceOffers(folder, open)) {
          add(offer.folder, offer, ecosystem);
          claimed.add(claimOf(offer.kind, unit));
        }
      }
      for (const offer of ECOSYSTEMS[ecosystem].offers(folder)) {
        if (!claimed.has(claimOf(offer.kind, unit))) add(folder, offer, ecosystem);
        claimed.add(claimOf(offer.kind, unit));
      }
    }
  }
  return gates;
}
