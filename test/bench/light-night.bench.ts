// What a night of four batches costs a project, with a pull request, a commit hook and real tests.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { repositoryOnGitHub } from '../helpers/github-server';
import { cleanReview, contract, session } from '../helpers/night';
import { elves, exists, folder, git, read, write } from '../helpers/repo';
import { FEATURES, tested } from '../helpers/short-way';
import { bin, figure, skill } from './measure';

const BATCHES = 4;

test('a light night', async () => {
  const tally = folder();
  const count = (name) => (exists(tally, name) ? read(tally, name).length : 0);
  // The experiments run the same command in a copy, and are counted apart.
  const gate = `if [ "$PWD" = "$(cat ${tally}/home)" ]; then echo >> ${tally}/gates; else echo >> ${tally}/experiments; fi; node --test`;
  const { dir, bare, hub } = await repositoryOnGitHub({
    ...tested('Double', 'Halve', 'Square', 'Negate'),
    'elves.config.json': { gates: { test: 'sh test.sh' } },
    'test.sh': `${gate}\n`,
  });
  write(tally, { home: dir });
  const hooks = {
    [`${dir}/.git/hooks/pre-commit`]: `echo >> ${tally}/hooks`,
    [`${bare}/hooks/post-receive`]: `if grep -q refs/heads/; then echo >> ${tally}/pushes; fi`,
  };
  for (const [file, line] of Object.entries(hooks)) fs.writeFileSync(file, `#!/bin/sh\n${line}\n`, { mode: 0o755 });

  let [calls, characters] = [0, 0];
  const call = async (args, input?) => {
    const { code, text } = await elves(dir, args, { bin, input, vars: hub.vars });
    expect(code, text).toBe(0);
    calls++;
    characters += text.length;
    return text;
  };
  const record = (criteria, ...flags) =>
    call(['review', 'record', '--file', '-', '--by', 'subagent', ...flags], cleanReview(criteria));

  await call(['start', 'plan.md']);
  const batches = [];
  let brief = 0;
  for (const [i, files] of Object.values(FEATURES).entries()) {
    if (i === 3) await call(['entropy', 'done', 'Nothing has drifted']);
    const before = { calls, characters };
    await call(['batch', 'start', '--file', '-'], contract);
    write(dir, files);
    await call(['batch', 'submit', `Add ${Object.keys(files)[0]}`]);
    brief = read(dir, '.elves/briefs/review.md').split('The patch is in')[0].length;
    await record(session(dir).batches[i].contract.criteria, '--complete');
    batches.push({ calls: calls - before.calls, characters: characters - before.characters });
  }
  const ids = /Criteria: (.*)\./.exec(await call(['review', 'brief']))[1].split(', ');
  await record(ids.map((id) => ({ id })));
  await call(['ready']);
  await call(['finish']);

  figure('Commits, for four of work', Number(git(dir, 'rev-list', '--count', 'main..')), BATCHES + 1);
  figure('Runs of the commit hook', count('hooks'), BATCHES + 1);
  figure('Pushes of the branch', count('pushes'), BATCHES + 2);
  figure('Runs of the test gate', count('gates'), BATCHES + 1);
  figure('Runs of the tests in experiments', count('experiments'));
  figure('Tags', git(dir, 'ls-remote', '--tags', 'origin').length, 0);
  figure('Calls for a batch', Math.max(...batches.map((batch) => batch.calls)), 3);
  figure('Calls for the night', calls);
  figure('Characters for the first batch', batches[0].characters);
  figure('Characters for a later batch, at most', Math.max(...batches.slice(1).map((batch) => batch.characters)), 3000);
  figure("Characters of the reviewer's brief, besides the diff", brief);
  figure('Characters for the night, with SKILL.md', characters + read(skill, 'SKILL.md').length);
});
