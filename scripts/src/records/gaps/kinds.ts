export const KINDS = {
  NI: { name: 'Not implemented', words: /^not implemented/i },
  DF: { name: 'Deferred', words: /^defer/i },
  BG: { name: 'Bugs', words: /^bugs?\b/i },
  WN: { name: 'Warnings', words: /^warnings?\b/i },
  MT: { name: 'Missing tests', words: /^missing.test/i },
  QG: { name: 'Gates bypassed', words: /^(?:quality.|bypassed )?gates?\b/i },
} as const;

export type GapKind = keyof typeof KINDS;
export const GAP_KINDS = Object.keys(KINDS) as GapKind[];

const KIND_CODE = /\b(?:NI|DF|BG|WN|MT|QG)(?![A-Za-z])/;
const TAGS = /\(([A-Z\d, /]{2,40})\)$/;
const NUMBERED_ID = /\b(NI|DF|BG|WN|MT|QG)(-(?:[A-Za-z][\w.]{0,20}-)?)(\d{1,6})(?!\d)/g;

/** The kind that an id, a heading or a summary's row names, by its code or in words. */
export const kindNamed = (text: string): GapKind | undefined =>
  (KIND_CODE.exec(text)?.[0] as GapKind | undefined) ?? GAP_KINDS.find((kind) => KINDS[kind].words.test(text));

/** The kinds with which a title ends, as in "Title (DF, MT, P2)". */
export function kindsTagged(title: string): GapKind[] {
  const tags = TAGS.exec(title)?.[1]?.split(/[, /]+/) ?? [];
  return tags.flatMap((tag) => GAP_KINDS.filter((kind) => kind === tag));
}

/**
 * One above the highest number that `texts` mention for the kind, in prose too, so that no id comes round again.
 * It is spelt like the file's own ids: DF-4, DF-004 or DF-v23-4.
 */
export function nextId(kind: GapKind, ownIds: string[], texts: string[]): string {
  const highest = texts
    .flatMap((text) => [...text.matchAll(NUMBERED_ID)])
    .reduce((most, match) => (match[1] === kind ? Math.max(most, Number(match[3])) : most), 0);
  const own = [...ownIds.join(' ').matchAll(NUMBERED_ID)];
  const [, , middle = '-', digits = ''] = own.findLast((match) => match[1] === kind) ?? own.at(-1) ?? [];
  return kind + middle + String(highest + 1).padStart(digits.startsWith('0') ? digits.length : 0, '0');
}
