// How plans spell progress, in a status cell, a status line or a heading.

export type Progress = 'pending' | 'in_progress' | 'complete' | 'set_aside';

const WORDS: Record<Progress, string> = {
  pending:
    'pending|not[ _-]started|to[ -]?do|planned|open|ready|queued|draft|new|blocked|waiting|backlog|未着手|未开始|待开始|待办|未完成|대기|' +
    'pendiente|pendente|offen|à faire',
  in_progress:
    'in[ _-]progress|in review|wip|started|active|doing|ongoing|partial(?:ly (?:done|complete))?|進行中|进行中|진행 ?중|en curso|en cours|' +
    'en progreso|em andamento|in arbeit|в работе',
  complete:
    'completed?|done|finished|shipped|merged|implemented|landed|完了|已完成|完成|완료|completad[oa]|conclu[ií]d[oa]|hecho|terminée?|' +
    'erledigt|fertig|abgeschlossen|готово|выполнено',
  set_aside: 'skipped|deferred|cancell?ed|dropped|postponed|superseded|won.t do',
};
const ICONS: Record<Progress, RegExp> = {
  pending: /^/,
  in_progress: /🔄|🚧|🟡|\[-\]/u,
  complete: /[✅✔✓☑]|\[x\]/iu,
  set_aside: /⏭/u,
};
const ORDER: Progress[] = ['complete', 'in_progress', 'set_aside', 'pending'];
const WHOLE_WORD = ORDER.map((progress) => new RegExp(`^(?:${WORDS[progress]})$`, 'iu'));
const ICON = '(?:[\\p{Extended_Pictographic}✓☐○]\\ufe0f?|\\[[ x-]\\])';
const WORD = `(?<wrap>\\*\\*|[*_\`]|)(?<word>${Object.values(WORDS).join('|')})\\k<wrap>`;
const PHRASE = new RegExp(`^(?:(?:${ICON} ?)?${WORD}|${ICON}|[-–—]?$)(?=$|[\\s,.;:(（])`, 'iu');

/** The status that a text begins with, and how many characters spell it. An empty text is pending. */
export function leadingStatus(text: string): { progress: Progress; length: number } | undefined {
  const match = PHRASE.exec(text);
  if (!match) return undefined;
  const word = match.groups?.word;
  const progress = ORDER.find((one, i) => (word ? WHOLE_WORD[i]?.test(word) : ICONS[one].test(match[0])));
  return { progress: progress ?? 'pending', length: match[0].length };
}

export const STATUS_HEADER =
  /^[*_ ]*(?:status|state|done\??|progress|状态|狀態|状態|ステータス|상태|estado|statut|état|stato|статус)[*_ ]*$/iu;
