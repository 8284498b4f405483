import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { folder, ok, repository, write } from '../helpers/repo';

test('the zip parses with nothing but Node and git, also from its code cache', async () => {
  const [place, dir] = [folder(), repository({ 'test_a.py': 'def test_a():\n    assert f() == 1\n' })];
  await ok(dir, ['package', '--out', path.join(place, 'elves.zip')]);
  const entries = Object.entries(unzipSync(fs.readFileSync(path.join(place, 'elves.zip'))));
  const files = entries.filter(([name]) => !name.endsWith('/'));
  write(place, Object.fromEntries(files.map(([name, bytes]) => [name, Buffer.from(bytes)])));
  write(dir, { 'test_a.py': 'def test_a():\n    assert 1 == f()\n' });
  const launcher = path.join(place, files.find(([name]) => name.endsWith('scripts/elves'))[0]);
  const env = { PATH: process.env.PATH, HOME: place };
  const check = () =>
    execFileSync(process.execPath, [launcher, 'integrity', '--base', 'HEAD'], { cwd: dir, env }).toString();
  const caches = path.join(path.dirname(launcher), 'dist.cache');
  const written = () => fs.readdirSync(caches).map((name) => fs.statSync(path.join(caches, name)).mtimeMs);
  expect(check()).toBe('No test or gate was weakened.\n');
  const first = written();
  expect(check()).toBe('No test or gate was weakened.\n');
  expect(written()).toEqual(first);
});
