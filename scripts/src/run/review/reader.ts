import { turnReader } from '../steps/role';

/** Who gave a review when nobody is named. */
export const THE_AUTHOR = 'the agent';

const AUTHOR_NAMES = /^(?:the |main |this )*(?:agent|author|worker|implementer|me|myself|self\b.*|)$/i;

/** Who gives a review or verdicts on this content. Outside `elves run`, that is the agent's word, given with `--by`. */
export const identifyReader = (content: string, claimed: string): { by: string; independent: boolean } =>
  turnReader(content) ?? { by: claimed.trim() || THE_AUTHOR, independent: !AUTHOR_NAMES.test(claimed.trim()) };
