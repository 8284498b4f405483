// Finds the verification commands in a batch.
import { isRecord } from '../system/data';
import { looksLikeCommand, whyUnfit } from './commands';
import type { Entry } from './entries';
import type { Role } from './roles';
import type { PlanBatch } from './types';

interface Found {
  command: string;
  /** What the plan says about its outcome. */
  said: string;
}

const MAX_COMMAND = 1000;
const SHELL = /^(?:|bash|sh|shell|zsh|console|shell-session)$/i;
const RUNS =
  /^(?:step \d+: )?(?:run|re-run|verify|validate|confirm|ensure|check)\b|\b(?:pass(?:es)?|succeeds?|green)\b/i;
const EXPECTATION = /^(?:expect|should|output)/i;
const EXPECTS_FAILURE =
  /\b(?:fail(?:s|ing|ure|ed)?|red|non-?zero|exits? (?:with )?(?:code |status )?[1-9]|errors?|rejects?|no (?:match|result|output|hit)\w*|nothing|not found|if|unless|optional(?:ly)?)\b|失败|失敗/i;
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
    if (!own || !looksLikeCommand(own)) continue;
    found.push({ command: folder ? `cd ${folder} && ${own}` : own, said: `${said} ${comment} ${remark}` });
  }
  return found;
}

function foundIn(entries: Entry[], i: number, role: Role): Found[] {
  const [before, entry, after] = [entries[i - 1], entries[i] as Entry, entries[i + 1]];
  const prose = (one?: Entry): string =>
    one && one.type !== 'code' ? one.text.replace(/`[^`]*`/g, ' ').slice(0, 2000) : '';
  const expected = EXPECTATION.test(prose(after)) ? (after?.text.slice(0, 2000) ?? '') : '';
  const verifies = role.part === 'verification' || role.part === 'criteria';
  const verification = metadataOf(entry)?.verification;
  if (isRecord(verification) && typeof verification.command === 'string') {
    return [{ command: verification.command, said: String(verification.expected ?? '') }];
  }
  if (entry.type === 'code') {
    const isAsked = verifies || expected !== '' || /^(?:step \d+: )?(?:run|verify|validate)\b/i.test(prose(before));
    return SHELL.test(entry.language ?? '') && isAsked
      ? scriptCommands(entry.text, `${prose(before)} ${expected}`)
      : [];
  }
  const words = prose(entry).replace(/^(?:\[?\w{0,2}[\d.]+\]? )?(?:\[\w+\] )*/, '');
  if (!verifies && !(RUNS.test(words) && (entry.box || /^run\b/i.test(words)))) return [];
  // "Run `npm test` in `web/`" would fail at the root.
  if (
    /\b(?:in|from|inside|under) (?:the )?(?:`[^` ]+`|\S+\/(?:\s|$)|\S+ (?:directory|folder))/.test(
      entry.text.slice(0, 2000),
    )
  )
    return [];
  const spans = [...entry.text.matchAll(/`([^`]+)`/g)].map(([, code = '']) => code.trim());
  const isBare =
    spans.length === 0 && role.part === 'verification' && /^(?:verif|valid|command|check)/i.test(entry.label ?? '');
  const bare = isBare && !/ (?:and|passes|should|to|with|then)\b|[.,)]$/.test(entry.value) ? [entry.value] : [];
  return [...spans, ...bare]
    .filter(looksLikeCommand)
    .map((command) => ({ command, said: `${bare[0] ? '' : words} ${expected}` }));
}

export function checksOf(entries: Entry[], roles: Role[]): Pick<PlanBatch, 'checks' | 'not_run'> {
  const checks = new Set<string>();
  const reasons = new Map<string, string>();
  for (const [i, role] of roles.entries()) {
    if (role.carried) continue;
    for (const { command, said } of foundIn(entries, i, role)) {
      if (command.length > MAX_COMMAND) continue;
      const mayFail = EXPECTS_FAILURE.test(said.slice(0, 4000).replace(NO_FAILURE, ''));
      const why = whyUnfit(command) ?? (mayFail ? 'the plan does not expect it simply to pass' : undefined);
      if (why) reasons.set(command, why);
      else checks.add(command);
    }
  }
  const unfit = [...reasons].filter(([command]) => !checks.has(command));
  return { checks: [...checks], not_run: unfit.map(([command, why]) => ({ command, why })) };
}
