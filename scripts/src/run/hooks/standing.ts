// Where the run stands, for a hook: unlike a command, a hook has to say something even when the run cannot be opened.
import type { ActiveRun } from '../../guard/active-run';
import type { Session } from '../../schemas/session';
import { ownersOf } from '../session/owner';
import { inspectSession, lastGoodSession } from '../session/store';
import { isWorker } from '../steps/role';

export interface Standing {
  session?: Session;
  isDamaged: boolean;
  /** Whose run it is, seen from the host session that called the hook. */
  owner: 'this' | 'another' | 'nobody';
}

export function readStanding({ home }: ActiveRun, hostSession?: string): Standing {
  const found = inspectSession(home);
  const session = found?.kind === 'sound' ? found.session : lastGoodSession(home);
  const owners = session ? ownersOf(home, session.session_id) : [];
  const isOwner = isWorker() || (hostSession && owners.includes(hostSession));
  const owner = isOwner ? 'this' : owners.length === 0 ? 'nobody' : 'another';
  return { session, isDamaged: found !== undefined && found.kind !== 'sound', owner };
}
