import { findActiveRun } from '../../guard/active-run';
import { HOOK_EVENTS, type HookName } from '../../hosts/hooks';
import { projectFolder, readPayload } from '../../hosts/payload';
import { messageOf } from '../../system/errors';

type RunHook = Exclude<HookName, 'pre-tool'>;

// The run's code loads only where there is a run, because these hooks fire in every session.
async function answer(name: RunHook): Promise<string | undefined> {
  const payload = readPayload();
  const active = payload && (findActiveRun(payload.cwd) ?? findActiveRun(projectFolder() ?? payload.cwd));
  if (!active || process.env.ELVES_ROLE === 'reviewer') return undefined;
  if (name === 'session-start') return (await import('./brief')).recoveryBrief(active, payload.sessionId);
  if (name === 'stop') {
    const reason = await (await import('./stop')).reasonToGoOn(active, payload);
    return reason && JSON.stringify({ decision: 'block', reason });
  }
  const additionalContext = (await import('./prompt')).promptReminder(active, payload.sessionId);
  return (
    additionalContext &&
    JSON.stringify({ hookSpecificOutput: { hookEventName: HOOK_EVENTS.prompt, additionalContext } })
  );
}

/** What to print for the host. A hook that fails says nothing, so that a fault of ours never traps a session. */
export async function answerHook(name: RunHook): Promise<string> {
  try {
    return (await answer(name)) ?? '';
  } catch (error) {
    process.stderr.write(`The Elves ${name} hook failed: ${messageOf(error)}\n`);
    return '';
  }
}
