import path from 'node:path';
import { expect, test } from 'vitest';
import { ruleOnStop } from '../../scripts/src/run/hooks/holds';
import { doBatch, openBatch, planOf, session, startedRun } from '../helpers/night';
import { elves, exists, folder, git, ok, project, read, repository, write } from '../helpers/repo';

const vars = { CLAUDE_CODE_SESSION_ID: 'owner' };

/** Called from somewhere else, so that only the payload says where the run is. */
async function hook(name, cwd, payload = {}, more = {}) {
  const { code, out } = await elves(folder(), ['hook', name], {
    input: { cwd, session_id: 'owner', ...payload },
    vars: more,
  });
  expect(code).toBe(0);
  return out;
}

const held = async (...args) => JSON.parse((await hook('stop', ...args)) || '{}').reason;

test('with no run, or no payload, the hooks say and write nothing', async () => {
  const dir = repository();
  const answers = ['stop', 'session-start', 'prompt'].map((name) => hook(name, dir));
  expect(await Promise.all(answers)).toEqual(['', '', '']);
  expect(await elves(dir, ['hook', 'stop'], { input: '{' })).toMatchObject({ code: 0, text: '' });
  expect(exists(dir, '.elves')).toBe(false);
});

test('stop holds only the owner, and lets go for background work, a recorded stop and a damaged session', async () => {
  const dir = await startedRun();
  expect(await held(dir, { session_id: '' })).toBeUndefined();
  await ok(dir, ['batch', 'start'], { vars });
  expect(await held(path.join(dir, 'src'))).toMatch(/Step: contract.*Next: elves batch contract/s);
  expect(await held(dir, { session_id: 'visitor' })).toBeUndefined();
  expect(await held(dir, { background_tasks: [{ status: 'running' }] })).toBeUndefined();
  const sound = read(dir, '.elves-session.json');
  expect(await held(write(dir, { '.elves-session.json': '{' }))).toBeUndefined();
  expect(await hook('session-start', dir)).toContain('elves session repair');
  await ok(write(dir, { '.elves-session.json': sound }), ['stop', '--why', 'Asked to']);
  expect(await held(dir)).toBeUndefined();
});

test('an agent that stops on another branch is sent back', async () => {
  const dir = await startedRun({}, { vars });
  git(dir, 'checkout', '-qf', 'main');
  expect(await held(dir)).toContain('git switch feat/night');
});

test('after five holds with no progress it lets go, and records and notifies once; a change starts the count again', async () => {
  const dir = await startedRun({}, { vars });
  const outbox = folder();
  const notify = { ELVES_NOTIFY_CMD: `echo "$TITLE" >> ${outbox}/sent` };
  await openBatch(dir);
  const answers = [];
  for (let i = 0; i < 7; i++) {
    if (i === 3) await ok(dir, ['note', 'progress', 'Still thinking']);
    answers.push(Boolean(await held(dir, {}, notify)));
  }
  expect(answers).toEqual([true, true, true, true, true, false, false]);
  expect(read(outbox, 'sent')).toMatch(/^Elves stalled: .*\n$/);
  expect(session(dir).events.filter(({ kind }) => kind === 'stalled')).toHaveLength(1);
  expect(await held(write(dir, { 'src/new.js': '' }))).toBeDefined();
});

test('going back and forth between two states is no progress', () => {
  let holds = { seen: [], count: 0 };
  const rulings = [...'abababab'].map((state) => {
    const next = ruleOnStop(state, holds);
    holds = next.holds;
    return next.ruling;
  });
  expect(rulings.slice(-3)).toEqual(['hold', 'give-up', 'let-go']);
});

test('the brief stands alone, and stays within 6,000 characters however long the guide is', async () => {
  const dir = await startedRun({ 'plan.md': `${planOf('Double')}\n## Non-Negotiables\n\n- Keep the API\n` }, { vars });
  const guide = session(dir).survival_guide_path;
  const parts = [
    'Numbers',
    'finite, unattended',
    'merge',
    'Keep the API',
    'Next: elves batch start',
    path.join(project, 'SKILL.md'),
    guide,
  ];
  const brief = await hook('session-start', dir, { source: 'compact' });
  expect(parts.filter((part) => !brief.includes(part))).toEqual([]);
  expect(brief).toMatch(/## Hard rules\n\S/);
  write(dir, { [guide]: read(dir, guide).replace('- Keep the API\n', `$&${'- And another rule\n'.repeat(2000)}`) });
  const long = await hook('session-start', dir, { session_id: 'visitor' });
  expect([...parts, 'The rest is in', 'elves resume'].filter((part) => !long.includes(part))).toEqual([]);
  expect(long.length).toBeLessThanOrEqual(6000);
});

test('a message during the run brings a reminder to go on, except to a visitor or a reviewer', async () => {
  const dir = await startedRun({}, { vars });
  expect(JSON.parse(await hook('prompt', dir)).hookSpecificOutput).toEqual({
    hookEventName: 'UserPromptSubmit',
    additionalContext: expect.stringContaining('go on with `elves next`'),
  });
  expect(await hook('prompt', dir, { session_id: 'visitor' })).toBe('');
  expect(await hook('prompt', dir, {}, { ELVES_ROLE: 'reviewer' })).toBe('');
});

test('a guided pause lets the agent stop', async () => {
  const dir = await startedRun({}, { vars, flags: ['--guided'] });
  await doBatch(dir);
  expect(await held(dir)).toBeUndefined();
  expect(await hook('prompt', dir)).toContain('paused');
});
