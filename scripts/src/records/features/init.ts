import fs from 'node:fs';
import path from 'node:path';
import type { Feature, FeatureTracker } from '../../schemas/feature-tracker';
import { today } from '../../system/clock';
import { badInput } from '../../system/errors';
import { formatJson } from '../../system/json-style';
import { readText, writeFile } from '../../system/text';
import { MAX_RECORD_BYTES } from '../edits';
import { findField, frontFields } from '../fields';
import { byName } from '../files';
import { readTracker } from './read';
import { type Requirement, readRequirements } from './requirements';
import { statisticsOf } from './statistics';
import { syncedText } from './update';

function nest(requirements: Requirement[], prd: string): Record<string, Feature> {
  const top: Record<string, Feature> = {};
  const made = new Map<string, Feature>();
  for (const { code, name, status, phase } of requirements.toSorted((a, b) => byName(a.code, b.code))) {
    const above = code.split('.').map((_part, length, parts) => parts.slice(0, length).join('.'));
    const parent = above.map((ancestor) => made.get(ancestor)).findLast(Boolean);
    const feature: Feature = { name: name || code, status, phase: phase?.id ?? parent?.phase, prd };
    if (parent) parent.features ??= {};
    (parent?.features ?? top)[code] = feature;
    made.set(code, feature);
  }
  return top;
}

/** Writes a new tracker from a requirements document. Both are paths from `root`, or absolute. */
export function initTracker(root: string, source: string, file: string): void {
  const target = path.resolve(root, file);
  if (fs.existsSync(target)) throw badInput(`${file} exists already, and is left alone.`, 'elves features sync');
  const text = readText(path.resolve(root, source), MAX_RECORD_BYTES);
  const requirements = readRequirements(text);
  if (requirements.length === 0) {
    throw badInput(
      `${source} has no requirements that Elves can find.`,
      'List them under a "Requirements" heading, or begin each with a code such as FR2.1.',
    );
  }
  const prd = findField(frontFields(text), /^id$/)?.value || path.parse(source).name;
  const phases = new Map(requirements.toReversed().flatMap(({ phase }) => (phase ? [[phase.id, phase]] : [])));
  const { other: _other, ...statistics } = statisticsOf([]);
  const tracker: FeatureTracker = {
    version: '1.0.0',
    project: path.basename(root),
    source_document: source,
    last_updated: today(),
    phases: [...phases.values()]
      .sort((a, b) => byName(a.id, b.id))
      .map((phase) => ({ ...phase, status: 'not_started' })),
    features: nest(requirements, prd),
    prds: { [prd]: { name: prd, file: source, status: 'not_started' } },
    tasks: { in_progress: [], pending: [], completed: [] },
    statistics,
  };
  writeFile(target, syncedText(readTracker(formatJson(tracker), file), file).text);
}
