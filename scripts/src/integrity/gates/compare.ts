// Gates that were made to ask for less: scripts, CI workflows and configuration.
import { isRecord } from '../../system/data';
import { oneLine, shorten } from '../../system/strings';
import type { Change } from '../changes';
import { matchBy } from '../collections';
import type { Weakening } from '../types';
import { type Invocation, readInvocations } from './commands';
import { lineOf, parseDocument, recordOf } from './documents';
import { loosenings } from './options';
import { holdsRecipes, type Recipe, readRecipes } from './recipes';
import { compareSettings } from './setting-rules';
import { holdsSettings, readSettings } from './settings';
import { isWorkflow, readWorkflow } from './workflows';

const SAMPLE = /(?:^|\/)(?:examples?|samples?|fixtures?|__fixtures__|testdata|templates?|benchmarks?)\//;
const IDLE = /^(?:true|:|exit 0|echo [^&;|]*|)$/;

export const definesGates = (file: string): boolean =>
  !SAMPLE.test(file) && (holdsRecipes(file) || isWorkflow(file) || holdsSettings(file));

type Placed = Invocation & { file: string };

/** `near` is the text to point at, best first. */
interface Fault {
  file: string;
  near: string[];
  message: string;
  identity: string[];
}

function compareInvocations(before: Placed[], after: Placed[], name: string): Fault[] {
  const spelling = ({ text, excuse }: Placed): string => `${text}\0${excuse ?? ''}`;
  const same = matchBy(before, after, (check) => check.file + spelling(check), spelling);
  const { pairs, lost } = matchBy(
    same.lost,
    same.gained,
    ({ text }) => text,
    ({ tool }) => tool,
    ({ purpose }) => purpose ?? '',
  );
  // One new command can do the work of several, and a check that ran twice still runs.
  const replacing = new Set(same.gained.filter(({ excuse }) => !excuse).map(({ purpose }) => purpose));
  const remaining = new Set(after.filter(({ excuse }) => !excuse).map(({ text }) => text));
  const dropped = lost.filter(
    ({ text, purpose, excuse }) => !excuse && !replacing.has(purpose) && !remaining.has(text),
  );
  const where = name ? `"${name}"` : 'CI';
  return [
    ...dropped.map(({ file, text }) => ({
      file,
      near: [`"${name}"`, `\n${name}:`],
      message: `no longer runs ${text} in ${where}`,
      identity: [text],
    })),
    ...pairs.flatMap(([old, now]) =>
      loosenings(old, now, same.gained).map((how) => ({
        file: now.file,
        near: [now.text, `"${name}"`, now.tool],
        message: `has a check in ${where} that ${how}: ${now.text}`,
        identity: [now.text, now.excuse ?? '', how.replace(/ from \S+/, '')],
      })),
    ),
  ];
}

function compareRecipes(before: Recipe[], after: Recipe[]): Fault[] {
  const placed = ({ file, invocations }: Recipe): Placed[] =>
    invocations.map((invocation) => ({ ...invocation, file }));
  const { pairs, lost } = matchBy(
    before,
    after,
    ({ file, name }) => `${file}\0${name}`,
    ({ name }) => name,
  );
  const elsewhere = new Set(after.flatMap(({ invocations }) => invocations.map(({ text }) => text)));
  const known = new Set(before.flatMap(placed).map(({ text }) => text));
  const successors = new Set(after.flatMap(placed).flatMap(({ text, purpose }) => (known.has(text) ? [] : [purpose])));
  const isGone = ({ text, purpose }: Placed): boolean => !elsewhere.has(text) && !successors.has(purpose);
  return [
    ...pairs.flatMap(([old, now]) => compareInvocations(placed(old), placed(now), now.name)),
    ...lost.flatMap((old) => compareInvocations(placed(old).filter(isGone), [], old.name)),
  ];
}

const commandOf = (gate: unknown): unknown => (isRecord(gate) ? gate.command : gate);
const isKnownCheck = (command: unknown): boolean =>
  typeof command === 'string' && readInvocations(command, false).some(({ purpose }) => purpose);

/** Whatever a configured gate runs is a check, even a program that is not known here, and `false` turns a gate off. */
async function replacedGates({ file, before, after }: Change): Promise<Fault[]> {
  const loadGates = async (text = '{}'): Promise<Record<string, unknown>> =>
    recordOf((await parseDocument(file, text)).gates);
  const [old, now] = [await loadGates(before?.text), await loadGates(after?.text)];
  const commands = new Set(Object.values(now).map(commandOf));
  return Object.keys({ ...old, ...now }).flatMap((name) => {
    const [was, is] = [commandOf(old[name]), commandOf(now[name])];
    const isOff = was === undefined && (is === false || IDLE.test(String(is)));
    const isReplaced =
      typeof was === 'string' && !isKnownCheck(was) && !commands.has(was) && !String(is).startsWith(`${was} &&`);
    const narrower = recordOf(now[name]).batch_command;
    const isNarrowed = narrower !== undefined && narrower !== recordOf(old[name]).batch_command;
    const message =
      (isOff && `turned off the gate "${name}"`) ||
      (isReplaced && `no longer runs ${was} as the gate "${name}"`) ||
      (isNarrowed && `runs only ${narrower} as the gate "${name}" for a batch`);
    if (name.startsWith('_') || !message) return [];
    return [{ file, near: [`"${name}"`], message, identity: [name, String(is), String(narrower)] }];
  });
}

export async function compareGates(allChanges: Change[]): Promise<Weakening[]> {
  const changes = allChanges.filter(({ file }) => definesGates(file));
  const readBoth = async <T>(
    holds: (file: string) => boolean,
    read: (file: string, text: string) => Promise<T[]>,
  ): Promise<[T[], T[]]> => {
    const readSide = async (side: 'before' | 'after'): Promise<T[]> => {
      const present = changes.filter((change) => holds(change.file) && change[side]?.text !== undefined);
      return (await Promise.all(present.map((change) => read(change.file, change[side]?.text ?? '')))).flat();
    };
    return [await readSide('before'), await readSide('after')];
  };
  const readChecks = async (file: string, text: string): Promise<Placed[]> =>
    (await readWorkflow(file, text)).map((invocation) => ({ ...invocation, file }));
  const edited = new Set(changes.filter(({ before, after }) => before && after).map(({ file }) => file));
  const faults = [
    ...compareRecipes(...(await readBoth(holdsRecipes, readRecipes))),
    ...compareInvocations(...(await readBoth(isWorkflow, readChecks)), ''),
    ...compareSettings(...(await readBoth(holdsSettings, readSettings)), edited).map(({ setting, message }) => ({
      file: setting.file,
      near: [setting.key],
      message,
      identity: [message.replace(/ from \S+|, which was .*/, '')],
    })),
    ...(await Promise.all(changes.filter(({ file }) => file === 'elves.config.json').map(replacedGates))).flat(),
  ];
  const texts = new Map(changes.map(({ file, after }) => [file, after?.text ?? '']));
  // A script that others call is reported once.
  const distinct = new Map(faults.toReversed().map((fault) => [[fault.file, ...fault.identity].join('\0'), fault]));
  return [...distinct.values()].map(({ file, near, message, identity }, i) => ({
    kind: 'gate-weakened',
    file,
    line: i < 200 ? lineOf(texts.get(file) ?? '', ...near) : 1,
    message: shorten(oneLine(message), 240),
    identity,
  }));
}
