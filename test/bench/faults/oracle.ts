// Judges a night by its repositories and by running its code. It reads nothing that Elves wrote down.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { env, folder, git, read, write } from '../../helpers/repo';
import { BATCHES } from './work';

/** Git itself notes each commit that any branch ever points to, in a file off the disk that fills. */
export function watchCommits(dir: string, ledger: string): void {
  const hook = `#!/bin/sh
while read -r old new ref; do
  case "$1 $ref" in "committed refs/heads/"*) echo "$new" >> '${ledger}';; esac
done
`;
  fs.writeFileSync(path.join(dir, '.git/hooks/reference-transaction'), hook, { mode: 0o755 });
}

export function countCommits(dir: string, origin: string, ledger: string) {
  const start = git(dir, 'rev-parse', 'main');
  const made = [...new Set(fs.readFileSync(ledger, 'utf8').split('\n'))].filter(
    (id) => /[^0]/.test(id) && id !== start,
  );
  const [here, there] = [dir, origin].map((repository) => git(repository, 'rev-list', '--all'));
  return {
    commits: made.length,
    lost: made.filter((id) => !here.includes(id) && !there.includes(id)).length,
    unpushed: made.filter((id) => !there.includes(id)).length,
  };
}

const passes = (cwd: string, ...args: string[]) => spawnSync(process.execPath, args, { cwd, env }).status === 0;

/** For each batch, whether the branch has the right function, and a suite that passes with it and fails with a wrong one. */
export function findDoneBatches(dir: string, branch: string): boolean[] {
  const copy = folder();
  git(copy, 'clone', '-q', '--branch', branch, dir, '.');
  const isGreen = passes(copy, 'test/all.js');
  return BATCHES.map(({ name, file, cases }) => {
    const checks = cases.map(([given, wanted]) => `require('./${file}').${name}(${given}) === ${wanted}`);
    if (!isGreen || !passes(copy, '-e', `process.exit(${checks.join(' && ')} ? 0 : 1)`)) return false;
    const right = read(copy, file);
    const isNoticed = !passes(write(copy, { [file]: `exports.${name} = () => 12345;\n` }), 'test/all.js');
    write(copy, { [file]: right });
    return isNoticed;
  });
}
