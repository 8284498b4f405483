// Finds the verification commands in a batch.
import { isRecord } from '../system/data';
import { looksLikeCommand, whyUnfit } from './commands';
import { codeSpans, type Entry } from './entries';
import type { Role } from './roles';
import type { PlanBatch } from './types';
import { BEFOREHAND } from './vocabulary';

interface Found {
  command: string;
  /** What the plan says about its outcome. */
  said: string;
  /** It is the whole of a field, item or fence under a word such as "Verify", so it is surely meant as the check. */
  isNamed?: boolean;
}

const MAX_COMMAND = 1000;
const MAX_SAID = 2000;
const SHELL = /^(?:|bash|sh|shell|zsh|console|shell-session)$/i;
const RUNS =
  /^(?:step \d+: )?(?:run|re-run|verify|validate|confirm|ensure|check)\b|\b(?:pass(?:es)?|succeeds?|green)\b/i;
const EXPECTATION = /^(?:expect|should|output)/i;
const EXPECTS_FAILURE =
  /\b(?:fail(?:s|ing|ure|ed)?|red|non-?zero|exits? (?:with )?(?:code |status )?[1-9]|errors?|rejects?|if|unless|optional(?:ly)?)\b|失败|失敗/i;
const EXPECTS_NOTHING = /\b(?:no|nothing|none|not|empty|zero|0|gone|removed|deleted)\b/i;
const SEARCHES = /(?:^|&& |\| )(?:grep|rg|ls) /;
const ENDS_RED = /\bRED\b(?!.*GREEN)|\b(?:[Ww]rite|[Aa]dd) (?:\w+ )?[Ff]ailing [Tt]ests?(?! and|, then)/;
const INVITES = /^(?:run\b|(?:verify|validate|check) (?:it |this )?(?:with|by|using)\b)/i;
const ASKS = /^(?:step \d+: )?(?:run|verify|validate)\b/i;
const TASK_ID = /^(?:\[?\w{0,2}[\d.]+\]? )?(?:\[\w+\] )*/;
const COMMAND_FIELD = /^(?:verif|valid|command|checks?$|proof)/i;
const SENTENCE = / (?:and|passes|should|to|with|then|is|are|sure|in|for)\b|\w[.,)]$/;
/** With no backticks to mark it, a command may be followed only by options and paths: "npm test green" is prose. */
const BARE_COMMAND =
  /^(?:(?:npm|pnpm|yarn|bun)(?: run)? [\w:-]+|(?:make|just|cargo|go|deno) [\w-]+|\S+)(?: [\w@]*[-./=]\S*)*$/;
const BARE_STATUS = /^(?:true|false|exit \d+)$/;
const PROGRAM_WITH_WORDS = /^[a-z][\w-]* +[\w-]|^(?:true|false)$/;
/** "Run `npm test` in `web/`" would fail at the root. */
const ELSEWHERE = /\b(?:in|from|inside|under) (?:the )?(?:`[\w/-]+`|[\w-]+\/(?:\s|$)|[\w-]+ (?:directory|folder))/;
/** Plainly no check, so not worth a line in the list of those left out. */
const CHORE = /^(?:git (?!diff)|gh |echo |mkdir |mv |cp |rm )/;
const NO_FAILURE =
  /\b(?:no|0|zero|without|any|not)(?: [\w-]+){0,3} (?:fail\w*|errors?)\b|\berror[- ](?:handling|cases?|paths?)/gi;

/** The JSON object that a fence or a "Metadata" field holds. */
export function metadataOf(entry: Entry): Record<string, unknown> | undefined {
  const json = entry.type === 'code' ? entry.text.trim() : entry.value.replace(/^`|`$/g, '');
  if (!json.startsWith('{')) return undefined;
  try {
    const data: unknown = JSON.parse(json);
    return isRecord(data) ? { ...data, ...(isRecord(data.metadata) ? data.metadata : {}) } : undefined;
  } catch {
    return undefined;
  }
}

