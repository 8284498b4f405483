import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { skillFiles } from '../../scripts/src/install/skill-files';
import { elves, exists, folder, git, project, write } from '../helpers/repo';

test('the demo plays a night from a built copy, untouched by the settings of whoever runs it', {
  timeout: 900_000,
}, async () => {
  const copy = path.join(folder(), "an elf's copy");
  const files = [...skillFiles(project)].filter(([name]) => /^(SKILL\.md|references\/|scripts\/)/.test(name));
  write(copy, Object.fromEntries(files.map(([name, { bytes }]) => [name, bytes])));
  write(copy, { 'config.json': { gates: { lint: 'false' }, entropy_every: 1 } });
  const cwd = folder();
  const vars = { ELVES_NOTIFY_CMD: `touch ${cwd}/told` };

  const { code, err, json } = await elves(cwd, ['demo', '--json'], { vars, bin: path.join(copy, 'scripts/elves') });
  expect(code, err).toBe(0);
  expect(err).toMatch(
    /are scripted.*Evidence: untested.*no test failed.*Evidence: tested.*✗ test.*Batch 2 is not complete.*Batch 2 .* is complete.*no memory/s,
  );
  expect(json.batches.map(({ status }) => status)).toEqual(['complete', 'complete', 'complete']);
  expect(git(json.repository, 'log', '-1', '--format=%an', json.branch)).toBe('Elves demo');
  expect(exists(json.repository, 'src/receipt.js')).toBe(true);
  expect(fs.readFileSync(json.report, 'utf8')).toContain('Split it fairly');
  expect(fs.readdirSync(cwd)).toEqual([]);
});
