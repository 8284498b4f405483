// Finds a project's gates: its own tasks first, then each ecosystem's usual commands for what they leave unchecked.

import { GATE_KINDS, wordsOf } from '../order';
import { type Choice, chooseTasks } from './choose';
import { denoTasks } from './deno';
import { ECOSYSTEMS, ecosystemsIn } from './ecosystems';
import { scriptsOf } from './packages';
import { partsOf } from './parts';
import { activated, pythonTasks, toxEnvironments } from './python';
import { justRecipes, makeTargets } from './recipes';
import type { Folder } from './tree';
import type { Ecosystem, FoundGate, Offer, Task } from './types';
import { workspaceOffers } from './workspace';

const HIDES_FAILURE = /\| *tee(?: [^&|;]*)?$|\|\| *(?:true|exit 0)$/;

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

/** A task as a gate. One that hides its own failures is still the project's choice, and is marked. */
function offerOf({ kind, task, checks }: Choice, folder: Folder): Offer {
  const isPython = checks.length > 0 && checks.every(({ ecosystem }) => ecosystem === 'python');
  const cannot_fail = (HIDES_FAILURE.test(task.body) && !task.body.includes('\n')) || undefined;
  const source = `${task.source}${cannot_fail ? ' (as written, it cannot fail)' : ''}`;
  return { kind, command: isPython ? activated(folder, task) : task.command, source, cannot_fail };
}

/** `label` tells a gate from an earlier one of its kind in the same folder. */
type Placed = Offer & { folder: Folder; label: string };

/** The gates among a folder's own tasks. It adds to `claimed` all that they check. */
function fromTasks(folder: Folder, units: Unit[], claimed: Set<string>): Placed[] {
  const hasOtherLanguage = units.some(({ ecosystem }) => ecosystem !== 'node');
  return TASK_FILES.flatMap(([tasksOf, ecosystem]) => {
    const before = new Set(claimed);
    return chooseTasks(tasksOf(folder), folder).flatMap((choice) => {
      const served = unitsServed(choice, units, folder, ecosystem);
      const claims = served.map((unit) => claimOf(choice.kind, unit));
      if ((choice.buildsDocs && hasOtherLanguage) || claims.every((claim) => before.has(claim))) return [];
      const alsoChecked = choice.checks.flatMap((check) =>
        unitsReached(units, check).map((unit) => claimOf(check.kind, unit)),
      );
      for (const claim of [...claims, ...alsoChecked]) claimed.add(claim);
      const part = wordsOf(choice.task.name).slice(1).at(-1);
      return [{ ...offerOf(choice, folder), folder, label: part ?? served[0]?.ecosystem ?? '' }];
    });
  });
}

/** The first of each ecosystem's usual commands, for each kind that nothing has claimed. */
function fromEcosystems(folder: Folder, claimed: Set<string>): Placed[] {
  return ecosystemsIn(folder).flatMap((ecosystem) => {
    const open = GATE_KINDS.filter((kind) => !claimed.has(claimOf(kind, { folder: folder.path, ecosystem })));
    const ofMembers = ecosystem === 'node' ? workspaceOffers(folder, open) : [];
    const offers = ECOSYSTEMS[ecosystem].offers(folder);
    const usual = open
      .filter((kind) => !ofMembers.some((offer) => offer.kind === kind))
      .flatMap((kind) => offers.find((offer) => offer.kind === kind) ?? []);
    return [...ofMembers, ...usual].map((offer) => ({ folder, ...offer, label: ecosystem }));
  });
}

export function findGates(top: Folder): FoundGate[] {
  const folders = [top, ...partsOf(top)];
  const units = folders.flatMap((folder) =>
    ecosystemsIn(folder).map((ecosystem) => ({ folder: folder.path, ecosystem })),
  );
  const claimed = new Set<string>();
  const taken = new Set<string>();
  return folders
    .flatMap((folder) => [...fromTasks(folder, units, claimed), ...fromEcosystems(folder, claimed)])
    .map(({ kind, command, source, cannot_fail, folder, label }, i) => {
      const plain = folder.path === '.' ? kind : `${kind}:${folder.path.split('/').at(-1)}`;
      const name = [plain, `${plain}:${label}`].find((free) => !taken.has(free)) ?? `${plain}:${i}`;
      taken.add(name);
      return { name, kind, command, folder: folder.path, source, cannot_fail };
    });
}
