// The demo's agent. It has no model: each time that it is started, it plays the next turn of the script it is given.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DemoScript, Move } from '../supervisor/demo';
import { runProgramSync } from '../system/process';
import { shellWord } from '../system/strings';

/** Of a failed test's output, only the gist is shown. */
const TEST_DETAIL = /^ {2,}[^ ✗→]/;
const TEST_GIST = /not ok|!==/;
const GAP = /^ {2}✗ \S+ \S+:\d+ {2}/;
const CRITERION = /^- ([A-Z]\d+): /gm;

const print = (text: string): void => void fs.writeSync(1, `${text}\n`);

function callElves(launcher: string, { elves: args = [], input, exit = 0 }: Move): void {
  print(`$ elves ${args.map(shellWord).join(' ')}`);
  const options = { cwd: process.cwd(), input: JSON.stringify(input ?? {}) };
  const { code, stdout, stderr } = runProgramSync(process.execPath, [launcher, ...args], options);
  // What follows the first paragraph is guidance for a real agent.
  const [answer = ''] = `${stdout}${stderr}`.trim().split(args[0] === 'next' ? '\n\n' : '\n\nStep: ');
  const lines = answer.replaceAll(process.cwd() + path.sep, '').split('\n');
  const isShown = (text: string, i: number): boolean =>
    text !== '' && (!TEST_DETAIL.test(text) || TEST_GIST.test(text) || GAP.test(lines[i - 1] ?? ''));
  for (const line of lines.filter(isShown)) print(`  ${line}`);
  if (code !== exit) process.exit(1);
}

function review(evidence: string): void {
  const criteria = [...fs.readFileSync(0, 'utf8').matchAll(CRITERION)].map(([, id]) => ({ id, met: true, evidence }));
  fs.writeFileSync('.elves/drafts/review.json', JSON.stringify({ findings: [], criteria, docs_current: true }));
  print(`“The criteria are met: see ${evidence}.”`);
}

async function playTurn(file: string): Promise<void> {
  const script: DemoScript = JSON.parse(fs.readFileSync(file, 'utf8'));
  const [moves = [], ...turns] = script.turns;
  fs.writeFileSync(file, JSON.stringify({ ...script, turns }));
  for (const move of moves) {
    if (move.say) print(`“${move.say}”`);
    for (const [name, text] of Object.entries(move.write ?? {})) fs.writeFileSync(path.resolve(name), text);
    if (move.write) print(`✎ ${Object.keys(move.write).join(', ')}`);
    if (move.elves) callElves(script.launcher, move);
    if (move.review) review(move.review);
    if (move.crash) process.kill(process.pid, 'SIGKILL');
    await sleep(script.pauseMs * (move.say || move.exit ? 3 : 1));
  }
}

playTurn(process.argv[2] ?? '');
