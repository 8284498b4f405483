// The gates of a project: those that are discovered, and then each layer of settings over the one before.
import path from 'node:path';
import type { Settings } from '../schemas/config';
import type { GateOverride } from '../schemas/gate-proof';
import { discoverGates } from './discovery/discover';
import { inFolder, isSameCommand, placeGate } from './folder';
import { inRunningOrder, kindOfName } from './order';
import type { Gate } from './types';

/** The gates that one settings file, or the survival guide, names. */
export interface GateLayer {
  origin: GateOverride['by'];
  source: string;
  /** Where its commands run, from the root. */
  folder: string;
  gates: Settings['gates'];
}

export interface GateSetup {
  root: string;
  project: string;
  /** Weakest first. */
  layers: GateLayer[];
  timeout_seconds: number;
  /** The commands that a run began with. One of these is kept, though CI's way of running it is known by now. */
  begunWith?: string[];
}

function gatesIn({ origin, source, folder, gates }: GateLayer, timeout_seconds: number): Gate[] {
  return Object.entries(gates).flatMap(([name, setting]) => {
    const details = typeof setting === 'string' ? { command: setting } : setting;
    if (!details || details.command.trim() === '') return [];
    return placeGate({ name, kind: kindOfName(name), timeout_seconds, ...details, source, origin }, folder);
  });
}

/**
 * Whether a layer takes the place of an earlier gate. A configured gate gives way only to its own name. A discovered
 * one also gives way to its kind, unless the new name is for one part of the project, as `test:web` is.
 */
function displaces(layer: GateLayer, own: Gate[], { name, kind, command, origin }: Gate): boolean {
  const isNamed = (word: string): boolean => Object.hasOwn(layer.gates, word);
  if (isNamed(name.toLowerCase())) return true;
  const standsFor = (gate: Gate): boolean =>
    gate.command === command || (gate.kind === kind && kind !== 'custom' && !gate.name.includes(':'));
  return origin === 'discovered' && (isNamed(kind) || own.some(standsFor));
}

function overrideOf({ name, kind, command }: Gate, by: GateOverride['by'], gates: Gate[]): GateOverride {
  const configured = gates.filter(({ origin }) => origin !== 'discovered');
  const heir = configured.find((gate) => gate.name === name) ?? configured.find((gate) => gate.kind === kind);
  return heir
    ? { name, command, by, change: 'replaced', replacement: heir.command }
    : { name, command, by, change: 'off' };
}

export async function resolveGates(setup: GateSetup): Promise<{ gates: Gate[]; overrides: GateOverride[] }> {
  const { root, project, layers, timeout_seconds } = setup;
  let gates = (await discoverGates(root, project)).map(({ folder: within, usual, ...found }) => {
    const folder = path.posix.join(project, within);
    const command = usual && setup.begunWith?.includes(inFolder(folder, usual)) ? usual : found.command;
    return placeGate({ ...found, command, origin: 'discovered', timeout_seconds }, folder);
  });
  const displaced: [Gate, GateOverride['by']][] = [];
  for (const layer of layers) {
    const own = gatesIn(layer, timeout_seconds);
    const gone = gates.filter((gate) => displaces(layer, own, gate));
    for (const gate of gone)
      if (gate.origin === 'discovered' || gate.origin === 'project') displaced.push([gate, layer.origin]);
    gates = [...own, ...gates.filter((gate) => !gone.includes(gate))];
  }
  const overrides = displaced
    .filter(([{ command }]) => !gates.some((gate) => isSameCommand(gate.command, command)))
    .map(([gate, by]) => overrideOf(gate, by, gates));
  return { gates: inRunningOrder(gates), overrides };
}
