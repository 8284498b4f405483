// What a gate sees of the machine, besides the content.
import fs from 'node:fs';
import path from 'node:path';
import { shortId } from '../system/hash';
import type { Gate } from './types';

type Placed = Pick<Gate, 'folder'>;

const foldersOf = (root: string, { folder = '.' }: Placed): string[] => [...new Set([path.join(root, folder), root])];

export const gateEnv = (root: string, gate: Placed = {}): NodeJS.ProcessEnv => ({
  // Plans name the project's own tools bare, as in `tsc --noEmit`.
  PATH: [process.env.PATH, ...foldersOf(root, gate).map((folder) => path.join(folder, 'node_modules', '.bin'))]
    .filter(Boolean)
    .join(path.delimiter),
  PYTHONDONTWRITEBYTECODE: '1',
  ELVES_GATE_ROOT: root,
});

/** Ignored files that an install, or the person setting the project up, changes. */
const INSTALLED = [
  ...['.package-lock.json', '.modules.yaml', '.yarn-integrity', '.yarn-state.yml', '.bin'].map(
    (name) => `node_modules/${name}`,
  ),
  ...['.venv/bin', 'venv/bin', 'vendor/composer', 'vendor/bundle', 'deps', '.dart_tool/package_config.json'],
  ...['.env', '.env.local', '.env.test'],
];

/** A failure is reused only while this is the same, so that installing what was missing is noticed. */
export function stampEnvironment(root: string, gate: Gate): string {
  const times = foldersOf(root, gate).flatMap((folder) =>
    INSTALLED.map((name) =>
      fs.existsSync(path.join(folder, name)) ? fs.statSync(path.join(folder, name)).mtimeMs : 0,
    ),
  );
  return shortId(times.join(), process.env.VIRTUAL_ENV ?? '', String(gate.timeout_seconds));
}
