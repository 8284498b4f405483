// An answer comes in flags, or as words after the ids: `ID… fixed "REASON"`.
import { badInput } from '../../../system/errors';
import { type Answer, DISPOSITIONS } from './ledger';

type Disposition = Answer['disposition'];

const USAGE = `elves pr resolve ID… --as ${DISPOSITIONS.join('|')} --why "REASON"`;

const isDisposition = (word: string): word is Disposition => DISPOSITIONS.some((known) => known === word);

function onlyOne<T>(given: (T | undefined)[], what: string): T {
  const [value, other] = new Set(given.filter((one) => one !== undefined));
  if (value === undefined) throw badInput(`The ${what} is missing.`, USAGE);
  if (other !== undefined) throw badInput(`There is more than one ${what}. Put text with spaces in quotes.`, USAGE);
  return value;
}

export function readAnswer(
  words: string[],
  dispositions: (Disposition | undefined)[],
  reasons: (string | undefined)[],
): Answer & { ids: string[] } {
  const at = words.findIndex(isDisposition);
  const [ids, after] = at < 0 ? [words, []] : [words.slice(0, at), words.slice(at + 1)];
  if (ids.length === 0) throw badInput('The ids come first.', USAGE);
  return {
    ids,
    disposition: onlyOne([...dispositions, words.find(isDisposition)], 'answer'),
    reason: onlyOne([...reasons, ...after], 'reason'),
  };
}
