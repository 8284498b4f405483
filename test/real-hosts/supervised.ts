// `elves run` on a real host, with a scripted model that follows the skill.
import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { cleanReview, contract, planOf, sample } from '../helpers/night';
import { elves, repository, write } from '../helpers/repo';
import { sessionIn } from '../supervisor/helpers';
import { scriptedHost } from './harness';
import { inTurn } from './model';

export const isReviewer = ({ text }) => text.includes('You may only read');
const stepIn = (text) => [...text.matchAll(/Step: ([\w-]+) · Batch (\d+)/g)].at(-1);

/** Does what the latest answer of Elves says. */
export function obey(request, work = (batch) => `echo ${batch} > batch-${batch}.md`) {
  if (isReviewer(request)) {
    const ids = [...request.text.matchAll(/\\n- ([A-Z]\d+): /g)].map(([, id]) => ({ id }));
    return { say: `No objection.\n\`\`\`json\n${JSON.stringify(cleanReview(ids))}\n\`\`\`` };
  }
  if (request.result.includes('Next: end your turn')) return { say: 'The work is done.' };
  const [, step, batch] = stepIn(request.result) ?? [];
  const submit = 'elves batch submit "Add the file"';
  const commands = {
    contract: `elves batch contract --file - <<'JSON'\n${JSON.stringify(contract)}\nJSON`,
    implement: `${work(batch)} && ${submit}`,
    gates: submit,
    commit: submit,
  };
  return { shell: commands[step] ?? 'elves next' };
}

/** `first` and `asReviewer` are what the model answers before it begins to obey. */
export async function supervised(host, options = {}) {
  const { batches = ['Double'], gate = 'true', first = [], asReviewer = [], flags = [], isLocal = true } = options;
  const config = { gates: { test: gate }, supervisor: { backoff_seconds: 1, ...options.settings } };
  const files = { ...sample, 'plan.md': planOf(...batches), 'elves.config.json': config, ...options.files };
  const dir = options.dir ?? repository(files, { remote: true });
  const script = (request) => {
    const reply = (isReviewer(request) ? asReviewer : first).shift();
    return inTurn(reply ?? (() => obey(request, options.work)))(request);
  };
  const agent = await scriptedHost(host, script);
  const reviewer = options.reviewHost && (await scriptedHost(options.reviewHost, script));
  write(agent.vars.HOME, options.inHome ?? {});
  const PATH = [options.bin, agent.vars.PATH].filter(Boolean).join(':');
  const run = elves(dir, ['run', 'plan.md', ...(isLocal ? ['--local'] : []), '--host', host.name, ...flags], {
    vars: { ...reviewer?.vars, ...agent.vars, ...options.vars, PATH, CLAUDE_CODE_MAX_RETRIES: '0' },
  });
  onTestFinished(() => void run.child.kill());
  const result = await run;
  const hasRun = ['.elves-session.json', '.elves/runs'].some((name) => fs.existsSync(path.join(dir, name)));
  const session = hasRun ? sessionIn(dir) : undefined;
  return { ...result, dir, session, home: agent.vars.HOME, requests: agent.requests, reviews: reviewer?.requests };
}
