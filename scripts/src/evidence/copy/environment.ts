// The variables under which commands run in the copy, so that they load its code and leave the original alone.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gateEnv } from '../../gates/environment';
import { isInside } from '../../system/layout';
import { redirect } from './untracked';

/** The folder from which Python imports a file: above its top package, or the `src` that holds it. */
export function importRootOf(file: string, has: (file: string) => boolean): string | undefined {
  const folders = file.split('/').map((_, i, parts) => parts.slice(0, i).join('/') || '.');
  const top = folders.findIndex((folder) => folder !== '.' && has(`${folder}/__init__.py`));
  const source = folders.slice(0, top < 0 ? undefined : top).findLast((folder) => path.basename(folder) === 'src');
  return source ?? (top < 0 ? (folders.length === 1 ? '.' : undefined) : folders[top - 1]);
}

const joinPaths = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(path.delimiter);

/** `importRoots` come before an editable install that lies outside the project and points at the original. */
export function copyEnvironment(
  original: string,
  copy: string,
  importRoots: string[],
  folder?: string,
): NodeJS.ProcessEnv {
  const places = { original, copy };
  const isMovable = (name: string): boolean =>
    !/^(?:HOME|TMPDIR|XDG_.*)$/.test(name) && !isInside(original, os.homedir());
  const inherited = Object.entries({ ...process.env, ...gateEnv(original, { folder }) }).map(([name, value = '']) => [
    name,
    isMovable(name) ? redirect(value, places) : value,
  ]);
  const env: NodeJS.ProcessEnv = Object.fromEntries(inherited);
  const usesPnpm = fs.existsSync(path.join(original, folder ?? '.', 'node_modules', '.modules.yaml'));
  return {
    ...env,
    ...(importRoots.length > 0 && {
      PYTHONPATH: joinPaths(...importRoots.map((each) => path.join(copy, each)), env.PYTHONPATH),
    }),
    // Python trusts bytecode whose source has the same size and second, as two faults can.
    PYTHONDONTWRITEBYTECODE: '1',
    // Nothing may install the copy over the person's own project, or build into their shared folder.
    UV_NO_SYNC: '1',
    PIP_REQUIRE_VIRTUALENV: '1',
    ...(usesPnpm && { npm_config_verify_deps_before_run: 'false', pnpm_config_verify_deps_before_run: 'false' }),
    ...(env.CARGO_TARGET_DIR && { CARGO_TARGET_DIR: path.join(copy, '..', 'cargo-target') }),
    ELVES_GATE_ROOT: copy,
  };
}
