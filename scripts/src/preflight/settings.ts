// A mistyped key is no error, since other tools share these files; but the person should hear of it before bed.
import configSchema from '../../../schemas/config.schema.json';
import type { Gate } from '../gates/types';
import { isRecord } from '../system/data';
import { listSome } from '../system/strings';
import { type Check, warn } from './check';

function unknownKeys(layer: Record<string, unknown>, schema: object): string[] {
  const known = 'properties' in schema ? (schema.properties as Record<string, object>) : undefined;
  return Object.entries(known ? layer : {}).flatMap(([key, value]) => {
    const inner = known?.[key];
    if (!inner) return key.startsWith('$') ? [] : key;
    return isRecord(value) ? unknownKeys(value, inner).map((rest) => `${key}.${rest}`) : [];
  });
}

/** `layers` are the configuration files, each under its name. */
export function settingsChecks(layers: [string, Record<string, unknown>][], gates: Gate[]): Check[] {
  const unknown = layers.flatMap(([name, layer]) => {
    const keys = unknownKeys(layer, configSchema);
    const fix = 'Check the spelling against `elves config get`, or begin a comment with _';
    return keys.length > 0 ? warn('settings', `Elves does not know ${listSome(keys, 6)}, in ${name}`, fix) : [];
  });
  const toothless = gates
    .filter(({ source }) => source.endsWith('cannot fail)'))
    .map(({ name }) =>
      warn('settings', `As written, the gate ${name} cannot fail`, 'Remove what hides its exit status'),
    );
  return [...unknown, ...toothless];
}
