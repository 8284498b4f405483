// Gates for the members of a Node workspace, of the kinds that its root has no script for.
import type { GateKind } from '../../schemas/settings/gates';
import { shellWord } from '../../system/strings';
import { type Choice, chooseTasks } from './choose';
import { isModernYarn, MANIFEST, managerOf, membersOf, scriptsOf } from './packages';
import { isAside } from './parts';
import type { Folder } from './tree';
import type { Offer } from './types';

const MOST_SEPARATE = 12;

/** One command that runs a script in every member that has it, where the manager has one. */
function everyMember(folder: Folder, script: string): string | undefined {
  return {
    npm: `npm run ${script} --workspaces --if-present`,
    pnpm: `pnpm -r run ${script}`,
    bun: `bun run --filter '*' ${script}`,
    yarn: isModernYarn(folder) ? `yarn workspaces foreach -At run ${script}` : undefined,
  }[managerOf(folder)];
}

export function workspaceOffers(folder: Folder, kinds: GateKind[]): (Offer & { folder: Folder })[] {
  const members = membersOf(folder);
  if (kinds.length === 0) return [];
  const chosen = members.flatMap((member) =>
    chooseTasks(scriptsOf(member), member).map((choice): Choice & { member: Folder } => ({ ...choice, member })),
  );
  return kinds.flatMap((kind) => {
    const fit = chosen.filter((choice) => choice.kind === kind);
    const wanted = fit.filter(({ member, buildsDocs }) => !isAside(member) && !buildsDocs);
    const name = wanted[0]?.task.name;
    // The members' builds are no stand-in for a build of the root's that was turned down.
    if (name === undefined || (kind === 'build' && scriptsOf(folder).some((task) => task.name === kind))) return [];
    const having = [folder, ...members].filter((member) => scriptsOf(member).some((task) => task.name === name));
    const isUniform = having.length === wanted.length && wanted.every(({ task }) => task.name === name);
    const command = isUniform && everyMember(folder, shellWord(name));
    if (command)
      return [{ kind, command, folder, source: `${folder.pathOf(MANIFEST)}: scripts.${name} of its workspaces` }];
    return wanted
      .slice(0, MOST_SEPARATE)
      .map(({ task, member }) => ({ kind, command: task.command, source: task.source, folder: member }));
  });
}
