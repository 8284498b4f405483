// Finds the commands that a plan asks to have run, and what it says of each.
import { isRecord } from '../system/data';
import { checkIn, looksLikeCommand, namesCheck, whyUnfit } from './commands';
import { codeSpans, type Entry } from './entries';
import type { Role } from './roles';

export interface Found {
  command: string;
  /** What the plan says about its outcome. */
  said: string;
  /** It is the whole of a field, item or fence under a word such as "Verify", so it is surely meant as the check. */
  isNamed?: boolean;
  /** Set where the way that it is written rules it out. */
  why?: string;
}

export const MAX_COMMAND = 1000;
export const MAX_SAID = 2000;
const SCRIPT_LINE = /^\s*(?:for|while|if|export|source|\.) |<</;
const UNKNOWN_PROGRAM = /^(?!echo )[a-z][\w./-]*(?: |$)/;
const FOLDER = /\b(?:in|from|inside|under) (?:the )?(?:`([\w.-]+(?:\/[\w-]+)*)\/`|`([\w/-]+)` (?:directory|folder))/;
const SHELL = /^(?:|bash|sh|shell|zsh|console|shell-session)$/i;
const RUNS =
  /^(?:(?:step \d+|[\w ]{1,20}): )?(?:run|re-run|execute|verify|validate|confirm|ensure|check)\b|\b(?:pass(?:es)?|succeeds?|green)\b/i;
const EXPECTATION = /^(?:expect|should|output)/i;
const INVITES = /^(?:run\b|execute\b|(?:verify|validate|check) (?:it |this )?(?:with|by|using)\b)/i;
const ASKS = /^(?:step \d+: )?(?:run|verify|validate)\b/i;
const TASK_ID = /^(?:\[?\w{0,2}[\d.]+\]? )?(?:\[\w+\] )*/;
const COMMAND_FIELD = /^(?:verif|valid|command|checks?$|proof)/i;
const SENTENCE = / (?:and|passes|should|to|with|then|is|are|sure|in|for)\b|\w[.,)]$/;
/** With no backticks to mark it, a command may be followed only by options and paths: "npm test green" is prose. */
const BARE_COMMAND =
  /^(?:(?:npm|pnpm|yarn|bun)(?: run)? [\w:-]+|(?:make|just|cargo|go|deno) [\w-]+|\S+)(?: [\w@]*[-./=]\S*)*$/;
const BARE_STATUS = /^(?:true|false|exit \d+)$/;
const PROGRAM_WITH_WORDS = /^(?!true |false )[a-z][\w-]* +[\w-]|^(?:true|false)$/;
/** "Run `npm test` in `web/`" would fail at the root. */
const ELSEWHERE = /\b(?:in|from|inside|under) (?:the )?(?:`[\w/-]+`|[\w-]+\/(?:\s|$)|[\w-]+ (?:directory|folder))/;

