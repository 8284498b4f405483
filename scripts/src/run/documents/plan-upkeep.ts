// The documents round a plan that follow the run: its PRD, and its batches' prompt files.
import path from 'node:path';
import { archivePromptFile, isWaiting } from '../../plan/prompt-files';
import { type Run, updateSession } from '../session/store';
import { attempt } from './records';

/** Returns the files to commit. */
export async function markPrdPhase(run: Run, status: 'in_progress' | 'complete'): Promise<string[]> {
  const { home, session } = run;
  const changed = await attempt(run, 'prd', async () => {
    const [{ readPlan }, { setPrdStatus }] = await Promise.all([import('../../plan/read'), import('../../plan/prd')]);
    const plan = await readPlan(path.join(home, session.plan_path), { headings: session.plan_headings });
    return setPrdStatus(home, plan, status);
  });
  return changed ?? [];
}

/** Archives the prompt file of each proved batch, and returns the files to commit. */
export async function archivePrompts(run: Run): Promise<string[]> {
  const { home, session } = run;
  if (run.lane || !session.batches.some(({ scope }) => scope.prompt_file)) return [];
  return updateSession(run, ({ batches }) =>
    batches.flatMap(({ scope: { prompt_file: file } }) => {
      const sharers = batches.filter(({ scope }) => scope.prompt_file === file);
      if (!file || !sharers.every(({ proof }) => proof) || !isWaiting(home, file)) return [];
      const archived = archivePromptFile(home, file);
      for (const { scope } of sharers) scope.prompt_file = archived;
      return [file, archived];
    }),
  );
}
