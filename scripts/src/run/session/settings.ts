// Settings, weakest first: defaults, the skill's, the project's, this machine's, the plan's, the survival guide's.
import fs from 'node:fs';
import path from 'node:path';
import { sharedLocalPath } from '../../gates/local';
import type { GateLayer } from '../../gates/resolve';
import validateConfig from '../../generated/validate-config';
import type { Settings } from '../../schemas/config';
import { isRecord, readData } from '../../system/data';
import { badInput } from '../../system/errors';
import { PROJECT_CONFIG } from '../../system/project';
import { skillPath } from '../../system/skill';
import { findFile } from '../../system/text';
import { validated } from '../../system/validate';
import { guideSettings } from './guide-settings';

export { PROJECT_CONFIG };

type Values = Record<string, unknown>;

export type ConfigScope = 'skill' | 'project' | 'local';

export interface ConfigLayer {
  origin: ConfigScope;
  /** As messages name it. */
  source: string;
  file: string;
  /** Where its commands run, from the root. */
  folder: string;
  values: Values;
}

export interface LoadedSettings {
  settings: Settings;
  /** The project's folder, from the root. */
  project: string;
  gateLayers: GateLayer[];
}

/** Drops comments and nulls, and reads keys in any letter case. */
function tidy(values: Values): Values {
  const entries = Object.entries(values).filter(([key, value]) => !key.startsWith('_') && value !== null);
  return Object.fromEntries(
    entries.map(([key, value]) => [key.trim().toLowerCase(), isRecord(value) ? tidy(value) : value]),
  );
}

function merge(weak: Values, strong: Values): Values {
  const merged = { ...weak };
  for (const [key, value] of Object.entries(strong)) {
    const before = merged[key];
    if (!isRecord(before) || !isRecord(value)) merged[key] = value;
    else merged[key] = key === 'gates' ? { ...before, ...value } : merge(before, value);
  }
  return merged;
}

/** "1,500" could be one and a half, so a comma is left for the schema to refuse. */
const QUOTED_NUMBER = /^\s*[+-]?(?:\d+\.?\d*|\.\d+)\s*$/;
const QUOTED_FLAG = /^\s*(true|false)\s*$/i;

/** Takes the quotes off, in place, where the schema wants a number or a flag and the text is one. */
function unquote(values: Values): void {
  if (validateConfig(structuredClone(values))) return;
  for (const { keyword, instancePath, params } of validateConfig.errors ?? []) {
    const keys = instancePath
      .split('/')
      .slice(1)
      .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
    const key = keys.pop() ?? '';
    const holder = keys.reduce<unknown>((outer, inner) => (outer as Values)[inner], values) as Values;
    const [text, wanted] = [holder[key], String(params.type)];
    if (keyword !== 'type' || typeof text !== 'string') continue;
    if (/number|integer/.test(wanted) && QUOTED_NUMBER.test(text)) holder[key] = Number(text);
    else if (wanted.includes('boolean') && QUOTED_FLAG.test(text)) holder[key] = /true/i.test(text);
  }
}

async function readValues(file: string): Promise<Values> {
  if (!fs.existsSync(file)) return {};
  const data = (await readData(file)) ?? {};
  if (!isRecord(data))
    throw badInput(`${file} must hold a JSON object.`, 'For example: {"gates": {"test": "npm test"}}');
  const values = tidy(data);
  unquote(values);
  return values;
}

/** The settings files, weakest first, whether or not they exist. A project in a subfolder inherits the root's. */
export function readConfigLayers(root: string, project = '.'): Promise<ConfigLayer[]> {
  const places: Omit<ConfigLayer, 'values'>[] = [
    { origin: 'skill', source: "the skill's config.json", file: skillPath('config.json'), folder: project },
  ];
  for (const folder of new Set(['.', project])) {
    const source = path.posix.join(folder, PROJECT_CONFIG);
    places.push({ origin: 'project', source, file: path.join(root, findFile(root, source) ?? source), folder });
  }
  if (fs.existsSync(path.join(root, '.git')))
    for (const folder of new Set(['.', project])) {
      const file = sharedLocalPath(root, 'settings', folder, 'config.json');
      places.push({ origin: 'local', source: "this machine's settings", file, folder });
    }
  return Promise.all(places.map(async (place) => ({ ...place, values: await readValues(place.file) })));
}

export async function loadSettings(
  root: string,
  from: { project?: string; guide?: string; batchSizing?: Partial<Settings['batch_sizing']> } = {},
): Promise<LoadedSettings> {
  const { project = '.', guide, batchSizing } = from;
  const files = await readConfigLayers(root, project);
  const ofGuide = {
    origin: 'guide' as const,
    source: "the survival guide's Tool Configuration",
    folder: project,
    values: guide ? await guideSettings(root, guide) : {},
  };
  const gateLayers = [...files, ofGuide].map(({ origin, source, folder, values }): GateLayer => {
    const { gates } = validated(validateConfig, structuredClone(values), source.replace(/^th(?=e |is )/, 'Th'));
    return { origin, source, folder, gates };
  });
  const ofPlan: Values = JSON.parse(JSON.stringify({ batch_sizing: batchSizing }));
  const merged = [...files.map(({ values }) => values), ofPlan, ofGuide.values].reduce(merge, {});
  return { settings: validated(validateConfig, merged, 'The settings'), project, gateLayers };
}
