// `status --watch`: shows the run until it finishes or stops.
import { setTimeout as sleep } from 'node:timers/promises';
import { renderStatus, screenOf } from '../../report/terminal';
import { SECOND } from '../../system/clock';
import { ElvesError } from '../../system/errors';
import { readStatus, type Status } from './status';

const INTERVAL = SECOND;
/** A look can fall between two writes of the run, so one that fails is tried again. */
const TRIES = 3;
const CLEAR_SCREEN = '\x1b[H\x1b[J';

const isLive = ({ state, supervisor_lost: isLost }: Status): boolean =>
  state !== 'finished' && state !== 'stopped' && !isLost;

async function lookAgain(root: string, tries = TRIES): Promise<Status> {
  await sleep(INTERVAL);
  try {
    return readStatus(root);
  } catch (error) {
    if (tries > 1 && error instanceof ElvesError) return lookAgain(root, tries - 1);
    throw error;
  }
}

/** A terminal is redrawn; a pipe gets the status again when it changes. Returns the last one, which it has not shown. */
export async function watchStatus(root: string, out: NodeJS.WriteStream): Promise<Status> {
  const canRedraw = out.isTTY && process.env.TERM !== 'dumb';
  let shown = '';
  let status = readStatus(root);
  for (; isLive(status) && out.writable; status = await lookAgain(root)) {
    const text = renderStatus(status, Date.now(), screenOf(out));
    const news = canRedraw ? text : JSON.stringify({ ...status, last_activity: null });
    if (news !== shown) out.write(canRedraw ? `${CLEAR_SCREEN}${text}\n` : `${text}\n\n`);
    shown = news;
  }
  if (canRedraw && shown) out.write(CLEAR_SCREEN);
  return status;
}
