// What sort of work a batch is, which decides how a run may prove it.
import type { Entry } from './entries';
import type { Role } from './roles';
import type { PlanBatch } from './types';
import { LARGE_UNIT } from './vocabulary';
import { isDoneByRun, sentenceOf } from './whose-work';

type Traits = Pick<PlanBatch, 'verifies_only' | 'leaves_red' | 'small'>;
type Known = Pick<PlanBatch, 'title' | 'tasks' | 'criteria' | 'files' | 'estimate_minutes'> & { family: string };

/** Text that names no file says little of the work's size, so there it has to be far shorter. */
const SMALL = { tasks: 3, criteria: 3, files: 2, characters: 1500, charactersWithNoFile: 250, minutes: 15 };

const WHOLE =
  '(?:the )?(?:all|every\\w*|full|whole|complete|entire|existing|final|acceptance|success|build|tests?|test suite|suite|lint\\w*|type|quality|no |that|it|implementation|integration|changes|fix|end-to-end|e2e|code)';
/** "Verify the signature" and "Validate the query" are features, so a verb counts only before the work as a whole. */
const VERIFYING_TITLE = new RegExp(
  [
    '^(?:final )?checkpoint(?: \\d+)?(?:$|:| [-–—(])',
    `^(?:verify|validate|confirm|ensure|check|make sure|re-?run|run)(?:$|:| ${WHOLE}\\b)`,
    '^(?:(?:final|full|build|integration|regression|smoke|acceptance|end-to-end|e2e|quality|code|local|technical|and|&) )*(?:verification|validation|checks?|gates?|qa|review|smoke test|testing)(?:(?: and | & |, )(?:verification|validation|review|testing|integration|qa))*(?:$| [-–—(])',
    '^(?:最终|最終)?(?:验证|検証|检查点|チェックポイント)',
  ].join('|'),
  'i',
);
const VERIFYING_TASK = new RegExp(
  `^(?:verify|confirm|ensure|check|make sure|re-?run|run|execute|review|inspect|(?:validate|test) ${WHOLE})\\b|\\b(?:pass(?:es)?|succeeds?|green|clean)\\W*$|^code\\W*$`,
  'i',
);
const ALSO_BUILDS =
  /(?:\band|&|,|\bthen) (?:add|write|create|update|document|implement|remove|delete|move|archive|polish|clean ?up|doc)/i;

const PROSE_BUILDS =
  /\b(?:will|must|should) be (?:extended|added|created|written|implemented)\b|(?:^|\. )(?:add|write|create|extend|implement) /i;

const FAILS =
  "(?:fail(?:s|ing)?|break|broken|red|errors?|not (?:compile|build|pass|type-?check)|won't (?:compile|build|pass|type-?check))";
const GATE =
  /\b(?:build|compil\w+|tests?|suite|type[- ]?check\w*|type errors?|tsc|lint|ci|validate|verify|expected)\b/i;
const LATER_BATCH =
  '(?:(?:the )?(?:next|later|following|subsequent) (?:task|phase|batch)|(?:task|phase|batch|milestone)s? ?#?[\\dA-Z]\\b|(?:task|phase|batch|milestone)s? \\d)';
const RED_UNTIL_BATCH = new RegExp(
  `\\b${FAILS}\\b[^.]{0,100}\\b(?:until|(?:fixed|resolved|addressed|fix (?:them|these|it)|updated) (?:in|by))\\b[^.]{0,40}${LATER_BATCH}`,
  'i',
);
const RED_FOR_NOW = new RegExp(
  `\\b(?:will|should|must|may|to|stays?|remains?|expect(?:ed)?:?) (?:\\w+ ){0,3}?${FAILS}\\b[^.]{0,80}\\b(?:until|for now|at this (?:point|stage)|(?:is|are) expected|on (?:the )?unfixed)\\b|\\bwon't (?:compile|build|pass)\\b[^.]{0,60}\\b(?:until|yet)\\b`,
  'i',
);
const EXPECTS_RED = /^expected(?: \w+)?: ?(?:the |all |new )*(?:tests? )?fails?\b|\b(?:must|should) (?:all )?fail\b/i;
const GREEN_AGAIN =
  /^expected(?: \w+)?:.{0,40}\b(?:pass|succe|green|no errors)|\b(?:now|should|must|they|it|tests) pass(?:es)?\b/i;
