// Finds a project's gates: its own tasks, then each ecosystem's usual commands, then whatever else its CI runs or its
// instructions for agents name. Each fills only what those before it leave unchecked.

import { GATE_KINDS, wordsOf } from '../order';
import { type Choice, chooseTasks } from './choose';
import { ciMentions } from './ci';
import { denoTasks } from './deno';
import { ECOSYSTEMS, ecosystemsIn } from './ecosystems';
import { instructionMentions } from './instructions';
import { lastResort } from './last-resort';
import { membersOf, scriptsOf } from './packages';
import { isAside, partsOf, REACH_THEIR_MODULES } from './parts';
import { composerScripts } from './php';
import { activated, pythonTasks, toxEnvironments } from './python';
import { justRecipes, makeTargets } from './recipes';
import { localForm, refine, withOwnPython } from './refine';
import { type Sighting, sightGates } from './sightings';
import { needsOutside, traceTask } from './trace';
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
  [composerScripts, 'php'],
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
function fromTasks(folder: Folder, units: Unit[], claimed: Set<string>, ci: Sighting[]): Placed[] {
  const hasOtherLanguage = units.some(({ ecosystem }) => ecosystem !== 'node');
  return TASK_FILES.flatMap(([tasksOf, ecosystem]) => {
    const before = new Set(claimed);
    return chooseTasks(tasksOf(folder), folder).flatMap((choice) => {
      // One that installs or drives containers gives way, where CI shows a plainer way to check the same.
      const hasPlainer = ci.some(
        (one) =>
          one.folder === folder && (one.kind === choice.kind || (choice.kind === 'lint' && one.kind === 'format')),
      );
      if (hasPlainer && needsOutside(traceTask(choice.task, folder))) return [];
      const served = unitsServed(choice, units, folder, ecosystem);
      const claims = served.map((unit) => claimOf(choice.kind, unit));
      if ((choice.buildsDocs && hasOtherLanguage) || claims.every((claim) => before.has(claim))) return [];
      const alsoChecked = choice.checks.flatMap((check) =>
        unitsReached(units, check).map((unit) => claimOf(check.kind, unit)),
      );
      for (const claim of [...claims, ...alsoChecked]) claimed.add(claim);
      const part = wordsOf(choice.task.name)
        .slice(1)
        .findLast((word) => word !== 'check');
      return [{ ...offerOf(choice, folder), folder, label: part ?? served[0]?.ecosystem ?? '' }];
    });
  });
}

/** The first of each ecosystem's usual commands, for each kind that nothing has claimed. */
function fromEcosystems(folder: Folder, claimed: Set<string>, ci: Sighting[]): Placed[] {
  return ecosystemsIn(folder).flatMap((ecosystem) => {
    const open = GATE_KINDS.filter((kind) => !claimed.has(claimOf(kind, { folder: folder.path, ecosystem })));
    const ofMembers = ecosystem === 'node' ? workspaceOffers(folder, open) : [];
    const offers = ECOSYSTEMS[ecosystem].offers(folder);
    const usual = open
      .filter((kind) => !ofMembers.some((offer) => offer.kind === kind))
      .flatMap((kind) => offers.find((offer) => offer.kind === kind) ?? [])
      .map((offer) => refine(offer, ecosystem, folder, ci));
    for (const { kind } of [...ofMembers, ...usual]) claimed.add(claimOf(kind, { folder: folder.path, ecosystem }));
    return [...ofMembers, ...usual].map((offer) => ({ folder, ...offer, label: ecosystem }));
  });
}

/** The unit that a program run in `folder` checks: the folder's own, unless a workspace above it holds it. */
function unitOf(top: Folder, units: Unit[], { folder, ecosystem }: Unit): Unit[] {
  const isMember =
    ecosystem === 'node'
      ? membersOf(top).some(({ path }) => path === folder)
      : REACH_THEIR_MODULES.includes(ecosystem as Ecosystem);
  const standsAlone = !isMember && ecosystemsIn(top.at(folder)).includes(ecosystem as Ecosystem);
  const reached = standsAlone ? [] : unitsReached(units, { folder, ecosystem });
  return reached.length > 0 ? reached : [{ folder, ecosystem }];
}

const MOST_SIGHTED = 8;

/** A command whose programs say nothing of what it checks is taken only where there is no gate of its kind. */
function fromSightings(
  top: Folder,
  sightings: Sighting[],
  units: Unit[],
  claimed: Set<string>,
  earlier: Placed[],
): Placed[] {
  const found: Placed[] = [];
  for (const sighting of sightings) {
    const { kind, folder, checks, isDirect, source } = sighting;
    const claims = checks.flatMap((check) =>
      unitOf(top, units, check).map((unit) => ({ kind: check.kind, claim: claimOf(check.kind, unit) })),
    );
    const own = claims.filter((one) => one.kind === kind);
    const others = [...earlier, ...found].filter((gate) => gate.kind === kind);
    const isCovered =
      own.length > 0
        ? own.some(({ claim }) => claimed.has(claim)) || others.some((gate) => gate.label === 'other')
        : others.some((gate) => gate.folder === folder || gate.folder === top || folder === top) ||
          (kind !== 'build' && [...claimed].some((claim) => claim.startsWith(`${kind} `)));
    const ecosystem = checks[0]?.ecosystem;
    const command =
      isDirect && ecosystem !== 'go' ? localForm(sighting, ecosystem) : withOwnPython(folder, sighting.command);
    const isSideshow = isAside(folder) && (others.length > 0 || kind !== 'test');
    if (isCovered || isSideshow || !command || /^(?:gofmt|goimports|gofumpt|go build) /.test(command)) continue;
    for (const { claim } of claims) claimed.add(claim);
    found.push({ kind, command, source, folder, label: ecosystem ?? 'other' });
  }
  return found.slice(0, MOST_SIGHTED);
}

/** `repository` is the top of the repository, which has the CI of a project in the subfolder `project`. */
export function findGates(top: Folder, repository = top, project = '.'): FoundGate[] {
  const folders = [top, ...partsOf(top)];
  const units = folders.flatMap((folder) =>
    ecosystemsIn(folder).map((ecosystem) => ({ folder: folder.path, ecosystem })),
  );
  const ci = sightGates(ciMentions(repository), top, project);
  const claimed = new Set<string>();
  const own = folders.flatMap((folder) => [
    ...fromTasks(folder, units, claimed, ci),
    ...fromEcosystems(folder, claimed, ci),
  ]);
  const sightings = [...ci, ...sightGates(instructionMentions(top), top)];
  const taken = new Set<string>();
  const found = [...own, ...fromSightings(top, sightings, units, claimed, own)];
  const guess = found.some(({ kind }) => kind === 'test') ? [] : lastResort(top);
  return [...found, ...guess.map((offer) => ({ ...offer, folder: top, label: 'other' }))].map(
    ({ folder, label, ...offer }, i) => {
      const plain = folder.path === '.' ? offer.kind : `${offer.kind}:${folder.path.split('/').at(-1)}`;
      const name = [plain, `${plain}:${label}`].find((free) => !taken.has(free)) ?? `${plain}:${i}`;
      taken.add(name);
      return { name, ...offer, folder: folder.path };
    },
  );
}
