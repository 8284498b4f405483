// What is said of a batch that has just been completed.
import { listSome, oneLine } from '../../system/strings';
import { evidenceOf } from '../requirements/evidence';
import { titleOf } from '../session/batches';
import type { Run } from '../session/store';
import { messageByHand } from '../work/commit-message';
import { type Completed, stepsToTry } from './complete';

export function describeCompleted(
  run: Run,
  { batch, already, push, message }: Completed,
): { text: string; data: object } {
  const { id, status, commit } = batch;
  if (run.lane) {
    const text = `${titleOf(batch)} is proved in its lane, and awaits its join.`;
    return { text, data: { batch: id, status, awaits_join: true, already } };
  }
  const steps = run.session.guided ? stepsToTry(batch) : [];
  const commitMessage = run.session.no_commit ? messageByHand(run, batch, { summary: batch.name }) : undefined;
  const evidence = evidenceOf(batch);
  const text = [
    `${titleOf(batch)} ${already ? 'was complete already' : 'is complete'}${evidence ? `: ${evidence}` : ''}.`,
    batch.together.length > 0 && `Completed with it: batch ${listSome(batch.together.map(String), 12)}.`,
    batch.proof?.gates.length === 0 && 'It is unproven: the project has no gates.',
    message,
    steps.length > 0 && `To try it by hand:\n${steps.map((step, i) => `  ${i + 1}. ${oneLine(step)}`).join('\n')}`,
    commitMessage && `Git is left to the person. The message:\n\n${commitMessage}`,
  ];
  return {
    text: text.filter(Boolean).join('\n'),
    data: { batch: id, status, commit, evidence, already, push, message, try_it: steps, commit_message: commitMessage },
  };
}
