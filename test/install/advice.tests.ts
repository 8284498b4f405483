import { expect, test } from 'vitest';
import { fail, pass, warn } from '../../scripts/src/preflight/check';
import { describeNewAdvice, rememberAdvice } from '../../scripts/src/preflight/check-advice';
import { folder } from '../helpers/repo';

test('a warning is given once, and again when it changes; a failure always is', () => {
  const dir = folder();
  const checks = [pass('a', 'Fine'), warn('hooks', 'No hooks', 'Install'), fail('tree', 'Dirty', 'Commit')];
  expect(describeNewAdvice(dir, checks)).toContain('No hooks');
  rememberAdvice(dir, checks);
  expect(describeNewAdvice(dir, checks)).toBe('  ✗ Dirty\n    → Commit\n  ! As preflight said: 1 warning');
  expect(describeNewAdvice(dir, [warn('hooks', 'Untrusted hooks', 'Trust')])).toContain('Untrusted hooks');
});
