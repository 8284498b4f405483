// Reading one setting, and saving one into a configuration file that otherwise stays as it was.
import fs from 'node:fs';
import path from 'node:path';
import type { Node } from 'jsonc-parser';
import configSchema from '../../../schemas/config.schema.json';
import validateConfig from '../generated/validate-config';
import { applyEdits, rewrite, withRecordLock } from '../records/edits';
import { appendMembers, entriesOf, indentUnit, parseJson, setValue } from '../records/json';
import { configLayers, loadSettings, PROJECT_CONFIG } from '../run/session/settings';
import { isRecord } from '../system/data';
import { badInput, errnoOf } from '../system/errors';
import { redact, redactAll } from '../system/redact';
import { skillPath } from '../system/skill';
import { findFile, writeFile } from '../system/text';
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

/** The value in force outside a run, and the file that sets it. With no key, every setting. */
export async function getSetting(root: string, key: string | undefined): Promise<{ value: unknown; source: string }> {
  const parts = key ? keyPath(key) : [];
  const [source = 'the default'] =
    (await configLayers(root)).findLast(([, layer]) => valueAt(layer, parts) !== undefined) ?? [];
  return { value: redactAll(valueAt((await loadSettings(root)).settings, parts) ?? null), source };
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

/** Saves a setting in the skill's config.json, or in the project's file. */
export async function saveSetting(
  root: string,
  key: string,
  typed: string,
  inProject: boolean,
): Promise<{ file: string; value: unknown; overridden: boolean }> {
  const parts = keyPath(key);
  if (inProject && redact(typed) !== typed)
    throw badInput(`That looks like a secret, and ${PROJECT_CONFIG} is committed.`, 'Leave out --project.');
  const file = inProject ? path.join(root, findFile(root, PROJECT_CONFIG) ?? PROJECT_CONFIG) : skillPath('config.json');
  const [skill, project] = (await configLayers(root)).map(([, layer]) => layer);
  const value = typedValue(parts, typed, inProject ? project : skill);
  const change = (text: string): string => withSetting(text.trim() ? text : '{}\n', file, parts, value);
  await withRecordLock(path.dirname(file), () => {
    try {
      if (fs.existsSync(file)) rewrite(file, change);
      else writeFile(file, change(''));
    } catch (error) {
      if (!['EACCES', 'EPERM', 'EROFS'].includes(errnoOf(error) ?? '')) throw error;
      throw badInput(`${file} cannot be written.`, inProject ? undefined : 'Save it for this project, with --project.');
    }
  });
  return { file, value: redactAll(value), overridden: !inProject && valueAt(project, parts) !== undefined };
}
