// The gates of a project: those that were configured, and those discovered for the kinds that were not.
import type { Settings } from '../schemas/config';
import { discoverGates } from './discovery/discover';
import { inRunningOrder, kindOfName } from './order';
import type { Gate } from './types';

/** `sources` says where each configured name was set. */
export async function resolveGates(root: string, settings: Settings, sources: Record<string, string>): Promise<Gate[]> {
  const timeout_seconds = settings.gate_timeout_seconds;
  const entries = Object.entries(settings.gates).filter(([name]) => !name.startsWith('_'));
  const configured = entries.flatMap(([name, setting]): Gate[] => {
    const details = typeof setting === 'string' ? { command: setting } : setting;
    if (!details || details.command.trim() === '') return [];
    const source = Object.hasOwn(sources, name) ? sources[name] : undefined;
    return [{ name, kind: kindOfName(name), timeout_seconds, ...details, source: source ?? 'settings' }];
  });
  const names = new Set(entries.map(([name]) => name.toLowerCase()));
  // A name such as `test:web` is for one part of the project, and leaves the other gates of its kind alone.
  const kinds = configured.filter(({ name }) => !name.includes(':')).map(({ kind }) => kind);
  const discovered = (await discoverGates(root))
    .filter(({ name, kind }) => !names.has(name.toLowerCase()) && !names.has(kind) && !kinds.includes(kind))
    .filter(({ command }) => !configured.some((gate) => gate.command === command))
    .map((gate) => ({ ...gate, timeout_seconds }));
  return inRunningOrder([...configured, ...discovered]);
}
