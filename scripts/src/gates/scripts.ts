// What a gate's command is made of. Only a plain chain of `&&` is followed: there every part has to pass.
import path from 'node:path';
import { isRecord } from '../system/data';
import { readState } from '../system/layout';
import { shellWord } from '../system/strings';
import { justRecipes, makeTargets } from './discovery/recipes';
import { checksOf } from './discovery/tools';
import { openTree } from './discovery/tree';
import { inFolder, isSameCommand, ownCommand } from './folder';
import { isLate, kindOfName } from './order';
import type { Gate } from './types';

const DEEPEST = 6;
const QUOTED = /"[^"\\`$]*"|'[^']*'/g;
const OTHER_SYNTAX = /[;|&\n(){}`#"'\\]|<</;
const CHANGES_THE_SHELL = /^(?:cd|pushd|export|source|\.|set|unset|exec|exit|trap|\w+=\S*$)(?: |$)/;
const SCRIPT_CALL = /^(npm|pnpm|yarn|bun(?= run)) (?:run(?:-script)? |(?<!npm )|(?<=pnpm )|(?=test$))([\w:.-]+)$/;
const SEVERAL_SCRIPTS = /^(?:run-s|run-p|npm-run-all2?)((?: \w[\w:.-]*)+)$/;
const RECIPE_CALL = /^(make|just) ([\w.-]+)$/;
const LAUNCHER = /^(?:npx(?: --no-install)?|pnpm exec) /;
const PREPARES = /setup|set-up|reset|seed|migrat|clean|prepare|guard|\bdb\b/;

function chainIn(command: string): string[] | undefined {
  const bare = command.trim().replace(QUOTED, (text) => '_'.repeat(text.length));
  if (OTHER_SYNTAX.test(bare.replaceAll('&&', ''))) return undefined;
  let at = 0;
  const parts = bare.split('&&').map(({ length }) => {
    at += length + 2;
    return command
      .trim()
      .slice(at - length - 2, at - 2)
      .trim();
  });
  return parts.some((part) => CHANGES_THE_SHELL.test(part)) ? undefined : parts;
}

/** The commands that running this one is the same as; undefined if it is a program, or cannot be taken apart. */
function expand(folder: string, command: string): string[] | undefined {
  const chain = chainIn(command);
  if (chain?.length !== 1) return chain;
  const names = SEVERAL_SCRIPTS.exec(command)?.[1]?.trim().split(' ');
  if (names) return names.map((name) => `npm run ${name}`);
  const [, manager, name = ''] = SCRIPT_CALL.exec(command) ?? [];
  const scripts = manager && readState<{ scripts?: unknown }>(path.join(folder, 'package.json'))?.scripts;
  if (!isRecord(scripts) || typeof scripts[name] !== 'string') return undefined;
  const [pre = [], post = []] = ['pre', 'post'].map((when) => (scripts[when + name] ? [`npm run ${when}${name}`] : []));
  // Whether the other managers run these hooks depends on their version.
  if (manager !== 'npm' && pre.length + post.length > 0) return undefined;
  const own = chainIn(scripts[name]);
  return own && [...pre, ...own, ...post];
}

function prerequisitesOf(folder: string, command: string): string[] {
  const [, program, name] = RECIPE_CALL.exec(command) ?? [];
  if (!program) return [];
  const task = (program === 'make' ? makeTargets : justRecipes)(openTree(folder).top).find((one) => one.name === name);
  return (task?.needs ?? []).map((need) => `${program} ${need}`);
}

/** Every command that has passed once this one has. */
function reach(folder: string, command: string, depth = 0): string[] {
  const inner = depth < DEEPEST ? (expand(folder, command) ?? prerequisitesOf(folder, command)) : [];
  return [command, ...inner.flatMap((part) => reach(folder, part, depth + 1))];
}

function isAmong(folder: string, command: string, passed: string[], depth = 0): boolean {
  if (passed.some((other) => isSameCommand(other.replace(LAUNCHER, ''), command.replace(LAUNCHER, '')))) return true;
  const parts = depth < DEEPEST ? expand(folder, command) : undefined;
  return parts?.every((part) => isAmong(folder, part, passed, depth + 1)) ?? false;
}

/** For each gate whose command another gate's script runs too, that other gate. */
export function findCovers(root: string, gates: Gate[]): Map<Gate, Gate> {
  const local = gates.filter((gate) => !isLate(gate));
  const folderOf = (gate: Gate): string => path.join(root, gate.folder ?? '.');
  const reached = new Map(local.map((gate) => [gate, reach(folderOf(gate), ownCommand(gate))]));
  const covers = new Map<Gate, Gate>();
  // From the last, so that of two gates that do the same the earlier one runs.
  for (const gate of local.toReversed()) {
    const others = local.filter((other) => other !== gate && other.folder === gate.folder && !covers.has(other));
    // The gates after a build may need what it makes, so only the next of them can stand in for it.
    const next = local.slice(local.indexOf(gate) + 1).find((other) => !covers.has(other));
    const cover = others
      .filter((other) => gate.kind !== 'build' || other === next)
      .find((other) => isAmong(folderOf(gate), ownCommand(gate), reached.get(other) ?? []));
    if (!cover) continue;
    for (const [inner, outer] of covers) if (outer === gate) covers.set(inner, cover);
    covers.set(gate, cover);
  }
  return covers;
}

function partsOf(folder: string, command: string, depth = 0): string[] {
  const parts = depth < DEEPEST && expand(folder, command)?.flatMap((part) => partsOf(folder, part, depth + 1));
  return parts && parts.length > 1 ? parts : [command];
}

const onlyChecks = (part: string): boolean => {
  const [name, words] = [SCRIPT_CALL.exec(part)?.[2], part.split(' ')];
  return name === undefined
    ? words.some((_, i) => checksOf(words.slice(i).join(' ')).length > 0)
    : kindOfName(name) !== 'custom' && !PREPARES.test(name);
};

/**
 * `lint && unit` never reaches its tests while the linter is red. This is the same chain, going on past a failure;
 * undefined unless every part is a check, since a part of another kind may rely on the one before it.
 */
export function keepGoing(root: string, gate: Gate): string | undefined {
  const folder = path.join(root, gate.folder ?? '.');
  const parts = partsOf(folder, ownCommand(gate));
  if (parts.length < 2 || !parts.every(onlyChecks) || process.platform === 'win32') return undefined;
  const tools = `PATH=${shellWord(path.join(folder, 'node_modules', '.bin'))}:$PATH`;
  const each = parts.map((part) => `(${part}) || code=$?`);
  return inFolder(gate.folder ?? '.', `{ code=0; ${tools}; ${each.join('; ')}; exit $code; }`);
}
