import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { isAlive } from '../../scripts/src/system/platform';
import { planOf, sample } from '../helpers/night';
import { elves, folder, repository } from '../helpers/repo';

// On a loaded machine honest work can be slow, and it must not pass for silence. The act of hanging ends the pulse.
const PULSE = 'while echo; do sleep 0.5; done & export PULSE=$!';
const AGENT = `${PULSE}; exec node ${JSON.stringify(path.join(import.meta.dirname, 'agent'))}`;

const linesIn = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split('\n').filter(Boolean) : []);

/** The run's session, whether it is under way or archived. */
export function sessionIn(dir) {
  const live = path.join(dir, '.elves-session.json');
  const runs = path.join(dir, '.elves/runs');
  const file = fs.existsSync(live) ? live : path.join(runs, fs.readdirSync(runs)[0], 'session.json');
  return JSON.parse(fs.readFileSync(file, 'utf8'));
}

/** A repository with a plan, and the ways to run it with the scripted agent and to see what that did. */
export function night({ batches = ['Double'], files = {}, remote = false, settings = {}, ...orders } = {}) {
  const config = { ...sample['elves.config.json'], supervisor: { backoff_seconds: 0.05, ...settings } };
  const dir =
    orders.dir ?? repository({ 'plan.md': planOf(...batches), 'elves.config.json': config, ...files }, { remote });
  const diary = path.join(folder(), 'diary');
  const vars = {
    ...orders.vars,
    AGENT: JSON.stringify({ ...orders, diary }),
    ELVES_NOTIFY_CMD: `echo "$TITLE" >> ${diary}.told`,
  };
  function runWith(...args) {
    const running = elves(dir, ['run', '--agent-command', AGENT, ...args], { vars });
    onTestFinished(() => void running.child.kill());
    return running;
  }
  return {
    dir,
    runWith,
    run: (...flags) => runWith('plan.md', ...flags),
    invocations: () => linesIn(diary).map((line) => JSON.parse(line)),
    told: () => linesIn(`${diary}.told`),
    commits: () => linesIn(`${diary}.commits`),
    pids: () => linesIn(`${diary}.pids`).map(Number),
    session: () => sessionIn(dir),
  };
}

export const eventsOf = (session, kind) => session.events.filter((event) => event.kind === kind);

export const until = (condition) => vi.waitUntil(condition, { timeout: 600_000, interval: 100 });

export const living = (pids) => pids.filter((pid) => isAlive({ pid }));
