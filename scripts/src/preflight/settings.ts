// A mistyped key is no error, since other tools share these files; but the person should hear of it before bed.
import configSchema from '../../../schemas/config.schema.json';
import type { Gate } from '../gates/types';
import { SECOND } from '../system/clock';
import { isRecord } from '../system/data';
import { findDefaultBranch, resolveCommit, slowGit } from '../system/git';
import { listSome, oneLine, shellWord } from '../system/strings';
import { type Check, warn } from './check';

function unknownKeys(layer: Record<string, unknown>, schema: object): string[] {
  const known = 'properties' in schema ? (schema.properties as Record<string, object>) : undefined;
  return Object.entries(known ? layer : {}).flatMap(([key, value]) => {
    const inner = known?.[key];
    if (!inner) return key.startsWith('$') ? [] : key;
    return isRecord(value) ? unknownKeys(value, inner).map((rest) => `${key}.${rest}`) : [];
  });
}

export function settingsChecks(layers: { source: string; values: Record<string, unknown> }[], gates: Gate[]): Check[] {
  const unknown = layers.flatMap(({ source, values }) => {
    const keys = unknownKeys(values, configSchema);
    const fix = 'Check the spelling against `elves config get`, or begin a comment with _';
    return keys.length > 0 ? warn('settings', `Elves does not know ${listSome(keys, 6)}, in ${source}`, fix) : [];
  });
  const toothless = gates
    .filter((gate) => gate.cannot_fail)
    .map(({ name }) =>
      warn('settings', `As written, the gate ${name} cannot fail`, 'Remove what hides its exit status'),
    );
  return [...unknown, ...toothless];
}

/** The pull request is made against this branch, so a wrong name would be found only once the work is done. */
export async function defaultBranchChecks(
  root: string,
  name?: string,
  remote?: string,
  isOffline = false,
): Promise<Check[]> {
  if (name === undefined) return [];
  const known = [`refs/heads/${name}`, `refs/remotes/${remote}/${name}`].some((ref) => resolveCommit(root, ref));
  // A clone of one branch knows no others.
  const ask = ['ls-remote', '--exit-code', '--', remote ?? '', `refs/heads/${name}`];
  if (known || (remote && !isOffline && (await slowGit(root, ask, { timeoutMs: 15 * SECOND })).code === 0)) return [];
  const message = `The setting default_branch names "${oneLine(name)}", and no such branch was found`;
  const fix = `Remove the setting, or: elves config set default_branch ${shellWord(findDefaultBranch(root, remote))} --local`;
  return [warn('default-branch', message, fix)];
}

export const runControlChecks = (guide: string, problems: string[]): Check[] =>
  problems.map((problem) => warn('run-control', `A line of ${guide} is not obeyed: ${problem}`, 'Correct it there'));
