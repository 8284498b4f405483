import type { Gate } from '../../gates/types';
import { planWideCriteria } from '../session/criteria';
import type { Run } from '../session/store';
import { criterionGates } from './gate-scope';

/** The plan-wide commands as gates, less those that are gates of the project already. */
export const planCheckGates = (run: Run, gates: Gate[]): Gate[] =>
  criterionGates(run, planWideCriteria(run.session)).filter(
    ({ command }) => !gates.some((gate) => gate.command === command),
  );
