// Several plans in turn, within one deadline and one cap. Each has its own checkout, so one that stops half way
// leaves nothing in the way of the next.
import fs from 'node:fs';
import path from 'node:path';
import { sendNotification } from '../notify/send';
import { readPlan } from '../plan/read';
import { timesOf } from '../run/lifecycle/new-session';
import { loadSettings } from '../run/session/settings';
import { EXIT, type ExitCode, messageOf } from '../system/errors';
import { repoPath } from '../system/layout';
import { redact } from '../system/redact';
import { count, printable } from '../system/strings';
import { ordersOf } from './agents';
import { capReached } from './caps';
import { openCheckout } from './checkout';
import { outletsOf } from './ending';
import { Halt } from './night';
import { spent } from './spend';
import { type Supervised, type SuperviseOptions, supervise } from './supervise';
import { addUsage, NO_USAGE } from './transcript';

export interface Queued {
  plan: string;
  code: ExitCode;
  /** Its result, or why it did not start. */
  summary: string;
  ran?: Supervised;
}

const sayOn = (stream: NodeJS.WriteStream, text: string): void => void stream.write(`${printable(redact(text))}\n`);

export async function superviseApart(home: string, options: SuperviseOptions): Promise<Supervised> {
  const { folder, start } = await openCheckout(home, options.start, (text) => sayOn(options.stream, text));
  const here = process.cwd();
  const same = path.join(folder, repoPath(home, here));
  process.chdir(fs.existsSync(same) ? same : folder);
  try {
    return await supervise(folder, { ...options, start });
  } finally {
    process.chdir(here);
  }
}

async function runOne(home: string, options: SuperviseOptions): Promise<Queued> {
  const { plan } = options.start;
  try {
    const ran = await superviseApart(home, options);
    return { plan, ran, code: ran.code, summary: [ran.why, ran.summary].filter(Boolean).join(' ') };
  } catch (error) {
    if (error instanceof Halt && error.signal) throw error;
    sayOn(options.stream, `${plan} did not start. ${messageOf(error)}`);
    return { plan, code: EXIT.no, summary: `It did not start. ${messageOf(error)}` };
  }
}

export const describeQueue = (queue: Queued[]): string =>
  queue
    .flatMap(({ plan, code, summary, ran }) => [
      `${code === EXIT.yes ? '✓' : '✗'} ${plan}: ${summary}`,
      ...(ran ? [`  ${ran.session.pr_url ?? ran.session.branch}, in ${ran.home}`] : []),
    ])
    .join('\n');

export async function superviseEach(home: string, plans: string[], options: SuperviseOptions): Promise<Queued[]> {
  const { settings } = await loadSettings(home);
  const until = timesOf(options.start, settings.budget_hours).deadline ?? '';
  // A mistyped name is said now, while the person is still there.
  for (const plan of plans.slice(1))
    await readPlan(plan, options.start).catch((error) =>
      sayOn(options.stream, `${plan} will not start. ${messageOf(error)}`),
    );
  const queue: Queued[] = [];
  for (const plan of plans) {
    const spentBefore = queue.reduce((all, { ran }) => (ran ? addUsage(all, spent(ran.session)) : all), NO_USAGE);
    const orders = { ...options.orders, spentBefore };
    const why =
      (queue.some(({ ran }) => ran?.isInterrupted) && 'The supervisor was ended.') ||
      (Date.parse(until) <= Date.now() && 'The deadline has passed.') ||
      capReached({ orders: ordersOf(settings.supervisor, orders), running: new Map() });
    if (why) queue.push({ plan, code: EXIT.no, summary: `It did not start. ${why}` });
    else queue.push(await runOne(home, { ...options, orders, start: { ...options.start, plan, until } }));
  }
  if (queue.some(({ ran }) => ran?.isInterrupted)) return queue;
  const whole = queue.filter(({ code }) => code === EXIT.yes).length;
  const title = `Elves completed ${whole} of ${count(plans.length, 'plan')}`;
  await sendNotification({ title, body: describeQueue(queue) }, outletsOf(home, settings, options.start));
  return queue;
}