export const isShellFence = ({ type, language = '', text }: Entry): boolean =>
  type === 'code' &&
  SHELL.test(language) &&
  text
    .split('\n')
    .some(
      (line) =>
        line.length <= MAX_COMMAND &&
        (language === ''
          ? looksLikeCommand(line.trim().replace(/^\$ /, ''))
          : UNKNOWN_PROGRAM.test(line.trim().replace(/^(?:\$ |\.\/|(?:[A-Z_]+=\S* )+)/, ''))),
    );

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
function scriptCommands(script: string, said: string, isShell: boolean): Found[] {
  const lines = script.replace(/\\\n\s*/g, ' ').split('\n');
  const prompted = lines.some((line) => line.startsWith('$ '));
  if (lines.some((line) => SCRIPT_LINE.test(line))) {
    const command = lines.filter((line) => !/^\s*(?:#|$)/.test(line)).join('\n');
    return [{ command, said, why: 'its lines only work together, as a script' }];
  }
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
    const isKnown = own !== undefined && (looksLikeCommand(own) || BARE_STATUS.test(script.trim()));
    // A fence that names no language may hold output, so there only known programs count.
    if (!own || !(isKnown || ((isShell || prompted) && UNKNOWN_PROGRAM.test(own)))) continue;
    const why = isKnown || namesCheck(own) ? undefined : 'its program is not known to be a check';
    found.push({ command: folder ? `cd ${folder} && ${own}` : own, said: `${said} ${comment} ${remark}`, why });
  }
  return found;
}

/** Whether every line of a fence is a command that is fit to be a check. */
const isWhole = (script: string, found: Found[]): boolean =>
  found.length >= script.split('\n').filter((line) => !/^\s*(?:#|cd \S+$|echo |$)|\\$/.test(line)).length &&
  found.every(({ command, why }) => !why && command.length <= MAX_COMMAND && !whyUnfit(checkIn(command), true));

const proseOf = (entry?: Entry): string =>
  entry && entry.type !== 'code' ? entry.text.slice(0, MAX_SAID).replace(/`[^`]*`/g, ' ') : '';

function proseCommands(entry: Entry, role: Role, expected: string): Found[] {
  const words = proseOf(entry).replace(TASK_ID, '');
  const verifies = role.part === 'verification' || role.part === 'criteria';
  if (!verifies && !(RUNS.test(words) && (entry.box || INVITES.test(words)))) return [];
  const spans = codeSpans(entry.text).map((code) => code.trim());
  if (ELSEWHERE.test(entry.text.slice(0, MAX_SAID))) {
    const [, slashed, folder = slashed] = FOLDER.exec(entry.text.slice(0, MAX_SAID)) ?? [];
    const commands = spans.filter(looksLikeCommand);
    const why = folder && commands.length === 1 ? undefined : 'it may be meant for another folder';
    return commands.map((one) => ({
      command: why ? one : `cd ${folder} && ${one}`,
      said: `${words} ${expected}`,
      why,
    }));
  }
  const isField = role.part === 'verification' && COMMAND_FIELD.test(entry.label ?? '');
  if (isField && spans.length === 0) {
    const isCommand = looksLikeCommand(entry.value) && !SENTENCE.test(entry.value);
    return isCommand ? [{ command: entry.value, said: expected, isNamed: true }] : [];
  }
  if (role.part === 'verification' && entry.type === 'item' && BARE_COMMAND.test(words) && spans.length === 0) {
    const isCommand = looksLikeCommand(words) && !SENTENCE.test(words);
    return isCommand ? [{ command: words, said: expected, isNamed: words.includes('/') }] : [];
  }
  // After "Verify:", a remark may follow the command.
  const isGiven = isField
    ? entry.value.startsWith(`\`${spans[0]}\``)
    : !entry.label && entry.value === `\`${spans[0]}\``;
  const standsAlone = role.part === 'verification' && isGiven;
  return spans
    .filter(
      (span) => looksLikeCommand(span) || (isField && entry.value === `\`${span}\`` && PROGRAM_WITH_WORDS.test(span)),
    )
    .map((command) => ({
      command,
      said: `${words} ${expected}`,
      isNamed: standsAlone && (command === spans[0] || namesCheck(command)),
    }));
}

export function commandsAt(entries: Entry[], i: number, role: Role): Found[] {
  const [before, entry, after] = [entries[i - 1], entries[i] as Entry, entries[i + 1]];
  const expected = EXPECTATION.test(proseOf(after)) ? (after?.text.slice(0, MAX_SAID) ?? '') : '';
  const verification = metadataOf(entry)?.verification;
  const { command, expected: said = '' } = isRecord(verification) ? verification : { command: verification };
  if (typeof command === 'string') {
    return looksLikeCommand(command) ? [{ command, said: String(said), isNamed: true }] : [];
  }
  if (entry.type === 'row' && role.part === 'work') return [];
  if (entry.type !== 'code') return proseCommands(entry, role, expected);
  const isAsked =
    role.part === 'verification' ||
    role.part === 'criteria' ||
    role.carried ||
    expected !== '' ||
    ASKS.test(proseOf(before));
  if (!SHELL.test(entry.language ?? '') || !isAsked) return [];
  const found = scriptCommands(entry.text, `${proseOf(before)} ${expected}`, entry.language !== '');
  // A fence that also starts a server or seeds data is a walk-through, and its other scripts may need those.
  const isNamed = role.part === 'verification' && isWhole(entry.text, found);
  return found.map((one) => ({ ...one, isNamed }));
}