const WRITES_TESTS = /^(?:write|add|create)\b.{0,60}\btests?\b|^(?:\w+ )?tests? first\b/i;
const TESTS_BESIDE = /(?:\b(?:with|and|plus|including)|[+&]) (?:[\w-]+ ){0,2}tests?\b/i;
const IMPLEMENTS = /^(?:step \d+: )?(?:write (?:the )?)?(?:minimal )?implement(?:ation)?(?:$| the | it\b)/i;
const RED_TITLE = /\bRED\b(?!.*GREEN)|\b(?:[Ww]rite|[Aa]dd) (?:\w+ )?[Ff]ailing (?:\w+ )?[Tt]ests?(?!s? and|s?, then)/;

export const endsRed = (title: string): boolean => RED_TITLE.test(title);

/** The last word on the gates decides: a batch that watches a test fail and then pass is ordinary. */
export function leavesRed(entries: Entry[], roles: Role[], title: string): boolean {
  let onlyTests = WRITES_TESTS.test(title.split(TESTS_BESIDE)[0] ?? '') && !/\bimplement/i.test(title);
  let isRed = false;
  for (const [i, { type, text }] of entries.entries()) {
    const words =
      type === 'code' || roles[i]?.carried
        ? ''
        : text
            .slice(0, 1000)
            .replace(/`[^`]*`/g, 'code')
            .replace(/(?<=\w)\.(?=\w)/g, '');
    onlyTests &&= !IMPLEMENTS.test(words);
    const isOfGates = GATE.test(words) || roles[i]?.part === 'verification';
    if (isOfGates && RED_UNTIL_BATCH.test(words)) return true;
    if ((isOfGates && RED_FOR_NOW.test(words)) || (onlyTests && EXPECTS_RED.test(words))) isRed = true;
    else if (!onlyTests && (GREEN_AGAIN.test(words) || /^implement/i.test(sentenceOf(words)))) isRed = false;
  }
  return isRed || endsRed(title);
}

function verifiesOnly(entries: Entry[], { title, tasks }: Known): boolean {
  if (tasks.length === 0) return isDoneByRun(title);
  // With no list of tasks, the work is in the prose.
  const hasNoList = tasks.length === 1 && tasks[0] === title;
  if (hasNoList && entries.some(({ type, text }) => type !== 'code' && PROSE_BUILDS.test(text))) return false;
  const verifies = (text: string): boolean => {
    const sentence = sentenceOf(text).replace(/^(?:action|implement|goal|description): /i, '');
    return (VERIFYING_TASK.test(sentence) || VERIFYING_TITLE.test(sentence)) && !ALSO_BUILDS.test(sentence);
  };
  const name = sentenceOf(title);
  // "Validation" with nothing under it may be a feature too.
  const isBare = /^validation$/i.test(name) && tasks.every((task) => sentenceOf(task) === name);
  return VERIFYING_TITLE.test(name) && !ALSO_BUILDS.test(name) && !isBare && tasks.every(verifies);
}

function isSmall(entries: Entry[], { family, tasks, criteria, files, estimate_minutes: minutes }: Known): boolean {
  if (minutes !== undefined) return minutes <= SMALL.minutes;
  const characters = entries.reduce((total, { text }) => total + text.length, 0);
  const isShort = characters <= (files.length > 0 ? SMALL.characters : SMALL.charactersWithNoFile);
  const isFew = tasks.length <= SMALL.tasks && criteria.length <= SMALL.criteria && files.length <= SMALL.files;
  return entries.length > 0 && isShort && isFew && !LARGE_UNIT.test(family);
}

export function traitsOf(entries: Entry[], roles: Role[], batch: Known): Traits {
  return {
    ...(verifiesOnly(entries, batch) && { verifies_only: true }),
    ...(leavesRed(entries, roles, batch.title) && { leaves_red: true }),
    ...(isSmall(entries, batch) && { small: true }),
  };
}
