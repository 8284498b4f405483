// The second control: a fault that no test could miss. It tells tests that notice nothing from tests that read other files.
import path from 'node:path/posix';
import { languageOf } from '../../syntax';
import { listSome } from '../../system/strings';
import { testsAmong } from '../change/imports';
import { roleOf } from '../change/roles';
import type { CodeFile } from '../faults/code-file';
import { DIALECTS } from '../faults/dialects';
import { withCanary } from '../faults/faults';
import type { Probe } from '../suite/probes';
import { ask, Unmeasurable } from '../trial/ask';
import type { Variant } from '../types';
import { type Context, narrowTo, relatedTests } from './context';

/** The tests load what the build makes, so the experiments must start again and build each variant. */
export class NeedsBuild extends Error {}

const MANIFESTS = ['package.json', 'pyproject.toml', 'setup.py', 'go.mod', 'Cargo.toml', 'pom.xml', 'Gemfile'];
const MOST_NEIGHBOURS = 40;

/** Other source files of the same package and language that tests load. */
function neighboursOf({ imports }: Context, file: string): string[] {
  let folder = path.dirname(file);
  while (folder !== '.' && !MANIFESTS.some((name) => imports.files.has(`${folder}/${name}`)))
    folder = path.dirname(folder);
  const isNear = (other: string): boolean =>
    (folder === '.' || other.startsWith(`${folder}/`)) &&
    languageOf(other) === languageOf(file) &&
    roleOf(other) === 'code';
  return [...imports.files.keys()].filter(isNear).slice(0, MOST_NEIGHBOURS);
}

async function isNoticedWhenBuilt({ lab }: Context, probes: Probe[], canary: Variant): Promise<boolean> {
  const breaksBuild = [...canary.keys()].some((file) => !DIALECTS[languageOf(file) ?? 'go'].runsOnLoad);
  lab.isBuilding = true;
  try {
    const verdict = await ask(lab, probes, canary);
    return verdict === 'failed' || (verdict === 'uncompiled' && breaksBuild);
  } finally {
    lab.isBuilding = false;
  }
}

/** Whether any test loads any of these files. Throws where the tests seem to load them from somewhere else. */
export async function areLoaded(context: Context, sources: CodeFile[], whole: Probe[]): Promise<boolean> {
  const { lab, imports, order } = context;
  const canary: Variant = new Map(sources.map(({ file, text }) => [file, withCanary(file, text)]));
  const probes = [...narrowTo(context, relatedTests(context, sources[0]?.file ?? '')), ...whole];
  if ((await ask(lab, probes, canary)) !== 'passed') return true;
  if (!lab.isBuilding && order.builds.length > 0 && (await isNoticedWhenBuilt(context, probes, canary)))
    throw new NeedsBuild();
  const named = sources.map(({ file }) => file).filter((file) => testsAmong(imports.usersOf(file)).length > 0);
  if (named.length === 0) return false;
  const all: Variant = new Map(
    named.flatMap((file) => neighboursOf(context, file)).map((file) => [file, withCanary(file, '')]),
  );
  if (all.size > named.length && (await ask(lab, whole, all)) !== 'passed') return false;
  if (context.gates.some(({ original }) => original?.isGreen === false))
    throw new Unmeasurable(
      `No more tests fail when ${listSome(named)} is broken outright, so those that import it fail already, or load it ` +
        'from somewhere else',
    );
  throw new Unmeasurable(
    `The tests import ${listSome(named)} and still pass when it is broken outright, so they load it from somewhere ` +
      'else: an installed or linked package, a mock, or output that no build gate makes',
  );
}
