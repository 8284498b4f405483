// A small real project, and the moves of an agent that works on it.
import { elves, ok, read, repository, write } from './repo';

export const planOf = (...names) =>
  `# Plan: Numbers\n\n${names.map((name, i) => `## Batch ${i + 1}: ${name}\n\n- [ ] Add ${name.toLowerCase()}\n`).join('\n')}`;

/** Its one gate is the cheapest real process there is: it fails while a file named `broken` exists. */
export const sample = {
  'elves.config.json': { gates: { test: 'test ! -e broken' } },
  'src/sum.js': 'export const sum = (a, b) => a + b;\n',
  'plan.md': planOf('Double', 'Halve'),
};

export const contract = { behaviors: ['It works'], build_on: [], criteria: [{ text: 'It gives the right number' }] };

export const session = (dir) => JSON.parse(read(dir, '.elves-session.json'));
export const next = (dir, options?) => ok(dir, ['next'], options);

/** The ids of what a command that has to refuse says is missing. */
export async function refused(dir, args, options?) {
  const { code, json, text } = await elves(dir, [...args, '--json'], options);
  if (code !== 1) throw new Error(`elves ${args.join(' ')} ended with ${code}, not 1:\n${text}`);
  return json.missing.map(({ id }) => id);
}

export async function startedRun(files = {}, { flags = [], remote = false, vars = {} } = {}) {
  const dir = repository({ ...sample, ...files }, { remote });
  await ok(dir, ['start', 'plan.md', '--local', '--branch', 'feat/night', ...flags], { vars });
  return dir;
}

export async function openBatch(dir, options = {}, ...args) {
  const { batch } = await ok(dir, ['batch', 'start', ...args], options);
  await ok(dir, ['batch', 'contract', '--file', '-'], { ...options, input: contract });
  return batch;
}

export const cleanReview = (criteria) => ({
  findings: [],
  criteria: criteria.map(({ id }) => ({ id, met: true, evidence: 'Read the code and its test' })),
  docs_current: true,
});

export async function review(dir, changes = {}, options = {}) {
  const { criteria } = await ok(dir, ['review', 'brief'], options);
  return ok(dir, ['review', 'record', '--file', '-'], { ...options, input: { ...cleanReview(criteria), ...changes } });
}

/** Everything that the open batch needs short of `batch complete`. */
export async function proveWork(dir, files, options = {}) {
  write(dir, files);
  await ok(dir, ['gates', 'run'], options);
  await ok(dir, ['commit', `Change ${Object.keys(files)[0]}`], options);
  await review(dir, {}, options);
}

/** The next batch, from its start to its completion. */
export async function doBatch(dir, files?, options = {}) {
  const id = await openBatch(dir, options);
  await proveWork(dir, files ?? { [`src/batch-${id}.js`]: `export const n = ${id};\n` }, options);
  return ok(dir, ['batch', 'complete'], options);
}
