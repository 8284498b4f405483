// Reading one setting, and saving one into a configuration file that otherwise stays as it was.
import fs from 'node:fs';
import path from 'node:path';
import type { Node } from 'jsonc-parser';
import configSchema from '../../../schemas/config.schema.json';
import validateConfig from '../generated/validate-config';
import { applyEdits, rewrite, withRecordLock } from '../records/edits';
import { appendMembers, entriesOf, indentUnit, parseJson, setValue } from '../records/json';
import {
  type ConfigLayer,
  type ConfigScope,
  loadSettings,
  PROJECT_CONFIG,
  readConfigLayers,
} from '../run/session/settings';
import { isRecord } from '../system/data';
import { badInput, errnoOf } from '../system/errors';
import { findRoot } from '../system/layout';
import { findProject } from '../system/project';
import { redact, redactAll } from '../system/redact';
import { writeFile } from '../system/text';
import { validated } from '../system/validate';

interface Shape {
  properties?: Record<string, Shape>;
  patternProperties?: Record<string, Shape>;
  anyOf?: Shape[];
}

/** A misspelt key would be saved and then ignored, so only those in the schema are taken. */
function keyPath(key: string): string[] {
  const parts = key.toLowerCase().split('.');
  let shape = configSchema as unknown as Shape;
  for (const part of parts) {
    const { properties = {}, patternProperties = {} } = shape.anyOf?.find((choice) => choice.properties) ?? shape;
    const inner = Object.hasOwn(properties, part) ? properties[part] : Object.values(patternProperties)[0];
    const known = Object.keys(properties).join(', ');
    if (!inner || part === '' || part.startsWith('_'))
      throw badInput(
        `There is no setting "${key}".`,
        known ? `In place of "${part}", use one of: ${known}` : 'elves config get',
      );
    shape = inner;
  }
  return parts;
}

const valueAt = (data: unknown, parts: string[]): unknown =>
  parts.reduce((inner, part) => (isRecord(inner) && Object.hasOwn(inner, part) ? inner[part] : undefined), data);

const nested = (parts: string[], value: unknown): unknown =>
  parts.reduceRight((inner, part) => ({ [part]: inner }), value);

/** Settings need no git: outside a repository, the project is the current folder. */
function placeOf(cwd: string): { root: string; project: string } {
  const root = findRoot(cwd) ?? cwd;
  return { root, project: findProject(root, cwd) };
}

/** The value in force outside a run, and the file that sets it. With no key, every setting. */
export async function getSetting(cwd: string, key: string | undefined): Promise<{ value: unknown; source: string }> {
  const { root, project } = placeOf(cwd);
  const parts = key ? keyPath(key) : [];
  const layers = await readConfigLayers(root, project);
  const { settings } = await loadSettings(root, { project });
  return {
    value: redactAll(valueAt(settings, parts) ?? null),
    source:
      layers.findLast(({ values }) => Object.keys(values).length > 0 && valueAt(values, parts) !== undefined)?.source ??
      'the default',
  };
}

/** What was typed is JSON where that suits the setting, and otherwise text: `true` can be a gate's command. */
function typedValue(parts: string[], typed: string, current: unknown): unknown {
  // A gate's details are valid only together, so they are checked with those beside them.
  const withValue = (value: unknown): unknown => {
    const beside = valueAt(current, parts.slice(0, -1));
    return structuredClone(
      nested(parts.slice(0, -1), { ...(isRecord(beside) && parts.length > 2 && beside), [parts.at(-1) ?? '']: value }),
    );
  };
  let parsed: unknown = typed;
  try {
    parsed = JSON.parse(typed);
  } catch {
    // It is text.
  }
  const fitting = [parsed, typed].find((value) => validateConfig(withValue(value)));
  if (fitting !== undefined) return fitting;
  return valueAt(validated(validateConfig, withValue(parsed), `"${redact(typed)}"`), parts);
}

function withSetting(text: string, name: string, parts: string[], value: unknown): string {
  let node: Node = parseJson(text, name);
  if (node.type !== 'object') throw badInput(`${name} must hold a JSON object, and is left alone.`);
  for (const [depth, part] of parts.entries()) {
    const rest = nested(parts.slice(depth + 1), value);
    const inner = entriesOf(node).findLast(([key]) => key.trim().toLowerCase() === part)?.[1];
    if (!inner)
      return applyEdits(
        text,
        appendMembers(text, node, [`${JSON.stringify(part)}: ${JSON.stringify(rest, null, indentUnit(text))}`]),
      );
    if (inner.type !== 'object' || depth === parts.length - 1) return applyEdits(text, [setValue(inner, rest)]);
    node = inner;
  }
  return text;
}

function write({ file, origin }: ConfigLayer, parts: string[], value: unknown): Promise<void> {
  const change = (text: string): string => withSetting(text.trim() ? text : '{}\n', file, parts, value);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  return withRecordLock(path.dirname(file), () => {
    try {
      if (fs.existsSync(file)) rewrite(file, change);
      else writeFile(file, change(''));
    } catch (error) {
      if (!['EACCES', 'EPERM', 'EROFS'].includes(errnoOf(error) ?? '')) throw error;
      const way = origin === 'skill' ? 'Save it for this project, with --local or --project.' : undefined;
      throw badInput(`${file} cannot be written.`, way);
    }
  });
}

/** `stronger` names a file that sets the same key, and so wins here. */
export async function saveSetting(
  cwd: string,
  key: string,
  typed: string,
  scope: ConfigScope,
): Promise<{ file: string; value: unknown; stronger?: string }> {
  const { root, project } = placeOf(cwd);
  const parts = keyPath(key);
  if (scope === 'project' && redact(typed) !== typed)
    throw badInput(
      `That looks like a secret, and ${PROJECT_CONFIG} is committed.`,
      'Use --local in place of --project.',
    );
  const layers = await readConfigLayers(root, project);
  const layer = layers.findLast(({ origin }) => origin === scope);
  if (!layer) throw badInput('--local needs a git repository.', 'Change to your project, or run: git init');
  const value = typedValue(parts, typed, layer.values);
  await write(layer, parts, value);
  const stronger = layers
    .slice(layers.indexOf(layer) + 1)
    .findLast(({ values }) => valueAt(values, parts) !== undefined);
  return { file: layer.file, value: redactAll(value), stronger: stronger?.source };
}
