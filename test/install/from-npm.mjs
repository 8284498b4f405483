// Installs Elves as people do, from the tarball and from a git URL of the last commit, and runs the demo with each.
// The git install fetches the build tools and builds, which is why this is not among the ordinary tests.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const project = path.resolve(import.meta.dirname, '../..');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'elves-npm-'));
const run = (program, args, options) =>
  execFileSync(program, args, {
    cwd: scratch,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: 900_000,
    ...options,
  });

try {
  const [{ filename }] = JSON.parse(run('npm', ['pack', '--json', '--pack-destination', scratch], { cwd: project }));
  const commit = run('git', ['rev-parse', 'HEAD'], { cwd: project }).trim();
  const sources = { tarball: path.join(scratch, filename), git: `git+${pathToFileURL(project)}#${commit}` };
  for (const [name, source] of Object.entries(sources)) {
    const prefix = path.join(scratch, name);
    run('npm', ['install', '--global', '--prefix', prefix, source]);
    run(path.join(prefix, 'bin/elves'), ['demo'], { env: { PATH: process.env.PATH, HOME: prefix, TMPDIR: prefix } });
    console.log(`From the ${name} install, the demo ran.`);
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
