// A host's settings file: reading the hooks in it, and putting ours in or taking them out.
import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { type HookEntries, launcherIn } from '../hosts/hooks';
import { isRecord } from '../system/data';
import { badInput, messageOf } from '../system/errors';
import { oneLine } from '../system/strings';
import { readTextFile, type TextFile } from '../system/text';
import { type JsonStyle, withAdded, withRemoved } from './json-edit';

export interface HostSettings {
  hooks?: Record<string, unknown>;
  disableAllHooks?: unknown;
}

export const NO_TEXT: TextFile = { text: '', encoding: 'utf-8', bom: false, eol: '\n' };

export const readOrEmpty = (file: string): TextFile => (fs.existsSync(file) ? readTextFile(file) : NO_TEXT);

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const handlersOf = (group: unknown): unknown[] => listOf(isRecord(group) && group.hooks);
const launcherOf = (handler: unknown): string | undefined => launcherIn(isRecord(handler) && handler.command);

/** The hosts read strict JSON, so a file with comments is as broken to them as it is here. */
export function parseSettings(text: string, file: string): HostSettings {
  const refuse = (why: string): Error =>
    badInput(`${file} cannot be read as settings, so it was left alone: ${why}.`, 'Fix the file, then run this again.');
  let settings: unknown;
  try {
    settings = JSON.parse(text.trim() || '{}');
  } catch (error) {
    // Node quotes the text around the fault, and settings can hold keys.
    throw refuse(`it is not JSON (${oneLine(messageOf(error).replace(/, (\.\.\.)?".*/s, ''))})`);
  }
  if (!isRecord(settings)) throw refuse('it is not a JSON object');
  if (settings.hooks !== undefined && !isRecord(settings.hooks)) throw refuse('"hooks" is not an object');
  const odd = Object.entries(settings.hooks ?? {}).find(
    ([event, groups]) => /^[A-Z]/.test(event) && !Array.isArray(groups),
  );
  if (odd) throw refuse(`hooks.${odd[0]} is not a list`);
  return settings;
}

/** Our hooks among the settings, each with its place in the JSON. */
export function ourHooks({
  hooks = {},
}: HostSettings): { event: string; group: number; index: number; launcher: string }[] {
  return Object.entries(hooks).flatMap(([event, groups]) =>
    listOf(groups).flatMap((entry, group) =>
      handlersOf(entry).flatMap((handler, index) => {
        const launcher = launcherOf(handler);
        return launcher ? [{ event, group, index, launcher }] : [];
      }),
    ),
  );
}

/** Events with a command put straight in their list. Claude Code then drops every hook and permission rule in the file. */
export const misshapenEvents = ({ hooks = {} }: HostSettings): string[] =>
  Object.keys(hooks).filter((event) =>
    listOf(hooks[event]).some((group) => !isRecord(group) || !Array.isArray(group.hooks)),
  );

export function withoutHooks(text: string, file: string): string {
  const settings = parseSettings(text, file);
  const [ours] = ourHooks(settings);
  if (!ours) return text;
  const groups = listOf(settings.hooks?.[ours.event]);
  const at = ['hooks', ours.event, ours.group, 'hooks', ours.index];
  // The hook goes together with each container that it alone fills.
  const siblings = [Object.keys(settings.hooks ?? {}).length, groups.length, 1, handlersOf(groups[ours.group]).length];
  const depth = siblings.findLastIndex((count) => count > 1) + 2;
  return withoutHooks(withRemoved(text, at.slice(0, depth)), file);
}

/** Hooks that are already right stay where they are: Codex's trust in a hook is tied to its position. */
export function withHooks(text: string, file: string, entries: HookEntries, style: JsonStyle): string {
  const settings = parseSettings(text, file);
  const wanted = Object.entries(entries).flatMap(([event, groups]) => groups.map((group) => ({ event, group })));
  const isThere = ({ event, group }: (typeof wanted)[number]): boolean =>
    listOf(settings.hooks?.[event]).some((other) => isDeepStrictEqual(other, group));
  if (wanted.every(isThere) && ourHooks(settings).length === wanted.length) return text;
  return wanted.reduce(
    (result, { event, group }) => {
      const { hooks } = parseSettings(result, file);
      if (!hooks) return withAdded(result, [], { key: 'hooks', value: { [event]: [group] } }, style);
      if (!hooks[event]) return withAdded(result, ['hooks'], { key: event, value: [group] }, style);
      return withAdded(result, ['hooks', event], { value: group }, style);
    },
    text.trim() ? withoutHooks(text, file) : `{}${style.eol}`,
  );
}
