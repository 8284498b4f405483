// Settings, weakest first: defaults, the skill's config.json, elves.config.json, the plan, the survival guide.
import fs from 'node:fs';
import path from 'node:path';
import validateConfig from '../../generated/validate-config';
import type { Settings } from '../../schemas/config';
import { isRecord, readData } from '../../system/data';
import { badInput } from '../../system/errors';
import { skillPath } from '../../system/skill';
import { findFile } from '../../system/text';
import { validated } from '../../system/validate';
import { guideSettings } from './guide-settings';

export const PROJECT_CONFIG = 'elves.config.json';

type Layer = Record<string, unknown>;

export interface LoadedSettings {
  settings: Settings;
  /** For each configured gate, where it was set. */
  gateSources: Record<string, string>;
}

/** Drops comments and nulls, and reads keys in any letter case. */
function tidy(layer: Layer): Layer {
  const entries = Object.entries(layer).filter(([key, value]) => !key.startsWith('_') && value !== null);
  return Object.fromEntries(
    entries.map(([key, value]) => [key.trim().toLowerCase(), isRecord(value) ? tidy(value) : value]),
  );
}

function merge(weak: Layer, strong: Layer): Layer {
  const merged = { ...weak };
  for (const [key, value] of Object.entries(strong)) {
    const before = merged[key];
    if (!isRecord(before) || !isRecord(value)) merged[key] = value;
    else merged[key] = key === 'gates' ? { ...before, ...value } : merge(before, value);
  }
  return merged;
}

async function readLayer(file: string): Promise<Layer> {
  if (!fs.existsSync(file)) return {};
  const data = (await readData(file)) ?? {};
  if (!isRecord(data))
    throw badInput(`${file} must hold a JSON object.`, 'For example: {"gates": {"test": "npm test"}}');
  return tidy(data);
}

/** The two configuration files, each under the name that messages give it. */
export async function configLayers(root: string): Promise<[string, Layer][]> {
  return [
    ["the skill's config.json", await readLayer(skillPath('config.json'))],
    [PROJECT_CONFIG, await readLayer(path.join(root, findFile(root, PROJECT_CONFIG) ?? PROJECT_CONFIG))],
  ];
}

export async function loadSettings(
  root: string,
  from: { guide?: string; batchSizing?: Partial<Settings['batch_sizing']> } = {},
): Promise<LoadedSettings> {
  const layers = await configLayers(root);
  if (from.batchSizing) layers.push(['the plan', JSON.parse(JSON.stringify({ batch_sizing: from.batchSizing }))]);
  if (from.guide) layers.push(["the survival guide's Tool Configuration", await guideSettings(root, from.guide)]);
  const gateSources: Record<string, string> = {};
  for (const [source, layer] of layers) {
    const { gates } = validated(validateConfig, structuredClone(layer), source.replace(/^the/, 'The'));
    for (const name of Object.keys(gates)) gateSources[name] = source;
  }
  const merged = layers.reduce<Layer>((all, [, layer]) => merge(all, layer), {});
  return { settings: validated(validateConfig, merged, 'The settings'), gateSources };
}
