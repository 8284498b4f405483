// "Phase 2A: Title" in its many spellings, taken apart.
import { leadingStatus, type Progress } from '../system/markdown/status-words';
import { STEP, UNIT } from './vocabulary';

export interface Numbered {
  /** The word before the number, in lower case; empty for a bare number. */
  family: string;
  label: string;
  /** The word and the number as the plan writes them, such as "Phase 2A" or "SH-001". */
  name?: string;
  title: string;
}

const NUMBER_WORDS = 'zero one two three four five six seven eight nine ten eleven twelve'.split(' ');
const HAN_DIGITS = '零一二三四五六七八九';
const DIGITS = '\\d{1,4}(?:\\.\\d{1,3}){0,3}(?:[A-Za-z]\\d?)?';
const HAN = `[${HAN_DIGITS}十]{1,3}`;
const AFTER = '(?![A-Za-z\\d]|[-./]\\d|\\.[a-z])';
const WORDS = '(?:\\p{L}{1,20} ){0,2}?\\p{L}{1,20}?';

/** Each gives `family` and `label`, or `label` alone. */
const FORMS = [
  `第 ?(?<label>\\d{1,3}|${HAN}) ?(?<family>阶段|階段|段階|フェーズ|步|周|天|批次?|部分)`,
  '(?<label>\\d{1,3})(?<family>단계|주차)',
  `\\[?(?<label>${DIGITS})(?:[\\].):：、](?!\\d)|(?= ))`,
  `(?<label>${HAN}|[A-Z]|[IVX]{1,4})[.)、](?![a-z])`,
  `(?<family>${WORDS})s? (?<label>\\d{1,2}[-–]\\d{1,2})(?=[:：]| [-–—] )`,
  `\\[?(?<family>${WORDS})[ _-]?#?(?<label>${DIGITS}|${HAN})${AFTER}\\]?`,
  `(?<family>${WORDS}) (?<label>[IVX]{1,4}|[A-Z](?:[.-]?\\d{1,3}[a-z]?)?)(?=$|[:：.)]| [-–—(\\[])`,
].map((form) => new RegExp(`^${form}`, 'u'));
const SMALL_LETTER = /^(?<family>\p{L}{1,20}) (?<label>[ivx]{1,4}|[a-z])(?=$|[:：]| [-–—] )/u;
const SPELT = new RegExp(`^(?<family>\\p{L}{1,20}) (?<label>${NUMBER_WORDS.join('|')})\\b`, 'iu');
const ORNAMENT = /^(?:[\p{Extended_Pictographic}\p{So}\s【]|\ufe0f|\u200d|`?\[(?:done|wip|completed?|final)\]`?)+/iu;
const SEPARATOR = /^(?:\s?\[[A-Z]\d+\])?[\s:：.、)】|·–—-]*/u;
const TITLE_FOLLOWS = /^(?:[:：.]| [-–—]) /;

function numberOf(label: string): string {
  if (NUMBER_WORDS.includes(label.toLowerCase())) return String(NUMBER_WORDS.indexOf(label.toLowerCase()));
  if (!new RegExp(`^${HAN}$`).test(label)) return label;
  const [tens = '', units] = label.split('十');
  if (units === undefined) return String(HAN_DIGITS.indexOf(tens));
  return String(10 * HAN_DIGITS.indexOf(tens || '一') + HAN_DIGITS.indexOf(units || '零'));
}

/** Labels that differ only in case or leading zeros name the same batch. */
export const keyOf = (label: string): string => label.toUpperCase().replace(/(?<!\d)0+(?=\d)/g, '');

/** With `anyWords`, "Quick win 1: Title" is numbered too, though we do not know its words. */
export function parseNumbered(heading: string, anyWords = false): Numbered | undefined {
  const text = heading.replace(ORNAMENT, '').replace(/[０-９]/g, (digit) => digit.normalize('NFKC'));
  for (const form of [SPELT, ...FORMS, SMALL_LETTER]) {
    const match = form.exec(text);
    const words = match?.groups?.family?.toLowerCase() ?? '';
    const last = words.split(' ').at(-1) ?? '';
    const family = !UNIT.test(words) && /^(?:implementation|user|dev\w*) /.test(words) ? last : words;
    if (!match) continue;
    const rest = text.slice(match[0].length);
    const isPlain = FORMS.includes(form) && (!family.includes(' ') || (anyWords && TITLE_FOLLOWS.test(rest)));
    if (!isPlain && !UNIT.test(family)) continue;
    const title = rest.replace(SEPARATOR, '');
    // In "3. Phase 1: Storage" the first number is only the section's.
    const inner = family === '' && !/^\d/.test(title) ? parseNumbered(title.slice(0, 500)) : undefined;
    if (inner && UNIT.test(inner.family) && !STEP.test(inner.family)) return inner;
    const name = family === '' ? undefined : match[0].replace(/[[\]]/g, '');
    return { family, label: numberOf(match.groups?.label ?? ''), name, title };
  }
  return undefined;
}

/** In brackets, after a dash, or after an icon, which alone says enough. */
const STATUS_SUFFIXES = [
  /[([（]([^()[\]（）]{1,40})[)\]）]$/u,
  /\s[-–—] ([^-–—]{1,40})$/u,
  /([✅✔✓🔄🚧][^✅✔✓🔄🚧]{0,40})$/u,
];

/** The progress that a heading declares, as in "Phase 1: Set-up (done)", and the title without it. */
export function splitStatus(title: string): { title: string; progress?: Progress } {
  const tail = title.slice(-90).replace(/\ufe0f/g, '');
  const matches = STATUS_SUFFIXES.flatMap((suffix, form) => {
    const match = suffix.exec(tail);
    return match ? { said: (match[1] ?? '').trim(), at: match.index, hasIcon: form === 2 } : [];
  });
  for (const { said, at, hasIcon } of matches.sort((a, b) => a.at - b.at)) {
    const status = said === '' ? undefined : leadingStatus(said);
    // "(open questions)" and "- Complete the form" are titles; "(done 3 May)" is a status.
    const isTitle = !hasIcon && /^\s+(?!on |in |by |to )\p{L}/u.test(said.slice(status?.length));
    if (!status || isTitle || /^(?:new|open|draft)$/i.test(said)) continue;
    const rest = (title.slice(0, -90) + tail.slice(0, at)).replace(/[\s✅–—-]{1,9}$/u, '');
    return { title: rest || title, progress: status.progress };
  }
  return { title };
}
