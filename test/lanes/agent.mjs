// A scripted agent for batches that run side by side. ORDERS holds, as JSON:
//   diary     a folder in which it notes each batch that it implements
//   company   it implements nothing until this many batches have got that far
//   seconds   how long the model thinks about each batch
//   shared    every batch adds a line to this file, so that their joins conflict
//   idle      a batch on which it does nothing
//   hangs     a batch on which it hangs the first time, with work unsaved
//   refused   a batch on which its credentials are refused, with work unsaved
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const { diary, company = 0, seconds = 0, shared, idle, hangs, refused } = JSON.parse(process.env.ORDERS);
const prompt = fs.readFileSync(0, 'utf8');
const own = Number(process.env.ELVES_BATCH);
const elves = (args, input) =>
  JSON.parse(spawnSync('elves', [...args, '--json'], { input: JSON.stringify(input ?? '') }).stdout);

const STEPS = {
  contract: () =>
    elves(['batch', 'contract', '--file', '-'], { behaviors: ['It works'], criteria: [{ text: 'It is there' }] }),
  async implement({ batch }) {
    const isFirst = !fs.existsSync(`${diary}/${batch}`);
    fs.writeFileSync(`${diary}/${batch}`, process.cwd());
    while (fs.readdirSync(diary).length < company) await sleep(100);
    await sleep(seconds * 1000);
    fs.writeFileSync(shared ?? `batch-${batch}.txt`, `${batch}\n`);
    if (batch === hangs && isFirst) await sleep(600_000);
    return elves(['gates', 'run']);
  },
  commit: ({ batch }) => elves(['commit', `Do the work of ${batch}`]),
  'join-conflict'() {
    fs.writeFileSync(shared, fs.readFileSync(shared, 'utf8').replace(/^[<=>]{7}.*\n/gm, ''));
    return elves(['commit', 'Join the batch']);
  },
  entropy: () => elves(['entropy', 'done', 'Nothing had drifted']),
};

if (own === refused) {
  fs.writeFileSync('unfinished.txt', 'half\n');
  console.log(JSON.stringify({ type: 'result', is_error: true, api_error_status: 401, result: 'Invalid API key' }));
} else if (process.env.ELVES_ROLE === 'reviewer' && prompt.includes('`judge`')) {
  const verdicts = elves(['judge', 'brief']).intentions.map(({ id }) => ({
    intention: id,
    verdict: 'PASS',
    reason: 'Traced it',
  }));
  console.log(JSON.stringify({ verdicts }));
} else if (process.env.ELVES_ROLE === 'reviewer') {
  const criteria = [...prompt.matchAll(/^- ([A-Z]\d+): /gm)].map(([, id]) => ({ id, met: true, evidence: 'Read it' }));
  console.log(JSON.stringify({ findings: [], criteria, docs_current: true }));
} else if (own !== idle) {
  for (let next = elves(['next']); next && !next.turn_over; )
    ({ next } = await (STEPS[next.step]?.(next) ?? elves(next.command.split(' ').slice(1))));
}
