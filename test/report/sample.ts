// Sessions made in memory, for the rules and the renderers.
import { buildReport } from '../../scripts/src/run/report/build';
import { completeSession } from '../../scripts/src/run/session/session-file';
import { commitAll, git, repository } from '../helpers/repo';

const START = Date.parse('2026-03-04T22:30:00Z');
export const time = (minutes) => START + minutes * 60_000;
export const at = (minutes) => new Date(time(minutes)).toISOString();

const root = repository();
git(root, 'switch', '-qc', 'feat/payments');
const commit = commitAll(root);

export const gate = (more = {}) => ({
  ...{ name: 'test', kind: 'test', command: 'npm test', status: 'passed', seconds: 42 },
  totals: { total: 128, passed: 128, failed: 0, skipped: 0 },
  ...more,
});
export const lint = gate({ name: 'lint', kind: 'lint', command: 'npm run lint', seconds: 6, totals: undefined });
export const ready = (gates, more = {}) => ({
  ...{ at: at(400), kind: 'ready', summary: 'The full gates ran on the tip', batches_complete: 1, content: 'c', gates },
  ...more,
});
export const waiver = (more = {}) => ({
  ...{ at: at(9), batch: 1, kind: 'gate', covers: [{ id: 'e2e', text: 'e2e' }], grounds: 'red-at-start' },
  why: 'The checkout test needs a sandbox key that this machine lacks',
  ...more,
});

export const challenge = (more = {}) => ({
  ...{ at: at(50), content: 'c', evidence: 'tested', old_tests: 'pass', new_tests: 'fail', runs: 6 },
  faults: { noticed: 4, unnoticed: 0, untried: 0 },
  ...more,
});
export const gap = (more = {}) => ({
  ...{ id: 'g1', kind: 'unnoticed-fault', file: 'src/receipt.ts', line: 18, code: 'if (!order.email) return;' },
  message: 'With this condition negated, every test passed',
  ...more,
});
export const reviewOf = (minute, more = {}) => ({
  ...{ at: at(minute), by: 'a subagent', independent: true, content: 'c', docs_current: true },
  ...more,
});

export const pending = (id, more = {}) => ({ id, label: String(id), name: `Part ${id}`, status: 'pending', ...more });

export function proved(id, more = {}, from = (id - 1) * 70, length = 60) {
  const phases = { contract: 0, implement: 0.08, validate: 0.6, review: 0.75, judge: 0.92, ended: 1 };
  const criterion = { id: 'C1', text: 'A repeated request charges the card once' };
  const finding = { severity: 'note', summary: 'The retry delay could be a setting', file: 'src/charge.ts', line: 41 };
  return pending(id, {
    ...{ status: 'complete', started_at: at(from), completed_at: at(from + length), attempts: 1, commit },
    rollback_tag: `elves/pre-batch-${id}`,
    start: { commit, content: 'c' },
    scope: { tasks: ['Add the endpoint'], files: ['charge.ts', 'docs/'], estimate_minutes: 45, source: 'plan.md:8-20' },
    phases: Object.entries(phases).map(([name, share]) => ({ name, at: at(from + share * length) })),
    contract: {
      behaviors: ['POST /charges creates a charge and returns its id'],
      build_on: ['the router in src/server.ts'],
      criteria: [{ ...criterion, from: 'plan' }],
      try_it: ['Post the same charge twice'],
    },
    reviews: [
      {
        ...{ at: at(from), by: 'a subagent', independent: true, content: 'c', docs_current: true, findings: [finding] },
        criteria: [{ ...criterion, met: true, evidence: 'test/charge.test.ts:18 sends it twice' }],
      },
    ],
    challenge: challenge(),
    spend: { cost_usd: 2.4, input_tokens: 410_000, output_tokens: 21_000, invocations: 3 },
    proof: { content: 'c', gates: [lint, gate()], files: ['src/charge.ts', 'test/charge.test.ts'] },
    ...more,
  });
}

/** A run that ended with every batch proved, unless `more` says otherwise. */
export const night = (more = {}) =>
  completeSession({
    ...{ format: 2, session_id: '20260304-a1b2c3', state: 'finished', title: 'Payments', run_mode: 'finite' },
    ...{ branch: 'feat/payments', default_branch: 'main', base_commit: commit, proved: { commit, content: 'c' } },
    ...{ started_at: at(0), budget_from: at(0), deadline: at(540), ended_at: at(410) },
    ...{ plan_path: 'plan.md', plan_files: ['plan.md'], plan_hash: 'h' },
    survival_guide_path: 'docs/plans/payments-survival-guide.md',
    execution_log_path: 'docs/plans/payments-execution-log.md',
    baseline: [gate({ totals: { total: 97, passed: 97, failed: 0, skipped: 0 } })],
    batches: [proved(1), proved(2)],
    interludes: [ready([lint, gate()])],
    branch_reviews: [reviewOf(399)],
    outcome: { ready: true },
    ...more,
  });

