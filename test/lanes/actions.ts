// A stand-in for GitHub's runners. It runs a workflow's shell steps, each job in a fresh clone of a bare remote.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { data, Evaluator, Lexer, Parser } from '@actions/expressions';
import { parse } from 'yaml';
import { env, folder, git, read, write } from '../helpers/repo';

const CANCELLED = { name: 'cancelled', minArgs: 0, maxArgs: 0, call: () => new data.BooleanData(false) };
const PLACE = /\$\{\{(.*?)\}\}/g;

function evaluate(source, contexts) {
  const { tokens } = new Lexer(source.replace(PLACE, '$1')).lex();
  const tree = new Parser(tokens, Object.keys(contexts), [CANCELLED]).parse();
  const values = JSON.parse(JSON.stringify(contexts), data.reviver);
  return JSON.parse(
    JSON.stringify(new Evaluator(tree, values, new Map([['cancelled', CANCELLED]])).evaluate(), data.replacer),
  );
}

const expand = (values, contexts) =>
  Object.fromEntries(
    Object.entries(values ?? {}).map(([name, text]) => [
      name,
      String(text).replace(PLACE, (_all, source) => evaluate(source, contexts) ?? ''),
    ]),
  );

function shell(script, cwd, vars) {
  const child = spawn('bash', ['-e', '-c', script], { cwd, env: vars, stdio: ['ignore', 'pipe', 'pipe'] });
  let text = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => {
      text += chunk;
    });
  return new Promise((resolve) => child.on('close', (code) => resolve({ code, text })));
}

async function runJob({ remote, workflow, vars, log }, job, contexts) {
  const [temp, clone] = [folder(), path.join(folder(), 'app')];
  const steps = {};
  for (const step of job.steps.filter((each) => !each.if || evaluate(each.if, contexts))) {
    if (step.uses?.startsWith('actions/checkout@')) git(temp, 'clone', '-q', remote, clone);
    if (!step.run) continue;
    if (step.run.includes('npm install')) throw new Error('A test may not install a real agent');
    write(temp, { output: '' });
    const runner = { RUNNER_TEMP: temp, GITHUB_OUTPUT: path.join(temp, 'output'), GITHUB_REF_NAME: 'main' };
    const all = { ...env, ...expand(workflow.env, contexts), ...expand(step.env, contexts), ...runner, ...vars };
    const { code, text } = await shell(step.run, fs.existsSync(clone) ? clone : temp, all);
    log.push(`== ${step.name} (${code})\n${text}`);
    if (code !== 0) return { result: 'failure', outputs: {} };
    const lines = [...read(temp, 'output').matchAll(/^(\w+)=(.*)$/gm)];
    steps[step.id] = { outputs: Object.fromEntries(lines.map(([, name, value]) => [name, value])) };
  }
  return { result: 'success', outputs: expand(job.outputs, { ...contexts, steps }) };
}

/** One run of the workflow on the remote's main. `again` is the inputs with which it dispatched itself, if it did. */
export async function dispatch(remote, given, { agent, vars = {} }) {
  const workflow = parse(git(remote, 'show', 'main:.github/workflows/elves.yml'));
  const bin = write(folder(), { gh: '#!/bin/sh\n[ "$1" = workflow ] && printf "%s\\n" "$@" > "$0.called"\n' });
  fs.chmodSync(path.join(bin, 'gh'), 0o755);
  const machine = { remote, workflow, vars: { ...vars, PATH: `${bin}:${env.PATH}` }, log: [] };
  const defaults = Object.entries(workflow.on.workflow_dispatch.inputs).map(([name, input]) => [name, input.default]);
  const inputs = { ...Object.fromEntries(defaults), ...given };
  const needs = {};
  for (const [name, job] of Object.entries(workflow.jobs)) {
    const contexts = { inputs, needs, vars: { ELVES_AGENT_COMMAND: agent }, secrets: {}, github: { token: '' } };
    const needsSuccess = !job.if?.includes('cancelled()');
    const isHeld = needsSuccess && [job.needs ?? []].flat().some((other) => needs[other].result !== 'success');
    const batches = () => (job.strategy ? evaluate(job.strategy.matrix.batch, contexts) : [null]);
    const legs = isHeld || (job.if && !evaluate(job.if, contexts)) ? [] : batches();
    const ends = await Promise.all(legs.map((batch) => runJob(machine, job, { ...contexts, matrix: { batch } })));
    needs[name] = ends.find(({ result }) => result !== 'success') ?? ends[0] ?? { result: 'skipped', outputs: {} };
  }
  const called = fs.existsSync(path.join(bin, 'gh.called')) && [...read(bin, 'gh.called').matchAll(/^(\w+)=(.*)$/gm)];
  const again = called ? Object.fromEntries(called.map(([, name, value]) => [name, value])) : undefined;
  return { jobs: needs, again, log: machine.log.join('\n') };
}
