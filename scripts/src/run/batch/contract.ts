import validateContract from '../../generated/validate-contract';
import { judgeCommand } from '../../guard/command';
import type { Batch, Criterion } from '../../schemas/batch';
import type { ContractInput } from '../../schemas/contract';
import { badInput, refusal } from '../../system/errors';
import { redact, redactAll } from '../../system/redact';
import { validated } from '../../system/validate';
import { writeDocuments } from '../documents/sync';
import { requireCurrent } from '../session/batches';
import { asWritten, criteriaToShare, withPlanCriteria } from '../session/criteria';
import { addEvent } from '../session/events';
import { enterPhase } from '../session/pacing';
import { exclusively, type Run, updateSession } from '../session/store';
import { companionsOf } from '../session/together';

const EXAMPLE =
  '{"behaviors": ["Totals include tax"], "build_on": ["src/cart.ts"], "criteria": [{"text": "10.00 at 20% is 12.00", "check": "npm test -- cart"}]}';

export function requireSafeChecks({ root, session }: Run, criteria: { check?: string }[]): void {
  const checks = criteria.flatMap(({ check }) => check ?? []);
  if (checks.some((check) => redact(check) !== check)) {
    throw badInput(
      'A check seems to hold a secret, and the contract is pushed.',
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

/** Refuses a contract that is malformed or unsafe, before anything has changed. */
export function checkedContract(run: Run, data: unknown): ContractInput {
  const input = validated(validateContract, data, 'The contract', EXAMPLE);
  requireSafeChecks(run, input.criteria);
  return input;
}

export async function recordContract(run: Run, data: unknown): Promise<Batch> {
  const { criteria, ...rest } = redactAll(checkedContract(run, data));
  const recorded = await updateSession(run, (session) => {
    const batch = requireCurrent(session, run.lane);
    const own = criteria.map((criterion, i): Criterion => ({ id: `C${i + 1}`, ...criterion, from: 'agent' }));
    const all = withPlanCriteria(batch, [...companionsOf(session, batch).flatMap(criteriaToShare), ...own]);
    if (all.length === 0)
      throw badInput('The contract has no criterion, and the plan gives this batch none.', `For example: ${EXAMPLE}`);
    const isKept = (old: Criterion): boolean =>
      all.map(asWritten).some(({ text, check }) => text === old.text && (!old.check || check === old.check));
    const dropped = (batch.contract?.criteria ?? [])
      .map(asWritten)
      .filter((old) => old.from === 'agent' && !isKept(old))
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
