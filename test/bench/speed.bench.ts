import fs from 'node:fs';
import path from 'node:path';
import { test } from 'vitest';
import { completeSession, sealSession } from '../../scripts/src/run/session/session-file';
import { repositoryOnGitHub } from '../helpers/github-server';
import { doBatch, openBatch, sample, session, startedRun } from '../helpers/night';
import { commitAll, folder, ok, project, write } from '../helpers/repo';
import { figure, medians, node, peakMegabytes, tool } from './measure';
import { measureWaves } from './waves';

const bare = node(project, ['-e', '0']);
const range = (n) => Array.from({ length: n }, (_, i) => i);
const batchText = (i) =>
  `## Batch ${i + 1}: Part ${i + 1}\n\nWhat this part is for, in a sentence or so.\n\n${range(5)
    .map((n) => `- [ ] Change \`src/part-${i}/file-${n}.js\`\n`)
    .join('')}\n**Acceptance criteria:**\n\n- [ ] Part ${i + 1} works\n\n`;
const planOfSize = (n) => `# Plan\n\n${range(n).map(batchText).join('')}`;

async function tenfold(what, small, large) {
  const times = await medians({ small, large }, 3);
  figure(`${what}: time at ten times the size`, times.large / times.small, 10);
  figure(`${what}: peak MB at ten times the size`, await peakMegabytes(large), 300);
}

test('the guard', async () => {
  const cwd = await startedRun();
  const payload = (command) =>
    JSON.stringify({ session_id: 's', cwd, hook_event_name: 'PreToolUse', tool_name: 'Bash', tool_input: { command } });
  const ours = (command, code = 0) => tool(cwd, ['hook', 'pre-tool'], { input: payload(command), code });
  const peerBin = path.join(project, 'node_modules/cc-safety-net/dist/bin/cc-safety-net.js');
  const peer = (command) => node(cwd, [peerBin, 'hook', '--coding-cli'], { input: payload(command) });
  const t = await medians(
    {
      bare,
      harmless: ours('npm test'),
      parsed: ours('git push origin HEAD && rm -rf dist'),
      denial: ours('git reset --hard', 2),
      peer: peer('npm test'),
      peerDenial: peer('git reset --hard'),
    },
    31,
  );
  figure('Bare Node, in milliseconds', t.bare);
  figure('Guard, a harmless command', t.harmless / t.bare, 1.5);
  figure('Guard, a harmless command that has to be parsed', t.parsed / t.bare, 1.5);
  figure('Guard, a denial', t.denial / t.bare, 2);
  figure('cc-safety-net, a harmless command', t.peer / t.bare);
  figure('cc-safety-net, a denial', t.peerDenial / t.bare);
});

test('next and status', async () => {
  const manifest = { 'elves.config.json': null, 'package.json': { scripts: { test: 'node -e 0' } } };
  const [clean, dirty] = [await startedRun(manifest), await startedRun(manifest)];
  await openBatch(dirty);
  write(dirty, { 'src/new.js': '' });
  const t = await medians({
    bare,
    next: tool(clean, ['next']),
    dirty: tool(dirty, ['next']),
    status: tool(clean, ['status']),
  });
  figure('next', t.next / t.bare, 4);
  figure('next, with uncommitted work', t.dirty / t.bare, 4);
  figure('status', t.status / t.bare, 4);
});

test('next in 50,000 files', async () => {
  const dir = await startedRun(Object.fromEntries(range(50_000).map((i) => [`src/d${i % 500}/f${i}.js`, `${i}\n`])));
  await openBatch(dir);
  let edits = 0;
  const status = { program: 'git', args: ['status', '--porcelain'], cwd: dir };
  const clean = await medians({ bare, status, next: tool(dir, ['next']) }, 7);
  const edit = () => write(dir, { 'src/d1/f1.js': `edit ${edits++}` });
  const dirty = await medians({ bare, status, next: tool(dir, ['next'], { before: edit }) }, 7);
  figure('next in 50,000 files, against git status plus Node', clean.next / (clean.status + clean.bare), 4);
  figure('The same, straight after an edit', dirty.next / (dirty.status + dirty.bare), 4);
});

test('a plan of 500 batches', async () => {
  const dir = write(folder(), { 'small.md': planOfSize(50), 'large.md': planOfSize(500) });
  await tenfold('plan', tool(dir, ['plan', 'small.md', '--json']), tool(dir, ['plan', 'large.md', '--json']));
});

/** One batch is really done; the session then says the same of all but the last. */
async function runOfSize(n) {
  const dir = await startedRun({ 'plan.md': planOfSize(n) });
  await doBatch(dir);
  const { batches, ...rest } = session(dir);
  const copies = batches.map((batch) =>
    batch.id === n ? batch : { ...batches[0], id: batch.id, name: batch.name, plan_position: batch.id },
  );
  const sealed = sealSession(completeSession({ ...rest, batches: copies }));
  write(dir, {
    '.elves-session.json': sealed,
    '.elves/last-good.json': sealed,
    'elves.config.json': { ...sample['elves.config.json'], entropy_every: 0 },
  });
  commitAll(dir);
  await openBatch(dir);
  return dir;
}

test('a run of 500 batches', async () => {
  const dirs = [await runOfSize(50), await runOfSize(500)];
  let edits = 0;
  await tenfold('next', ...dirs.map((dir) => tool(dir, ['next'])));
  await tenfold(
    'commit',
    ...dirs.map((dir) => tool(dir, ['commit', 'Edit'], { before: () => write(dir, { 'src/a.js': `${edits++}` }) })),
  );
  await tenfold('report', ...dirs.map((dir) => tool(dir, ['report'])));
});

test('a diff of 2,000 test files', async () => {
  const testsOf = (n, extra) =>
    Object.fromEntries(
      range(n).map((i) => [
        `test/t${i}.test.js`,
        range(5 + extra)
          .map((k) => `test('case ${i} ${k}', () => {\n  expect(f(${i}, ${k})).toBe(${i + k});\n});\n`)
          .join('\n'),
      ]),
    );
  const calls = [];
  for (const n of [200, 2000]) {
    const dir = await startedRun(testsOf(n, 0));
    await openBatch(dir);
    write(dir, testsOf(n, 1));
    calls.push(tool(dir, ['integrity'], { before: () => fs.rmSync(`${dir}/.elves/cache`, { recursive: true }) }));
  }
  await tenfold('integrity', ...calls);
});

test('5,000 comments', async () => {
  const calls = [];
  for (const n of [500, 5000]) {
    const { dir, hub } = await repositoryOnGitHub(sample);
    await ok(dir, ['start', 'plan.md'], { vars: hub.vars });
    await doBatch(dir, undefined, { vars: hub.vars });
    for (const i of range(n)) hub.thread(`Finding ${i}: this can be null when the cart is empty.`);
    calls.push(tool(dir, ['pr', 'poll', '--json'], { vars: hub.vars }));
  }
  await tenfold('pr poll', ...calls);
});

test('waves', async () => {
  const { serial, parallel } = await measureWaves();
  figure('Four batches of 20 seconds in parallel, against serial', parallel / serial, 0.45);
});
