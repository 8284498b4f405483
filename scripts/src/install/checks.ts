// Whether the skill will be found and its hooks will fire.
import fs from 'node:fs';
import path from 'node:path';
import { lastPulse } from '../guard/pulse';
import { HOSTS, runningHosts } from '../hosts';
import { HOOK_EVENTS } from '../hosts/hooks';
import type { Host } from '../hosts/host';
import { type Check, fail, pass, warn } from '../preflight/check';
import { formatDuration, MINUTE } from '../system/clock';
import { messageOf } from '../system/errors';
import { type HostSettings, misshapenEvents, ourHooks, parseSettings, readOrEmpty } from './settings';

interface SettingsFile {
  file: string;
  settings: HostSettings;
  problem?: string;
}

/** The guard leaves its pulse just before the command starts, but a plain clone may have to build itself first. */
const PULSE_LIFE = 10 * MINUTE;

const scopesOf = (root?: string): (string | undefined)[] => (root ? [root, undefined] : [undefined]);

function settingsFiles(host: Host, root?: string): SettingsFile[] {
  const files = new Set(scopesOf(root).flatMap((scope) => host.places(scope).settings));
  return [...files].map((file) => {
    try {
      return { file, settings: parseSettings(readOrEmpty(file).text, file) };
    } catch (error) {
      return { file, settings: {}, problem: messageOf(error).split('\n')[0] };
    }
  });
}

function copiesOf(host: Host, root?: string): string[] {
  const folders = scopesOf(root).flatMap((scope) => host.places(scope).skills);
  const present = folders.filter((folder) => fs.existsSync(path.join(folder, 'SKILL.md')));
  return [...new Set(present.map((folder) => fs.realpathSync(folder)))];
}

function skillChecks(host: Host, root?: string): Check[] {
  const [first, ...others] = copiesOf(host, root);
  if (!first) return [];
  if (others.length === 0) return [pass('skill', `${host.title} finds the skill in ${first}`)];
  const effect = host.name === 'claude' ? 'the global one shadows the other' : 'it lists both, and may use either';
  const fix = `Keep one: elves uninstall --host ${host.name} [--global], or move the other folder away`;
  return [warn('shadowed', `${host.title} has Elves in ${[first, ...others].join(' and ')}; ${effect}`, fix)];
}

function settingsChecks(files: SettingsFile[]): Check[] {
  const checks = files.flatMap(({ file, settings, problem }) => {
    if (problem) return [fail('settings', problem, 'Fix the file; until then its hooks do not run')];
    const [event] = misshapenEvents(settings);
    if (!event) return [];
    const message = `${file} has a broken hook: an entry of ${event} lacks its "hooks" list. It never runs, and it disables the other hooks and permission rules in that file`;
    return [
      fail('broken-hook', message, 'Delete that entry; the Elves guard does what the widely copied one meant to'),
    ];
  });
  const deciding = files.find(({ settings }) => settings.disableAllHooks !== undefined);
  if (deciding?.settings.disableAllHooks !== true) return checks;
  return [...checks, fail('hooks-disabled', `${deciding.file} sets disableAllHooks`, 'Remove that setting')];
}

function hooksCheck(host: Host, files: SettingsFile[], root?: string): Check {
  const hooks = files.flatMap(({ file, settings }) => ourHooks(settings).map((hook) => ({ ...hook, file })));
  const reinstall = `elves install --host ${host.name}${root ? '' : ' --global'}`;
  const pulse = root ? lastPulse(root) : undefined;
  const age = performance.timeOrigin - Date.parse(pulse?.at ?? '');
  const session = process.env[host.sessionVariable];
  if (session && pulse?.sessionId === session && age < PULSE_LIFE) {
    return pass('hooks', `The hooks are firing in this ${host.title} session`);
  }
  const [first] = hooks;
  if (!first)
    return warn('hooks', `${host.title} has no Elves hooks, so nothing guards the run or keeps it going`, reinstall);
  const gone = hooks.find(
    ({ launcher }) => path.isAbsolute(launcher) && !fs.existsSync(path.join(launcher, '../dist/cli.cjs')),
  );
  if (gone) return fail('hooks', `${gone.file} calls ${gone.launcher}, which is missing or not built`, reinstall);
  const absent = Object.values(HOOK_EVENTS).filter((event) => !hooks.some((hook) => hook.event === event));
  if (absent.length > 0) return fail('hooks', `${first.file} lacks the Elves hook for ${absent.join(', ')}`, reinstall);
  if (session && root)
    return fail('hooks', `The hooks in ${first.file} did not fire for this command`, host.activation);
  if (!hooks.some(({ file }) => host.trusts(file)))
    return warn('hooks', `The hooks in ${first.file} are not trusted yet`, host.activation);
  if (pulse && !Number.isNaN(age))
    return pass('hooks', `The hooks are in ${first.file}, and the guard was seen to fire ${formatDuration(age)} ago`);
  return warn(
    'hooks',
    `The hooks are in ${first.file}, but have not been seen to fire`,
    `Only ${host.title} can show that: have it run elves doctor. A run works without them too, unguarded`,
  );
}

/** With no host named, it looks at the one that is running it, or else at those that are set up. */
export function installChecks(root?: string, named?: Host): Check[] {
  const isSetUp = (host: Host): boolean =>
    copiesOf(host, root).length > 0 ||
    settingsFiles(host, root).some(
      ({ settings, problem }) => problem || ourHooks(settings).length + misshapenEvents(settings).length > 0,
    );
  const choices = [named ? [named] : [], runningHosts(), Object.values(HOSTS).filter(isSetUp)];
  const hosts = choices.find((list) => list.length > 0);
  if (!hosts) return [warn('hooks', 'No host has the Elves hooks; only elves run brings its own', 'elves install')];
  return hosts.flatMap((host) => {
    const files = settingsFiles(host, root);
    return [...skillChecks(host, root), ...settingsChecks(files), hooksCheck(host, files, root)];
  });
}

/** For preflight. A run works without hooks, so nothing here stops one from starting. */
export const hookChecks = (root: string): Check[] =>
  installChecks(root).map((check) => (check.status === 'fail' ? { ...check, status: 'warn' } : check));
