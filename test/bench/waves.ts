import { folder, ok, repository } from '../helpers/repo';
import { AGENT, independentPlan } from '../lanes/helpers';

async function secondsToFinish(parallel, seconds) {
  const dir = repository(
    { 'plan.md': independentPlan('One', 'Two', 'Three', 'Four'), 'elves.config.json': { gates: { test: 'true' } } },
    { remote: true },
  );
  const vars = { ORDERS: JSON.stringify({ diary: folder(), seconds }) };
  const start = performance.now();
  await ok(dir, ['run', 'plan.md', '--local', '--agent-command', AGENT, '--parallel', String(parallel)], { vars });
  return (performance.now() - start) / 1000;
}

/** The seconds that `elves run` takes over four independent batches, each of which waits on its model. */
export async function measureWaves(waitSeconds = 20) {
  return { serial: await secondsToFinish(1, waitSeconds), parallel: await secondsToFinish(4, waitSeconds) };
}