/** A night in which one of everything happened. */
export function eventfulNight() {
  const verdict = { intention: 'i1', verdict: 'WARN', reason: 'Refunds are rounded twice', answer: 'Both round down' };
  const scope = {
    carried: [
      { kind: 'manual', text: 'Pay with a real card' },
      { kind: 'deferred', text: 'Apple Pay' },
    ],
  };
  const comment = (id, disposition, summary, reason) => ({
    ...{ id, type: 'thread', source: 'a-review-bot', batch: 2, summary, disposition, reason },
    url: `https://example.invalid/pull/7#${id}`,
  });
  const note = (kind, text, batch) => ({ at: at(80), kind, text, batch });
  return night({
    ...{ pr_number: 7, pr_url: 'https://example.invalid/pull/7' },
    branch_reviews: [
      reviewOf(300, {
        content: 'earlier',
        findings: [
          {
            ...{
              severity: 'warning',
              summary: 'Refunds and charges each format money',
              file: 'src/refund.ts',
              line: 9,
            },
            answer: { at: at(301), state: 'deferred', text: 'The plan keeps the two apart' },
          },
        ],
      }),
    ],
    constitution: { path: 'CONSTITUTION.md', intentions: [{ id: 'i1', text: 'Money is never lost to rounding' }] },
    batches: [
      proved(1, { name: 'The charge endpoint' }),
      proved(2, {
        name: 'Refunds',
        depends_on: [1],
        judgements: [{ at: at(90), by: 'a judge', independent: true, content: 'c', verdicts: [verdict] }],
      }),
      proved(
        3,
        { name: 'Receipts by email', scope, challenge: challenge({ evidence: 'partly', gaps: [gap()] }) },
        215,
        95,
      ),
      proved(
        4,
        {
          name: 'Webhooks from the bank',
          status: 'blocked',
          proof: null,
          completed_at: null,
          commit: null,
          question: 'Which certificate should the tests use?',
          reason: 'The bank gives no test certificate',
          kept_refs: ['refs/elves/20260304-a1b2c3/batch-4-9f3c'],
        },
        320,
        75,
      ),
      pending(5, { name: 'Settlement', depends_on: [4], scope: { tasks: ['Match the payouts'] } }),
    ],
    interludes: [
      ready([gate()], { at: at(315), kind: 'entropy', summary: 'Merged two money helpers', files: ['src/money.ts'] }),
      ready([
        lint,
        gate(),
        gate({ name: 'e2e', kind: 'e2e', command: 'npm run e2e', status: 'waived', totals: undefined }),
      ]),
    ],
    waivers: [
      waiver({ failures: ['checkout pays by card'] }),
      waiver({
        batch: 2,
        kind: 'integrity',
        grounds: 'plan',
        quote: 'Drop the old refund route',
        why: 'The route is gone',
        covers: [
          { id: 'f1', text: 'test/refund.test.ts:12 lost the test "refunds by GET"', nature: 'removed-with-code' },
        ],
      }),
    ],
    review_comments: [
      comment('c1', 'fixed', 'The amount may be negative', 'It is now checked'),
      comment('c2', 'intentional', 'This retries without a limit', 'The queue sets the limit'),
      comment('c3', 'deferred', 'Split this file', 'It is outside the plan'),
    ],
    notes: [
      note('decision', 'Amounts are whole pence, as in the ledger', 1),
      note('deviation', 'Receipts are plain text, as there is no HTML template to build on', 3),
      note('learning', 'The tests need TZ=UTC', 1),
      note('scout', 'src/legacy.ts is unused', null),
    ],
    events: [
      {
        at: at(100),
        kind: 'denied',
        batch: 2,
        text: 'The guard denied (discard): git reset --hard',
        rule: 'discard',
        command: 'git reset --hard',
      },
      { at: at(135), kind: 'wait', text: 'The usage limit was reached', until: at(212) },
      { at: at(260), kind: 'restart', batch: 3, text: 'The agent fell silent, and was started again' },
    ],
  });
}

export const longNight = (length) =>
  night({ batches: Array.from({ length }, (_, i) => proved(i + 1, {}, (i * 400) / length, 380 / length)) });

export const reported = (session) => buildReport(root, session, time(480));

const OURS =
  /^(?:kind|evidence|(?:old|new)_tests|nature|bookkeeping|status|state|run_mode|grounds|severity|verdict|from|disposition|type|session_id|at|until|deadline|\w+_at|budget_from|\w*commit|content)$/;

/** The same session, with `text` in every field that a plan, an agent or a comment can fill. */
export const withTextEverywhere = (session, text) =>
  JSON.parse(JSON.stringify(session), function (key, value) {
    const isPhase = key === 'name' && Object.keys(this).length === 2;
    return typeof value === 'string' && !OURS.test(key) && !isPhase ? text : value;
  });

export const HOSTILE = [
  `"'></title></style></pre></details><script>document.title = 'run'</script><img src="http://127.0.0.1:9/x" onerror="x()">`,
  '# Heading | **bold** [link](javascript:x()) ![image](http://127.0.0.1:9/y) @someone fixes #12 GH-13 <!-- unclosed',
  '```',
  `\u001b[2J\u202e &lt; ${'w'.repeat(90)}`,
].join('\n');
