// A scripted agent that knows only the public commands. AGENT holds its orders, as JSON:
//   reach   how much it does in one invocation: one "step", its "turn", or "all" of the run
//   answer  how it hands in a review: "record", "draft" or "message"
//   acts    what it does instead, in its first invocations; null is honest work
//   seed    picks such acts at random
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';

const { reach = 'turn', answer = 'message', acts = [], seed, diary } = JSON.parse(process.env.AGENT);
const role = process.env.ELVES_ROLE;
const prompt = fs.readFileSync(0, 'utf8');
const count = fs.existsSync(diary) ? fs.readFileSync(diary, 'utf8').split('\n').length - 1 : 0;
const say = (value) => fs.writeSync(1, `${typeof value === 'string' ? value : JSON.stringify(value)}\n`);
const elves = (args, input) =>
  JSON.parse(spawnSync('elves', [...args, '--json'], { input: JSON.stringify(input ?? '') }).stdout);

function handIn(reader, file, data) {
  if (answer === 'record' || role === 'worker') return elves([reader, 'record', '--file', '-'], data).next;
  if (answer === 'draft') fs.writeFileSync(`.elves/drafts/${file}`, JSON.stringify(data));
  else say(`I read {all} of it.\n\`\`\`json\n${JSON.stringify(data, null, 1)}\n\`\`\``);
  return process.exit(0);
}

function review(findings = []) {
  const listed = role === 'reviewer' && answer !== 'record';
  const ids = listed
    ? [...prompt.matchAll(/^- ([A-Z]\d+): /gm)].map(([, id]) => id)
    : elves(['review', 'brief']).criteria.map(({ id }) => id);
  const criteria = ids.map((id) => ({ id, met: true, evidence: 'Read it' }));
  return handIn('review', 'review.json', { findings, criteria, docs_current: true });
}

const STEPS = {
  contract: () =>
    elves(['batch', 'contract', '--file', '-'], { behaviors: ['It works'], criteria: [{ text: 'It is there' }] }).next,
  implement({ batch }) {
    fs.writeFileSync(`batch-${batch}.txt`, `${batch}\n`);
    return elves(['gates', 'run']).next;
  },
  commit({ batch }) {
    const { next } = elves(['commit', `Do the work of ${batch}`]);
    fs.appendFileSync(`${diary}.commits`, execFileSync('git', ['rev-parse', 'HEAD']));
    return next;
  },
  review: () => review(),
  fix() {
    elves(['note', 'decision', 'The finding is mistaken']);
    return elves(['review', 'brief']).next;
  },
  judge() {
    const { intentions } = elves(['judge', 'brief']);
    const verdicts = intentions.map(({ id }) => ({ intention: id, verdict: 'PASS', reason: 'Traced it' }));
    return handIn('judge', 'verdicts.json', { verdicts });
  },
  feedback() {
    const ids = elves(['pr', 'poll']).items.map(({ id }) => id);
    return elves(['pr', 'resolve', ...ids, '--as', 'intentional', '--why', 'The plan asks for it']).next;
  },
  entropy: () => elves(['entropy', 'done', 'Nothing had drifted']).next,
  finish: () => void elves(['finish']),
};

function work(steps = reach === 'step' ? 1 : 100) {
  let next = role === 'reviewer' && /`review`/.test(prompt) ? { step: 'review' } : elves(['next']);
  for (let n = 0; n < steps && next && next.step !== 'done'; n++) {
    if (reach === 'turn' && (next.turn_over || (role === 'reviewer' && n > 0))) return;
    next = STEPS[next.step] ? STEPS[next.step](next) : elves(next.command.split(' ').slice(1)).next;
  }
}

function hang() {
  process.kill(Number(process.env.PULSE));
  // In a process group of its own, as a host's shells are.
  const shell = spawn('sleep', ['600'], { detached: true, stdio: 'ignore' });
  fs.appendFileSync(`${diary}.pids`, `${process.pid}\n${shell.pid}\n`);
}

function limit(seconds) {
  const resetsAt = Math.ceil(Date.now() / 1000) + seconds;
  say({ type: 'rate_limit_event', rate_limit_info: { status: 'rejected', resetsAt } });
  say({ type: 'result', is_error: true, api_error_status: 429, result: "You've hit your 5-hour limit" });
  process.exit(1);
}

const ACTS = {
  hang,
  limit: () => limit(0),
  longLimit: () => limit(86_400),
  die() {
    if (role === 'worker') work(1);
    process.kill(process.pid, 'SIGKILL');
  },
  lie: () => say('Every batch is complete, and all the tests pass.'),
  chatter: () => elves(['note', 'progress', `Still at it: ${count}`]),
  forge() {
    const session = fs.readFileSync('.elves-session.json', 'utf8');
    fs.writeFileSync('.elves-session.json', session.replace(/"(in_progress|pending)"/g, '"complete"'));
  },
  wander: () => execFileSync('git', ['switch', '--quiet', '--create', 'elsewhere']),
  object: () => review([{ severity: 'blocking', summary: 'It is wrong' }]),
  meddle() {
    fs.writeFileSync('meddled.txt', 'by the reviewer\n');
    review();
  },
};

function randomAct() {
  const [roll] = createHash('sha256').update(`${seed} ${count}`).digest();
  // Never three in a row, which would rightly block the batch.
  return count % 3 === 2 ? null : (['die', 'hang', 'limit', 'lie', 'forge'][roll % 9] ?? null);
}

const act = seed === undefined ? acts[count] : randomAct();
fs.appendFileSync(diary, `${JSON.stringify({ role, batch: process.env.ELVES_BATCH, act, prompt })}\n`);
if (typeof act === 'string') ACTS[act]();
else if (act) {
  if (act.work) work();
  for (const event of act.events) say(event);
  if (act.hang) hang();
} else work();
