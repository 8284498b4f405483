import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Builds the bundle that the tests drive, and gives them one scratch folder, removed at the end. */
export default function setup() {
  execFileSync(process.execPath, ['scripts/build.cjs'], { stdio: 'inherit' });
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'elves-test-')));
  process.env.ELVES_TEST_SCRATCH = scratch;
  return () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
