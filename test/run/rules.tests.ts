import fc from 'fast-check';
import { format } from 'prettier';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { settingsChecks } from '../../scripts/src/preflight/settings';
import { renderLog } from '../../scripts/src/run/documents/log';
import { loadGates } from '../../scripts/src/run/requirements/gate-scope';
import { batchFits } from '../../scripts/src/run/session/pacing';
import { completeSession } from '../../scripts/src/run/session/session-file';
import { loadSettings, readConfigLayers } from '../../scripts/src/run/session/settings';
import { parseUntil } from '../../scripts/src/run/session/until';
import { STEP_COMMANDS } from '../../scripts/src/run/steps/machine';
import { describeStep } from '../../scripts/src/run/steps/next';
import { formatJson } from '../../scripts/src/system/json-style';
import { folder, write } from '../helpers/repo';

afterEach(() => vi.unstubAllEnvs());

const START = Date.parse('2030-01-01T22:00:00Z');
const at = (minutes) => new Date(START + minutes * 60_000).toISOString();

const sessionOf = (batches, more = {}) =>
  completeSession({
    ...{
      format: 2,
      session_id: 's',
      state: 'running',
      title: 'T',
      branch: 'b',
      default_branch: 'main',
      run_mode: 'finite',
    },
    ...{ started_at: at(0), budget_from: at(0), deadline: at(480), plan_path: 'p', plan_hash: 'h', base_commit: 'c' },
    ...{ survival_guide_path: 'g', execution_log_path: 'l', proved: { commit: 'c', content: 't' } },
    batches: batches.map((batch, i) => ({
      id: i + 1,
      label: `${i + 1}`,
      name: `Part ${i + 1}`,
      status: 'pending',
      ...batch,
    })),
    ...more,
  });
const took = (minutes, waited = 0) => ({
  status: 'complete',
  proof: { content: 't' },
  phases: [
    { name: 'implement', at: at(0) },
    { name: 'waiting', at: at(minutes) },
    { name: 'ended', at: at(minutes + waited) },
  ],
});

describe('--until', () => {
  test.each([
    ['Europe/London', '2030-01-10T22:00:00Z', '07:30', '2030-01-11T07:30:00.000Z'],
    ['Europe/London', '2030-01-10T02:00:00Z', '7.30am', '2030-01-10T07:30:00.000Z'],
    ['Europe/London', '2030-03-30T22:00:00Z', '07:30', '2030-03-31T06:30:00.000Z'],
    ['America/New_York', '2030-11-03T02:00:00Z', '07:30', '2030-11-03T12:30:00.000Z'],
    ['America/New_York', '2030-03-10T03:00:00Z', '02:30', '2030-03-10T07:30:00.000Z'],
    ['Asia/Tokyo', '2030-01-10T12:00:00Z', '12am', '2030-01-10T15:00:00.000Z'],
    ['Asia/Tokyo', '2030-01-10T12:00:00Z', '2030-01-11T07:30', '2030-01-10T22:30:00.000Z'],
    ['UTC', '2030-01-10T22:00:00Z', '1h30m', '2030-01-10T23:30:00.000Z'],
  ])('in %s at %s, %s is %s', (zone, now, text, expected) => {
    vi.stubEnv('TZ', zone);
    expect(parseUntil(text, new Date(now))).toBe(expected);
  });

  test.each(['8', '24:00', '7:61', '13pm', 'soon', '0h', '2030-02-30T07:00', '2001-01-01T07:00Z', '1e9h'])(
    '%s is refused',
    (text) => {
      expect(() => parseUntil(text, new Date(START))).toThrow(/not a time|not in the future/);
    },
  );
});

test.each([
  ['with no timings, until the reserve', [], {}, 449, true],
  ['not in the reserve', [], {}, 451, false],
  ['not if the typical batch would run into the reserve', [took(50), took(60), took(200)], {}, 395, false],
  ['whatever one slow batch took', [took(50), took(60), took(200)], {}, 385, true],
  ['whatever time was spent waiting', [took(20, 300)], {}, 400, true],
  ['not if earlier runs say that it takes longer', [], { earlier_batch_seconds: [7200] }, 340, false],
  ['with a tenth of a short budget in reserve', [], { deadline: at(60) }, 53, true],
  ['but not within that tenth', [], { deadline: at(60) }, 55, false],
  ['at any time in an open-ended run', [took(500)], { deadline: null }, 9000, true],
])('a batch may start %s', (_name, batches, more, minute, fits) => {
  expect(batchFits(sessionOf(batches, more), Date.parse(at(minute)))).toBe(fits);
});

