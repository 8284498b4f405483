import validateContract from '../../generated/validate-contract';
import { judgeCommand } from '../../guard/command';
import type { Batch, Criterion } from '../../schemas/batch';
import { badInput, refusal } from '../../system/errors';
import { redact, redactAll } from '../../system/redact';
import { validated } from '../../system/validate';
import { writeDocuments } from '../documents/sync';
import { requireCurrent } from '../session/batches';
import { withPlanCriteria } from '../session/criteria';
import { addEvent } from '../session/events';
import { enterPhase } from '../session/pacing';
import { exclusively, type Run, updateSession } from '../session/store';

const EXAMPLE =
  '{"behaviors": ["Totals include tax"], "build_on": ["src/cart.ts"], "criteria": [{"text": "10.00 at 20% is 12.00", "check": "npm test -- cart"}]}';

function requireSafeChecks({ root, session }: Run, criteria: { check?: string }[]): void {
  const checks = criteria.flatMap(({ check }) => check ?? []);
  if (checks.some((check) => redact(check) !== check)) {
    throw badInput(
      'A check seems to hold a secret, and the contract is committed.',
      'Refer to it by an environment variable.',
    );
  }
  const denied = checks.flatMap((check) => {
    const denial = judgeCommand(check, {
      root,
      cwd: root,
      branch: session.branch,
      defaultBranch: session.default_branch,
      constitution: session.constitution?.path,
    });
    return denial
      ? { id: 'guard' as const, message: `${check}: ${denial.harm}`, fix: 'give a check that only reads and tests' }
      : [];
  });
  if (denied.length > 0) throw refusal('The contract was not recorded', denied);
}

export async function recordContract(run: Run, data: unknown): Promise<Batch> {
  const input = validated(validateContract, data, 'The contract', EXAMPLE);
  requireSafeChecks(run, input.criteria);
  const { criteria, ...rest } = redactAll(input);
  const recorded = await updateSession(run, (session) => {
    const batch = requireCurrent(session, run.lane);
    const own = criteria.map((criterion, i): Criterion => ({ id: `C${i + 1}`, ...criterion, from: 'agent' }));
    const all = withPlanCriteria(batch, own);
    if (all.length === 0)
      throw badInput('The contract has no criterion, and the plan gives this batch none.', `For example: ${EXAMPLE}`);
    const isKept = (old: Criterion): boolean =>
      all.some(({ text, check }) => text === old.text && (!old.check || check === old.check));
    const dropped = (batch.contract?.criteria ?? [])
      .filter((old) => !isKept(old))
      .map(({ text, check }) => (check ? `${text} (${check})` : text));
    if (dropped.length > 0)
      addEvent(
        session,
        'contract-narrowed',
        `The agent dropped or changed its own criteria: ${dropped.join('; ')}`,
        batch.id,
      );
    batch.contract = { ...rest, criteria: all };
    enterPhase(batch, 'implement');
    return batch;
  });
  if (!run.lane) await exclusively(run, () => writeDocuments(run));
  return recorded;
}
