// Installs the hosts if need be, then runs the real-host tests where the only network is loopback. Linux only.
// Arguments go to vitest: npm run test:hosts -- -t Codex
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const here = import.meta.dirname;
const project = path.resolve(here, '../..');
const manifestIn = (folder) => {
  const file = path.join(folder, 'package.json');
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : {};
};

function run(program, args, options) {
  const { status, error } = spawnSync(program, args, { stdio: 'inherit', timeout: 3_600_000, ...options });
  if (error) console.error(`${program} could not be run: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

const isInstalled = ([name, version]) => manifestIn(path.join(here, 'node_modules', name)).version === version;
if (!Object.entries(manifestIn(here).devDependencies).every(isInstalled)) {
  run('npm', ['ci', '--include=dev', '--ignore-scripts=false', '--no-audit', '--no-fund'], { cwd: here });
}
run(process.execPath, ['scripts/build.cjs'], { cwd: project });

const namespace = process.getuid() === 0 ? ['--net'] : ['--user', '--map-root-user', '--net'];
const vitest = [
  process.execPath,
  'node_modules/vitest/vitest.mjs',
  'run',
  '--config',
  path.join(here, 'vitest.config.ts'),
];
const inside = ['sh', '-c', 'ip link set lo up && exec "$@"', 'sh', ...vitest, ...process.argv.slice(2)];
run('unshare', [...namespace, ...inside], { cwd: project, env: { PATH: `${process.env.PATH}:/usr/sbin:/sbin` } });
