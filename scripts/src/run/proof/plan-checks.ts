import type { Gate } from '../../gates/types';
import type { Batch } from '../../schemas/batch';
import { planWideCriteria } from '../session/criteria';
import type { Run } from '../session/store';
import { checkGates } from './gate-scope';

/** The plan-wide commands as gates, less those that are gates of the project already. */
export const planCheckGates = (run: Run, gates: Gate[]): Gate[] =>
  checkGates(run, { contract: { criteria: planWideCriteria(run.session) } } as Batch).filter(
    ({ command }) => !gates.some((gate) => gate.command === command),
  );