/** A fence's commands, each with the `cd` before it, since each check starts at the root. */
function scriptCommands(script: string, said: string): Found[] {
  const lines = script.replace(/\\\n\s*/g, ' ').split('\n');
  const prompted = lines.some((line) => line.startsWith('$ '));
  if (lines.some((line) => /^\s*(?:for|while|if|export|source|\.) |<</.test(line))) return [];
  const found: Found[] = [];
  let folder = '';
  let comment = '';
  for (const line of lines.filter((one) => !prompted || one.startsWith('$ '))) {
    const [command = '', remark = ''] = line
      .trim()
      .replace(/^\$ /, '')
      .split(/(?:^|\s)#(?=\s|$)/)
      .map((part) => part.trim());
    const last = found.at(-1);
    if (command === '' && last && EXPECTATION.test(remark)) last.said += ` ${remark}`;
    else if (command === '') comment = remark;
    const [, target, rest] = /^cd (\S+)(?: && (.*))?$/.exec(command) ?? [];
    if (target) folder = target.startsWith('..') ? target.replace(/^(?:\.\.\/?)+/, '') : target;
    const own = target ? rest : command;
    if (!own || !(looksLikeCommand(own) || BARE_STATUS.test(script.trim()))) continue;
    found.push({ command: folder ? `cd ${folder} && ${own}` : own, said: `${said} ${comment} ${remark}` });
  }
  return found;
}

/** Whether every line of a fence is a command that is fit to be a check. */
const isWhole = (script: string, found: Found[]): boolean =>
  found.length >= script.split('\n').filter((line) => !/^\s*(?:#|cd \S+$|$)|\\$/.test(line)).length &&
  found.every(({ command }) => command.length <= MAX_COMMAND && !whyUnfit(command, true));

const proseOf = (entry?: Entry): string =>
  entry && entry.type !== 'code' ? entry.text.slice(0, MAX_SAID).replace(/`[^`]*`/g, ' ') : '';

function proseCommands(entry: Entry, role: Role, expected: string): Found[] {
  const words = proseOf(entry).replace(TASK_ID, '');
  const verifies = role.part === 'verification' || role.part === 'criteria';
  if (!verifies && !(RUNS.test(words) && (entry.box || INVITES.test(words)))) return [];
  if (ELSEWHERE.test(entry.text.slice(0, MAX_SAID))) return [];
  const spans = codeSpans(entry.text).map((code) => code.trim());
  const isField = role.part === 'verification' && COMMAND_FIELD.test(entry.label ?? '');
  if (isField && spans.length === 0) {
    const isCommand = looksLikeCommand(entry.value) && !SENTENCE.test(entry.value);
    return isCommand ? [{ command: entry.value, said: expected, isNamed: true }] : [];
  }
  if (role.part === 'verification' && entry.type === 'item' && BARE_COMMAND.test(words) && spans.length === 0) {
    const isCommand = looksLikeCommand(words) && !SENTENCE.test(words);
    return isCommand ? [{ command: words, said: expected, isNamed: words.includes('/') }] : [];
  }
  const standsAlone = role.part === 'verification' && (isField || !entry.label) && entry.value === `\`${spans[0]}\``;
  return spans
    .filter((span) => looksLikeCommand(span) || (standsAlone && isField && PROGRAM_WITH_WORDS.test(span)))
    .map((command) => ({ command, said: `${words} ${expected}`, isNamed: standsAlone }));
}

function foundIn(entries: Entry[], i: number, role: Role): Found[] {
  const [before, entry, after] = [entries[i - 1], entries[i] as Entry, entries[i + 1]];
  const expected = EXPECTATION.test(proseOf(after)) ? (after?.text.slice(0, MAX_SAID) ?? '') : '';
  const verification = metadataOf(entry)?.verification;
  const { command, expected: said = '' } = isRecord(verification) ? verification : { command: verification };
  if (typeof command === 'string') {
    return looksLikeCommand(command) ? [{ command, said: String(said), isNamed: true }] : [];
  }
  if (entry.type !== 'code') return proseCommands(entry, role, expected);
  const isAsked =
    role.part === 'verification' || role.part === 'criteria' || expected !== '' || ASKS.test(proseOf(before));
  if (!SHELL.test(entry.language ?? '') || !isAsked) return [];
  const found = scriptCommands(entry.text, `${proseOf(before)} ${expected}`);
  // A fence that also starts a server or seeds data is a walk-through, and its other scripts may need those.
  const isNamed = role.part === 'verification' && isWhole(entry.text, found);
  return found.map((one) => ({ ...one, isNamed }));
}

function mayFail({ command, said }: Found): boolean {
  const words = said.slice(0, 2 * MAX_SAID).replace(NO_FAILURE, '');
  return (
    EXPECTS_FAILURE.test(words) ||
    BEFOREHAND.test(`${words} ${/echo .*/.exec(command)?.[0]}`) ||
    (SEARCHES.test(command) && EXPECTS_NOTHING.test(words))
  );
}

export function checksOf(entries: Entry[], roles: Role[], title = ''): Pick<PlanBatch, 'checks' | 'not_run'> {
  const checks = new Set<string>();
  const reasons = new Map<string, string>();
  for (const [i, role] of roles.entries()) {
    for (const found of role.carried ? [] : foundIn(entries, i, role)) {
      const { command } = found;
      if (command.length > MAX_COMMAND || CHORE.test(command)) continue;
      const doubtful = mayFail(found) || ENDS_RED.test(title);
      const why =
        whyUnfit(command, found.isNamed === true) ??
        (doubtful ? 'the plan does not expect it simply to pass' : undefined);
      if (why) reasons.set(command, why);
      else checks.add(command);
    }
  }
  const unfit = [...reasons].filter(([command]) => !checks.has(command));
  return { checks: [...checks], not_run: unfit.map(([command, why]) => ({ command, why })) };
}