test.each(Object.entries(STEP_COMMANDS))('the answer for the step %s is short with 200 batches', (step, command) => {
  const session = sessionOf(Array.from({ length: 200 }, () => ({ name: '"long" '.repeat(200) })));
  const details = session.batches.map(({ name }) => name);
  expect(
    JSON.stringify({ ok: true, ...describeStep(session, { step, batch: 200, command, details }) }, null, 2).length,
  ).toBeLessThanOrEqual(step === 'fix' ? 6500 : 2500);
});

test('past fifty entries the old ones move to the archive', () => {
  const [recent, archive] = renderLog(sessionOf(Array.from({ length: 52 }, () => took(1)))).split('## Archive');
  expect(recent.match(/^### /gm)).toHaveLength(50);
  expect(archive.match(/^### .*/gm)).toEqual(['### Batch 2: Part 2', '### Batch 1: Part 1']);
});

test('JSON is laid out as prettier would leave it', async () => {
  const text = fc.string({ maxLength: 45, size: 'max', unit: fc.constantFrom('a', ' ', '"', 'é', '語', '한') });
  const leaf = fc.oneof(text, fc.array(text), fc.array(fc.nat(500), { maxLength: 60, size: 'max' }), fc.boolean());
  const record = (value) => fc.dictionary(fc.constantFrom('id', 'depends_on', 'a_longer_key'), value);
  await fc.assert(
    fc.asyncProperty(record(fc.oneof(leaf, fc.array(record(leaf), { maxLength: 3 }))), async (value) => {
      expect(await format(formatJson(value), { parser: 'json' })).toBe(formatJson(value));
      expect(JSON.parse(formatJson(value))).toEqual(value);
    }),
    { seed: 7, numRuns: 150 },
  );
});

describe('settings', () => {
  const load = (files) => {
    const dir = write(folder(), files);
    return loadSettings(dir, { guide: `${dir}/guide.md`, batchSizing: { team_size: 3, sprint_weeks: 1 } });
  };
  const list =
    '## Tool Configuration\n\n- test: `npm test -- --grep "a: b"`\n- **Lint:** `eslint .` (slow)\n- build: none\n- review: custom-api\n- review-api-header: `x-key: ${REVIEW_KEY}`\n';
  const fenced =
    '## TOOL CONFIGURATION\n\n```yaml\ntest: npm test -- --grep "a: b"  # all\nlint: "eslint ."\nbuild: ""\n# e2e: later\nmethod: custom-api\nreview-api-header: x-key: ${REVIEW_KEY}\n```\n';
  const utf16 = (text) =>
    Buffer.from(
      `\ufeff${text.replaceAll('\n', '\r\n').replaceAll('- ', (dash, i) => (text[i - 1] === '\n' ? '-\u00a0' : dash))}`,
      'utf16le',
    );

  test.each([
    ['a list', list],
    ['a fenced block', fenced],
    ['UTF-16 with no-break spaces', utf16(list)],
  ])('Tool Configuration is read as %s', async (_name, guide) => {
    vi.stubEnv('REVIEW_KEY', 'k1');
    const { settings } = await load({ 'guide.md': guide });
    expect(settings.gates).toEqual({ test: 'npm test -- --grep "a: b"', lint: 'eslint .' });
    expect(settings.review).toMatchObject({ method: 'custom-api', api_header: 'x-key: k1' });
  });

  test('each layer overrides the one before', async () => {
    const config = {
      _note: 'a comment',
      batch_sizing: { team_size: 9, sprint_weeks: 9 },
      gates: { test: 'a', lint: 'b' },
    };
    const { settings, gateLayers } = await load({
      'elves.config.json': config,
      'guide.md': '## Tool Configuration\n\n- test: `c`\n\n## Batch Sizing\n\n- team-size: 2\n',
    });
    expect(settings).toMatchObject({
      batch_sizing: { team_size: 2, sprint_weeks: 1 },
      gates: { test: 'c', lint: 'b' },
      cleanup: { keep_plan: true },
    });
    expect(gateLayers.findLast(({ gates }) => gates.lint).source).toBe('elves.config.json');
  });

  test('a wrong value is named with its file', async () => {
    await expect(load({ 'elves.config.json': { cleanup: { keep_plan: 'no' } } })).rejects.toThrow(
      'elves.config.json is not valid: cleanup.keep_plan must be boolean',
    );
  });
});

test('preflight names a setting that it does not know, and a gate that cannot fail', async () => {
  const config = { gate: {}, cleanup: { keep_plans: false }, gates: { audit: 'true' }, _note: '' };
  const dir = write(folder(), {
    'elves.config.json': config,
    'package.json': { scripts: { test: 'vitest run || true' } },
  });
  const checks = settingsChecks(
    await readConfigLayers(dir),
    await loadGates({ root: dir, ...(await loadSettings(dir)) }),
  );
  expect(checks.map(({ message }) => message)).toEqual([
    'Elves does not know gate, cleanup.keep_plans, in elves.config.json',
    'As written, the gate test cannot fail',
  ]);
});
