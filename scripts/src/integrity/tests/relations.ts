// The words of an assertion as a relation, whichever library they come from: `toBe` and `assertEquals` are `equal`.

const WORD_PART = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g;
const FILLER =
  /^(?:expect(?:ed)?|assert|require|that|to|be|is|should|must|has|have|been|deep|with|than|of|a|an|as|at|or|by|soft|does|values|predicate|kind|resolves)$/;
/** Beside a throw or an equality, these words add nothing. */
const FILLER_OF_THROW = /^(?:error|instance|regexp?)$/;
const FILLER_OF_EQUAL = /^(?:list|dict|tuple|sequence|array|error)$/;
const SYNONYMS: [RegExp, string][] = [
  [/^(?:eq|eql|equals?|equalf|same|eqnice|exactly)$/, 'equal'],
  [/^(?:ne|neq)$/, 'not equal'],
  [/^(?:refute|wont|no)$/, 'not'],
  [/^(?:truthy|ok|truef)$/, 'true'],
  [/^(?:false|falsy|falsey|falsef)$/, 'not true'],
  [/^(?:nil|none)$/, 'null'],
  [/^(?:errorf?|some)$/, 'not null'],
  [/^(?:throws?|thrown|raises?)$/, 'throw'],
  [/^rejects$/, 'rejects throw'],
  [/^(?:contains?|containsf|includes?|in)$/, 'contain'],
  [/^(?:matches|regex|regexp)$/, 'match'],
  [/^(?:flunk|panic|unreachable)$/, 'fail'],
  [/^defined$/, 'not undefined'],
  [/^(?:len|size)$/, 'length'],
  [/^instanceof$/, 'instance'],
  [/^starts(?:with)?$/, 'start'],
  [/^ends(?:with)?$/, 'end'],
  [/^above$/, 'greater'],
  [/^below$/, 'less'],
  [/^least$/, 'greater equal'],
  [/^most$/, 'less equal'],
];
/** Words whose parts would mislead. */
const IDIOMS: [RegExp, string[]][] = [
  [/^Error(?:Is|As)f?$/, ['wrap']],
  [/^NotError(?:Is|As)f?$/, ['not', 'wrap']],
  [/^ErrorContainsf?$/, ['contain']],
  [/^expect(?:Exception\w*|Error)$/, ['throw']],
  [/^(?:assertCount|HaveCount)$/, ['length']],
  [/^is_ok$/, ['succeed']],
  [/^is_err$/, ['not', 'succeed']],
];
const SAMENESS = /^(?:toBe|[bB]e|ShouldBe|is|assertIs(?:Not)?)$/;

/** The parts of a relation, with a `not` for each negation. */
export function partsOf(words: string[]): string[] {
  const last = words.at(-1) ?? '';
  const idiom = IDIOMS.find(([pattern]) => pattern.test(last));
  if (idiom) return idiom[1];
  const spelt = words
    .flatMap((word) => word.replace(/^Are(?=[A-Z])/, '').match(WORD_PART) ?? [])
    .map((part) => part.toLowerCase());
  const has = (start: string): boolean => spelt.some((part) => part.startsWith(start));
  const isFiller = (part: string): boolean =>
    FILLER.test(part) ||
    ((has('throw') || has('raise')) && FILLER_OF_THROW.test(part)) ||
    (has('equal') && FILLER_OF_EQUAL.test(part)) ||
    (part === 'strict' && !words.includes('toStrictEqual'));
  const parts = spelt
    .filter((part) => !isFiller(part))
    .flatMap((part) => (SYNONYMS.find(([pattern]) => pattern.test(part))?.[1] ?? part).split(' '))
    .filter((part, i, all) => part === 'not' || part !== all[i - 1]);
  return SAMENESS.test(last) ? [...parts, 'equal'] : parts;
}

export const isNegated = (parts: string[]): boolean => parts.filter((part) => part === 'not').length % 2 === 1;

/** The relation without its negations. */
export const positiveOf = (parts: string[]): string => parts.filter((part) => part !== 'not').join(' ');

/** Libraries disagree on the order of these relations' operands. */
export const isUnordered = (relation: string): boolean => /(?:equal|throw|match|instance)$/.test(relation);
