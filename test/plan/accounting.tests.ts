// Whatever shape a plan has, each of its tasks, boxes and commands ends in a batch, with the person, or in a warning.
import { expect, test } from 'vitest';
import { describePlan } from '../../scripts/src/plan/describe';
import { fence, planOf } from './helpers';

const SEEDS = 250;

/** Park and Miller's generator: the same plans on every run. */
function randomFrom(seed) {
  let state = seed * 7919;
  return (below) => {
    state = (state * 48271) % 2147483647;
    return state % below;
  };
}

/** A plan in which every task, box and command carries a word of its own, such as "w17x". */
function generate(seed) {
  const random = randomFrom(seed);
  const pick = (list) => list[random(list.length)];
  const some = (most, make) => Array.from({ length: 1 + random(most) }, make).join('\n');
  let [words, tasks] = [0, 0];
  const word = () => `w${++words}x`;
  const box = () =>
    pick([
      () => `- [ ] Add ${word()}`,
      () => `- [ ] Add ${word()}\n  - [ ] Cover ${word()}`,
      () => `- [ ] Add ${word()} (${pick(['deferred, because it is slow', 'nice to have', 'optional'])})`,
      () => `- [ ] ${pick(['Manual: look at', 'Manually verify', 'Deploy to production with'])} ${word()}`,
      () => `* [ ] Run \`npm test -- ${word()}\``,
      () => `- [ ]* Test ${word()}`,
    ])();
  const command = () =>
    `${pick(['npm test --', 'pytest -k', 'npm run dev --', 'curl localhost/', 'grep -r', 'frob --', 'npm install && make test'])} ${word()}`;
  const commands = () => fence('bash', pick([() => some(3, command), () => `export A=1\n${command()}`])());
  const part = (hashes) =>
    pick([
      () => some(3, box),
      () => some(3, box),
      () => `${hashes} Task ${++tasks}: Build ${word()}\n\n${random(2) ? some(2, box) : 'Do it well.'}`,
      () =>
        `**${pick(['Acceptance criteria', 'Manual verification', 'Deferred', 'Files', 'Notes'])}:**\n\n${some(2, box)}`,
      () => `**${pick(['Checkpoint', 'Independent Test', 'Goal'])}**: It is ready`,
      () => `**Verify:** \`${command()}\``,
      () => `**Verification:**\n\n${commands()}`,
    ])();
  const aside = () =>
    `## ${pick(['Notes', 'Help', 'Risks', 'Success criteria', 'Validation', 'Future work', 'Manual testing', 'Rollout', 'Out of scope'])}\n\n` +
    pick([() => some(3, box), commands, () => `### Task ${++tasks}: Build ${word()}`])();
  const [unit, hashes] = [pick(['Phase', 'Batch', 'Milestone']), pick(['##', '###'])];
  const batches = Array.from({ length: 2 + random(3) }, (_, i) => [
    `${hashes} ${unit} ${i + 1}: Part`,
    ...Array.from({ length: 1 + random(4) }, () => part(`${hashes}#`)),
    ...(random(3) === 0 ? [aside()] : []),
  ]);
  return ['# Plan', ...(random(2) ? [aside()] : []), ...batches.flat(), aside()].join('\n\n');
}

/** The words that nothing holds. A batch's checklist does not count, since a box may be ticked and never asked for. */
function lostWords(text, plan) {
  const held = (one) => [one.tasks, one.criteria, one.checks, one.not_run, one.carried];
  const said = JSON.stringify([
    plan.batches.map((batch) => [batch.title, held(batch)]),
    held(plan),
    plan.risks,
    plan.out_of_scope,
  ]);
  const lines = text.split('\n');
  const warned = plan.notices
    .flatMap((notice) => notice.lines ?? [])
    .flatMap(({ line }) =>
      lines.slice(line - 1, lines[line - 1].startsWith('```') ? lines.indexOf('```', line) : line),
    );
  return text.match(/w\d+x/g).filter((word) => !`${said}${warned}`.includes(word));
}

test('no task, box or command of a generated plan is lost unsaid, and every check is shown', async () => {
  let warnings = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const text = generate(seed);
    const plan = await planOf(text);
    expect(lostWords(text, plan), `seed ${seed}:\n${text}`).toEqual([]);
    const shown = describePlan(plan, { score: 10, losses: [] });
    const checks = [...plan.batches.filter(({ status }) => status !== 'complete'), plan].flatMap((one) => one.checks);
    expect(checks.filter((check) => !shown.includes(check))).toEqual([]);
    warnings += Number(plan.notices.some(({ kind }) => kind === 'left-out'));
  }
  // A warning on every plan would satisfy the rule and help nobody.
  expect(warnings).toBeGreaterThan(0);
  expect(warnings).toBeLessThan(SEEDS * 0.75);
});

const TWO = '## Phase 1: A\n### Task 1: a\n## Phase 2: B\n### Task 2: b\n';

test.each([
  [
    `${TWO}## Extras\n- [ ] One\n- [ ] Two\n- [x] Done`,
    'Left out of every batch: 2 open boxes, under "Extras" (lines 6, 7).',
  ],
  [`${TWO}## Help\n### Task 3: c`, 'Left out of every batch: "Task 3: c" (line 6).'],
  [`${TWO}${fence('', '### Task 3: c')}`, 'Left out of every batch: 1 numbered heading inside a code fence (line 6).'],
  [`${TWO}## Notes\n- [P] marks tasks that can run in parallel\n## Success criteria\n- [ ] It is fast`, undefined],
])('what is left out of plan %# is named with its lines', async (text, warning) => {
  expect((await planOf(text)).warnings[0]).toBe(warning);
});

test('a task that a stray heading cuts off stays in its batch', async () => {
  const { batches } = await planOf(
    '## Phase 1: A\n### Task 1: a\n## Help\nAsk.\n### Task 2: b\n## Phase 2: B\n### Task 3: c',
  );
  expect(batches.map(({ tasks }) => tasks)).toEqual([['Task 1: a', 'Task 2: b'], ['Task 3: c']]);
});

test('the plain output gives positions with the plan’s names, and long checks whole', async () => {
  const long = `npm test -- ${'a'.repeat(300)}`;
  const plan = await planOf(
    `## Phase 0: A\nVerify: \`${long}\`\n## Phase 1: B\n## Validation\n${fence('sh', 'make lint\nnpm start')}`,
  );
  const shown = describePlan(plan, { score: 10, losses: [] });
  expect(shown).toContain(`Checks that must pass:\n  1 (Phase 0): ${long}\n  Whole plan: make lint\n`);
  expect(shown).toContain('Whole plan: npm start (it serves or watches)');
  expect(shown).toMatch(/^2 \(Phase 1\) +B +pending +1 /m);
});
