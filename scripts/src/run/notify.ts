import { type Delivery, sendNotification } from '../notify/send';
import type { Run } from './store';

/** Tells the person about the run. It never fails. */
export const notifyPerson = ({ root, settings, session }: Run, title: string, body: string): Promise<Delivery> =>
  sendNotification({ title, body, url: session.pr_url ?? undefined }, { root, settings });
