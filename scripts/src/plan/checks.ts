// Decides which of a plan's commands are run as checks, and says why each of the others is not.
import { shorten } from '../system/strings';
import { checkIn, namesCheck, whyUnfit } from './commands';
import type { Entry } from './entries';
import { commandsAt, type Found, MAX_COMMAND, MAX_SAID } from './find-commands';
import type { Role } from './roles';
import { endsRed, leavesRed } from './traits';
import type { PlanBatch } from './types';
import { BEFOREHAND } from './vocabulary';

const EXPECTS_FAILURE =
  /\b(?:fail(?:s|ing|ure|ed)?|red|non-?zero|exits? (?:with )?(?:code |status )?[1-9]|errors?|rejects?|if|unless|optional(?:ly)?|not configured)\b|失败|失敗/i;
const EXPECTS_NOTHING = /\b(?:no|nothing|none|not|empty|zero|0|gone|removed|deleted)\b/i;
const SEARCHES = /(?:^|&& |\| )(?:grep|rg|ls) /;
const NO_FAILURE =
  /\b(?:no|0|zero|without|any|not)(?: [\w-]+){0,3} (?:fail\w*|errors?)\b|\b(?:fix|resolve|address)(?: [\w-]+){0,4} (?:fail\w*|errors?)\b|\berror[- ](?:handling|cases?|paths?)/gi;
/** Watching a new test fail is a step on the way, and leaves nothing for the person to check. */
const WATCHES_FAILURE =
  /\bexpected\W+(?:\w+ ){0,2}fail|\b(?:verify|confirm|see|watch) (?:that )?(?:it|they|them|the tests?) fails?\b/i;
const CHORE = /^(?:git (?!diff|grep)|mkdir |mv |cp |rm )/;
const CARRIED = {
  manual: 'the plan leaves it to a person',
  deferred: 'the plan puts it off',
  'nice-to-have': 'it is optional',
};
const EXPECTED_TO_FAIL = 'the plan does not expect it simply to pass';

function mayFail({ command, said }: Found): boolean {
  const words = said.slice(0, 2 * MAX_SAID).replace(NO_FAILURE, '');
  return (
    EXPECTS_FAILURE.test(words) ||
    BEFOREHAND.test(`${words} ${/echo .*/.exec(command)?.[0]}`) ||
    (SEARCHES.test(command) && EXPECTS_NOTHING.test(words))
  );
}

function whyNotRun(found: Found, isRedPhase: boolean): string | undefined {
  if (found.command.length > MAX_COMMAND) return 'it is too long';
  const why = found.why ?? whyUnfit(found.command, found.isNamed === true);
  return why ?? (isRedPhase || mayFail(found) ? EXPECTED_TO_FAIL : undefined);
}

/** `title` is the batch's. Outside the batches there is none, and no agent whose steps a command could be. */
export function checksOf(
  entries: Entry[],
  roles: Role[],
  title?: string,
): Pick<PlanBatch, 'checks' | 'not_run'> & { sources: Entry[] } {
  const sources: Entry[] = [];
  const isRed = title !== undefined && leavesRed(entries, roles, title);
  const checks = new Set<string>();
  const unfit = new Map<string, PlanBatch['not_run'][number]>();
  for (const [i, role] of roles.entries()) {
    // A carried line goes to the person with its commands in it, but a fence has no line of its own.
    if (role.carried && entries[i]?.type !== 'code') continue;
    for (const found of commandsAt(entries, i, role)) {
      if (title !== undefined && CHORE.test(found.command)) continue;
      sources.push(entries[i] as Entry);
      const command = checkIn(found.command);
      const why = role.carried ? CARRIED[role.carried] : whyNotRun({ ...found, command }, endsRed(title ?? ''));
      const isRedStep =
        why === EXPECTED_TO_FAIL && (isRed || (namesCheck(command) && WATCHES_FAILURE.test(found.said)));
      const isWork = title !== undefined && !role.carried && (role.part === 'work' || isRedStep);
      if (!why) checks.add(command);
      else if (unfit.get(command)?.step ?? !unfit.has(command))
        unfit.set(command, { command: shorten(found.command, MAX_COMMAND), why, ...(isWork && { step: true }) });
    }
  }
  return {
    sources,
    checks: [...checks],
    not_run: [...unfit].flatMap(([command, one]) => (checks.has(command) ? [] : one)),
  };
}
