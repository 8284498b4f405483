import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { doBatch, planOf, sample } from '../helpers/night';
import { elves, env, exists, folder, ok, project, repository, write } from '../helpers/repo';

const PAGE = /\b(?:docs|references|schemas)\/[\w/.-]+\.(?:md|json)\b/g;

test("the zip is within Claude.ai's limits, has the grammars and every page that it cites, and works unpacked", async () => {
  const dir = folder();
  await ok(dir, ['package', '--out', 'out/elves.zip']);
  const files = Object.entries(unzipSync(fs.readFileSync(path.join(dir, 'out/elves.zip'))));
  const names = files.map(([name]) => name);
  expect(names.length).toBeLessThanOrEqual(200);
  expect(names.filter((name) => name.endsWith('SKILL.md') || !name.startsWith('elves/'))).toEqual(['elves/SKILL.md']);
  const built = fs.readdirSync(path.join(project, 'scripts/dist/grammars'));
  expect(names).toEqual(expect.arrayContaining(built.map((name) => `elves/scripts/dist/grammars/${name}`)));
  const cited = files.flatMap(([, bytes]) => Buffer.from(bytes).toString().match(PAGE) ?? []);
  expect(cited.length).toBeGreaterThan(0);
  expect([...new Set(cited)].filter((page) => exists(project, page) && !names.includes(`elves/${page}`))).toEqual([]);
  write(dir, Object.fromEntries(files.map(([name, bytes]) => [name, Buffer.from(bytes)])));
  const unpacked = { bin: path.join(dir, 'elves/scripts/elves') };
  const app = repository({ ...sample, 'plan.md': planOf('Double') });
  await ok(app, ['start', 'plan.md', '--local'], unpacked);
  await doBatch(app, undefined, unpacked);
  expect((await ok(app, ['status'], unpacked)).batches[0].status).toBe('complete');
});

test.each(['.', '/dev/null/elves.zip'])('package --out %s is bad input', async (out) => {
  expect(await elves(folder(), ['package', '--out', out])).toMatchObject({ code: 2 });
});

test('the npm tarball installs with no registry, and its command installs the skill', async () => {
  const prefix = folder();
  const npm = (cwd, ...args) =>
    execFileSync('npm', [...args, '--offline'], { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  const [{ filename }] = JSON.parse(npm(project, 'pack', '--json', '--pack-destination', prefix));
  npm(prefix, 'install', '--global', '--prefix', prefix, `./${filename}`);
  const app = repository();
  const installed = JSON.parse(
    execFileSync(path.join(prefix, 'bin/elves'), ['install', '--json'], { cwd: app, env, encoding: 'utf8' }),
  );
  expect(await elves(app, ['gates', 'list'], { bin: path.join(installed.skill, 'scripts/elves') })).toMatchObject({
    code: 0,
  });
});
