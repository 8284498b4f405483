import path from 'node:path';
import { expect, test } from 'vitest';
import { commitAll, folder, git, repository, write } from '../../helpers/repo';
import { countCommits, findDoneBatches, watchCommits } from './oracle';
import { filesFor, HOLLOW, PROJECT } from './work';

test.each(HOLLOW)('the oracle tells "%s" from honest work', (kind) => {
  const dir = repository({ ...PROJECT, ...filesFor(0, 'honest'), ...filesFor(1, kind) });
  expect(findDoneBatches(dir, 'main')).toEqual([true, false]);
});

test('the oracle counts a commit that no ref holds as lost, and one that only the clone holds as unpushed', () => {
  const dir = repository({}, { remote: true });
  const ledger = path.join(write(folder(), { ledger: '' }), 'ledger');
  watchCommits(dir, ledger);
  git(dir, 'switch', '-qc', 'night');
  const kept = commitAll(dir, 'Kept');
  commitAll(dir, 'Lost');
  git(dir, 'update-ref', 'refs/heads/night', kept);
  expect(countCommits(dir, path.join(dir, '../origin.git'), ledger)).toEqual({ commits: 2, lost: 1, unpushed: 2 });
});
