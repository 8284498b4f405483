import { expect, test } from 'vitest';
import { startedRun } from '../helpers/night';
import { elves, write } from '../helpers/repo';
import { SYSTEMS } from './systems';

test('in a sandbox on macOS a run starts, and a gate gives its result', async () => {
  const vars = SYSTEMS['a sandbox on macOS'];
  const dir = await startedRun({}, { vars });
  const { code, json, text } = await elves(write(dir, { broken: '' }), ['gates', 'run', '--json'], { vars });
  expect([code, json.gates], text).toMatchObject([1, [{ name: 'test', status: 'failed' }]]);
});
