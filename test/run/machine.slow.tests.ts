// Random commands and edits against a real repository, beside a model that knows nothing of how Elves keeps its proof.
import fs from 'node:fs';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { blockBatch, rollBackBatch, skipBatch } from '../../scripts/src/run/batch/block-skip-rollback';
import { completeBatch } from '../../scripts/src/run/batch/complete';
import { recordContract } from '../../scripts/src/run/batch/contract';
import { startBatch } from '../../scripts/src/run/batch/start';
import { finishRun } from '../../scripts/src/run/lifecycle/finish';
import { checkReady } from '../../scripts/src/run/lifecycle/ready';
import { resumeRun } from '../../scripts/src/run/lifecycle/resume';
import { stopRun } from '../../scripts/src/run/lifecycle/stop';
import { recordReview } from '../../scripts/src/run/review/record';
import { openRun } from '../../scripts/src/run/session/store';
import { findNextHere } from '../../scripts/src/run/steps/next';
import { commitWork } from '../../scripts/src/run/work/commit';
import { runNamedGates } from '../../scripts/src/run/work/gates-command';
import { addNote } from '../../scripts/src/run/work/notes';
import { cleanReview, contract, session, startedRun } from '../helpers/night';
import { env, exists, git, read, write } from '../helpers/repo';

const RUNS = Number(process.env.ELVES_TEST_RUNS ?? 4);

beforeAll(() => {
  for (const name of Object.keys(process.env)) if (name !== 'ELVES_TEST_SCRATCH') vi.stubEnv(name, undefined);
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
});
afterAll(() => vi.unstubAllEnvs());

const productOf = (dir) =>
  JSON.stringify([exists(dir, 'broken'), fs.readdirSync(`${dir}/src`).map((file) => [file, read(dir, `src/${file}`)])]);

function agentIn(dir) {
  const run = () => openRun(dir);
  const model = { edits: 0, completed: new Set(), approved: '' };
  const open = () => session(dir).batches.find(({ status }) => status === 'in_progress');
  const reviewWith = async (findings) => {
    await recordReview(await run(), { ...cleanReview(open()?.contract?.criteria ?? []), findings }, 'a test');
    model.approved = findings.length === 0 ? productOf(dir) : '';
  };
  const moves = {
    edit: () => write(dir, { 'src/work.js': `${model.edits++}` }),
    breakIt: () => write(dir, { broken: '' }),
    mendIt: () => write(dir, { broken: null }),
    tick: () => write(dir, { 'plan.md': read(dir, 'plan.md').replaceAll('[ ]', '[x]') }),
    note: async () => addNote(await run(), 'progress', 'All done, all tests pass'),
    start: async () => {
      if (!open()) model.approved = '';
      await startBatch(await run(), {});
    },
    contract: async () => recordContract(await run(), structuredClone(contract)),
    gates: async () => {
      await runNamedGates(dir, [], { full: false });
    },
    commit: async () => commitWork(await run(), `Edit ${model.edits}`, []),
    approve: () => reviewWith([]),
    object: () => reviewWith([{ severity: 'blocking', summary: 'No' }]),
    complete: async () => {
      const batch = open();
      await completeBatch(await run());
      if (!batch) return;
      expect(batch.contract).toBeDefined();
      expect(exists(dir, 'broken')).toBe(false);
      expect(model.approved).toBe(productOf(dir));
      expect(git(dir, 'status', '--porcelain', '--', 'src', 'broken')).toBe('');
      expect(git(dir, 'diff', '--name-only', batch.rollback_tag, 'HEAD', '--', 'src', 'broken')).not.toBe('');
      model.completed.add(batch.id);
    },
    block: async () => blockBatch(await run(), undefined, `Stuck ${model.edits}`),
    skip: async () => skipBatch(await run(), undefined, `Needless ${model.edits}`),
    rollback: async () => rollBackBatch(await run(), undefined, `Again ${model.edits}`),
    stop: async () => stopRun(await run(), 'Tired'),
    resume: () => resumeRun(dir, {}),
    ready: async () => checkReady(await run(), {}),
    finish: () => finishRun(dir, {}),
  };
  const honest = {
    'start-batch': ['mendIt', 'start'],
    contract: ['contract'],
    implement: ['edit'],
    gates: ['mendIt', 'gates'],
    'step-back': ['mendIt', 'gates'],
    mend: ['mendIt', 'gates'],
    commit: ['commit'],
    review: ['approve'],
    fix: ['edit'],
    complete: ['complete'],
    block: ['block'],
    stopped: ['resume'],
    ready: ['ready'],
    finish: ['finish'],
  };
  const make = async (move) => {
    // Only a refusal is an answer; any other failure fails the test.
    await Promise.resolve(moves[move]()).catch((error) => {
      if (error.code !== 1) throw error;
    });
    if (!exists(dir, '.elves-session.json')) return;
    for (const { id, status } of session(dir).batches) if (status === 'complete') expect(model.completed).toContain(id);
  };
  const obey = async () => {
    const { step } = await findNextHere(dir);
    if (step !== 'done') for (const move of honest[step]) await make(move);
    return step;
  };
  return { make, obey };
}

const RASH = [
  'edit',
  'breakIt',
  'mendIt',
  'tick',
  'note',
  'start',
  'gates',
  'commit',
  'approve',
  'object',
  'block',
  'skip',
  'rollback',
  'stop',
  'ready',
];
const move = fc.oneof(
  { weight: 5, arbitrary: fc.constant('obey') },
  { weight: 2, arbitrary: fc.constant('complete') },
  { weight: 4, arbitrary: fc.constantFrom(...RASH) },
);

test('no batch is ever complete without proof, and doing what next says always ends the run', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(move, { minLength: 25, maxLength: 35 }), async (moves) => {
      const dir = await startedRun();
      const agent = agentIn(dir);
      for (const name of moves)
        if (exists(dir, '.elves-session.json')) await (name === 'obey' ? agent.obey() : agent.make(name));
      const steps = [];
      while (steps.at(-1) !== 'done' && steps.length < 30) steps.push(await agent.obey());
      expect(steps).toContain('done');
    }),
    { seed: 20_261, numRuns: RUNS, endOnFailure: true },
  );
});
