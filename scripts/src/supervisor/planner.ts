// From a sentence or an issue to a plan, by an agent that may only read.
import fs from 'node:fs';
import path from 'node:path';
import { readIssue } from '../github/read-issue';
import type { Usage } from '../hosts/headless';
import { standingBookkeeping } from '../run/session/bookkeeping';
import { documentPath, prepareSettings, type SettingsBefore } from '../run/session/settings-before';
import { inspectSession } from '../run/session/store';
import { fill, readTemplate } from '../run/session/templates';
import { hashWorkingContent } from '../system/content';
import { badInput, outsideFailure, refusal } from '../system/errors';
import { diffPaths, findDefaultBranch, pushRemote } from '../system/git';
import { sha256 } from '../system/hash';
import { readState, statePath, writableStatePath } from '../system/layout';
import { skillPath } from '../system/skill';
import { count, listSome, slug } from '../system/strings';
import { readText, writeFile, writeJson } from '../system/text';
import { chooseCrew, type Orders, ordersOf, supplyHooks } from './agents';
import { capReached } from './caps';
import { findFaults, planIn } from './draft';
import { announceFailure, outletsOf, untilInterrupted } from './ending';
import { invoke } from './invoke';
import { type Night, type Output, openNight } from './night';
import { setbackText } from './prompts';
import { addUsage, NO_USAGE } from './transcript';
import { whatWentWrong } from './turns';

const TRIES = 2;
/** The plans that have been written here, by their requests, so that the same command carries on. */
const DRAFTED = 'drafted.json';
const MAX_REQUEST = 100_000;

export type Request = { goal: string; issue?: undefined } | { goal?: undefined; issue: number };

export interface Drafted {
  /** Absolute. */
  file: string;
  usage: Usage;
}

async function readRequest(
  night: Night,
  { settings }: SettingsBefore,
  { goal, issue }: Request,
): Promise<{ name: string; words: string }> {
  if (goal !== undefined) return { name: goal, words: fill(readTemplate('supervisor/goal.md'), { goal }) };
  const { title, text, url, unheard } = await readIssue(night.home, issue, settings.pull_request);
  if (unheard > 0)
    night.view.say(`Left out: ${count(unheard, 'comment')} by people whom Elves does not trust`, 'yellow');
  // As one JSON value, nothing in it can pass for the end of the quotation.
  const quoted = JSON.stringify({ url, title, text: text.slice(0, MAX_REQUEST) });
  return { name: `${issue} ${title}`, words: fill(readTemplate('supervisor/issue.md'), { issue: quoted }) };
}

async function askForPlan(night: Night, request: string, defaultBranch: string): Promise<string> {
  const { home: root, crew, orders } = night;
  const hash = (): string => hashWorkingContent(root, standingBookkeeping(root));
  const content = hash();
  const guide = readText(skillPath('references/planning-guide.md'));
  const template = readText(skillPath('references/plan-template.md'));
  const turn = {
    role: 'reviewer',
    isPlanner: true,
    agent: crew.reviewer.name,
    batch: null,
    content,
    mayDoAll: false,
  } as const;
  let setback: string | undefined;
  for (let n = 0; n < TRIES && !capReached(night); n++) {
    const prompt = fill(readTemplate('supervisor/planner.md'), {
      request,
      guide,
      template,
      setback: setbackText(setback),
    });
    const ended = await invoke(night, { root, home: root }, turn, prompt);
    orders.spentBefore = addUsage(orders.spentBefore ?? NO_USAGE, ended.usage);
    night.ending.signal.throwIfAborted();
    const changed = diffPaths(root, content, hash());
    if (changed.length > 0)
      throw refusal('The plan was not taken', [
        {
          id: 'files',
          message: `${listSome(changed)} changed while an agent that may only read wrote it`,
          fix: 'git status',
        },
      ]);
    const wrong = whatWentWrong(night, ended);
    if (wrong) throw outsideFailure(`No plan was written: ${crew.reviewer.name} ${wrong}.`, `See ${ended.log}`);
    const text = planIn(ended.message);
    const faults = text
      ? await findFaults(root, text, defaultBranch)
      : ['The answer held no plan that begins with "# ".'];
    if (text && faults.length === 0) return text;
    setback = faults.join('\n');
    night.view.say(`The plan will not do. ${setback}`, 'yellow');
  }
  throw outsideFailure(
    `No usable plan was written. ${capReached(night) ?? setback}`,
    'Say more, or begin one: elves plan new NAME',
  );
}

function freePath({ root, project }: SettingsBefore, name: string): string {
  const stem = slug(name).slice(0, 40).replace(/-$/, '') || 'goal';
  for (let n = 1; ; n++) {
    const base = `${stem}${n > 1 ? `-${n}` : ''}.md`;
    const file = path.join(root, project === '.' ? documentPath(root, base) : `${project}/docs/plans/${base}`);
    if (!fs.existsSync(file)) return file;
  }
}

export async function draftPlan(
  home: string,
  request: Request,
  flags: Partial<Orders>,
  output: Output & { isUnattended: boolean; start: { noPush?: boolean } },
): Promise<Drafted> {
  const key = sha256(JSON.stringify(request));
  const known = readState<Record<string, Drafted>>(statePath(home, DRAFTED)) ?? {};
  const earlier = known[key];
  if (earlier && fs.existsSync(earlier.file)) return earlier;
  if (inspectSession(home)) throw badInput('A run is here already.', 'Carry that one on first: elves run');
  const before = await prepareSettings(home);
  const orders = ordersOf(before.settings.supervisor, flags);
  const { worker } = chooseCrew(orders);
  const night = openNight(home, orders, { worker, reviewer: worker }, { ...output, isQuiet: true });
  try {
    const { name, words } = await readRequest(night, before, request);
    await supplyHooks([worker], home);
    night.view.say(`Writing the plan · ${worker.name}`, 'cyan');
    const base = before.settings.default_branch ?? findDefaultBranch(home, pushRemote(home));
    const text = await untilInterrupted(night, askForPlan(night, words, base));
    const drafted = { file: freePath(before, name), usage: orders.spentBefore ?? NO_USAGE };
    writeJson(writableStatePath(home, DRAFTED), { ...known, [key]: drafted });
    writeFile(drafted.file, text);
    return drafted;
  } catch (error) {
    if (output.isUnattended)
      await announceFailure(outletsOf(home, before.settings, output.start), 'without a plan', error);
    throw error;
  } finally {
    night.view.close();
  }
}
