// Work that a plan lists and an agent cannot or must not do at night. Each rule goes by how the sentence opens, because
// "Add a deploy script" and "Let the user approve an order" are ordinary work.

const anyOf = (...patterns: string[]): RegExp => new RegExp(patterns.join('|'), 'i');

const TRY =
  '(?:re-?)?(?:verif|test|check|confirm|inspect|review|validat|smoke|try|exercis|walk|go through|click through|run through|perform|conduct|qa)\\w*';
const TRIAL =
  '(?:(?:ui|browser|smoke|e2e|end-to-end|visual|acceptance|exploratory|regression) )*(?:verif|test|check|qa|valid|review|confirm|inspect|smoke|accept|walk|sign)[\\w-]*';
const LIVE = '(?:prod(?:uction)?|staging|the live \\w+)';
const STORE = '(?:npm|pypi|crates\\.io|docker hub|testflight|(?:app|play|web) store|google play|marketplace)';
const SOMEBODY =
  '(?:the |a |an )?(?:user|human|owner|maintainer|stakeholder|team|client|product owner|designer|legal|security team)s?';

const NEEDS_PERSON = anyOf(
  `^(?:(?:final|user|human|perform|conduct|do|complete|run|a|full|quick|and) )*(?:manual|human) ${TRIAL}(?! (?:and|&|\\+|queue|page|screen|form|button|endpoint|mode|flow|step|script|guide|checklist)\\b)\\b`,
  `^${TRY}\\b.{0,200}\\b(?:manually|by hand|by eye)\\b(?! [a-z]+ed\\b)`,
  `^(?:manually|visually) ${TRY}`,
  `^(?:ask|wait for|pause for|confirm with|check with|demo (?:it )?to|present to|review with) ${SOMEBODY} ?(?:$|to (?:review|verify|test|approve|check)|approv|sign|review|if |whether |before |that )`,
  '^(?:get|obtain|await|wait for|request) (?:[\\w-]+ ){0,3}(?:approval|sign-?off|feedback from)\\b(?! (?:status|state|count|list|record|of ))',
  `^${SOMEBODY} (?:sign-?off|signs off|approves(?: the)?(?: pr| pull request)?|approval|review|acceptance(?: test\\w*)?)(?: (?:received|obtained|complete|done))?\\W*$`,
  '^(?:(?:conduct|run|perform) )?(?:user acceptance test|usability test|beta test|uat\\b)',
  `^${TRY}\\b.{0,120}\\bon (?:an? )?(?:real|physical|actual) (?:\\w+ )?(?:device|phone|iphone|hardware|machine|board)s?\\b`,
  `^${TRY}\\b[^./]{0,80}\\b(?:with (?:a )?screen readers?|(?:on|in|across) (?:various|multiple|different|all major) (?:[\\w-]+ ){0,2}(?:websites|sites|devices|browsers)|(?:on|in) an? (?:fresh|clean) (?:\\w+ ){0,2}(?:vm|machine))\\b[^/]*$`,
  '^cross-(?:browser|device) (?:compatibility )?testing[^/]*$',
  '^(?:delete|remove) (?:this|the) plan(?: file| document)?\\W*$',
);

const NEEDS_LIVE_SYSTEM = anyOf(
  `^(?:deploy|promote|roll ?out|ship|release|push|apply|run|execute|migrate|enable)\\b[^.;]{0,60}\\b(?:to|on|in|against) (?:the )?${LIVE}\\b(?! (?:mode|build|config|code|bundle))`,
  `^(?:${TRY}|monitor|watch|observe)\\b[^.;]{0,80}\\b(?:on|in|against) (?:the )?${LIVE}\\b(?! (?:mode|build|config|code|bundle))`,
  '^(?:monitor|watch|observe|soak|dogfood)\\b.{0,80}\\bfor (?:at least |the first )?(?:\\d[\\d+-]*|a|one|two) ?(?:h|hours?|days?|weeks?)\\b',
  `^(?:publish|submit|upload|release)\\b[^.;]{0,60}\\b(?:to|on) (?:the )?(?:\\w+ )?${STORE}`,
  `^${TRY}\\b[^.;]{0,80}\\b(?:with|using|against) (?:an? |the |your )?(?:real|live) (?:[\\w-]+ ){0,2}(?:account|credentials?|api|keys?|tokens?|users?|customers?|payments?)\\b`,
  '^(?:sign up|register) (?:for|with|at) |^(?:obtain|buy|purchase) (?:an? |the )?(?:[\\w-]+ ){0,3}(?:api key|domain|licen[cs]e|certificate|credentials)\\b',
  '^(?:squash[- ])?merge (?:the |this )?(?:pr|pull request|(?:\\w+ )?(?:branch )?(?:in)?to (?:main|master|develop))\\b',
  '^(?:tag|cut|create|publish) (?:the |a |and \\w+ )?(?:new |github )?release\\W*(?:v?\\d[\\d.]*)?$',
);

/** An outcome that only time and real use can show. */
const MEASURED_IN_USE = anyOf(
  '\\d ?%\\+? of (?:[\\w-]+ ){0,2}(?:users|customers|visitors|developers|people|participants|teams|operators)\\b',
  '\\b(?:user|customer) (?:satisfaction|adoption|retention|complaints)|\\bsupport (?:tickets|requests) .{0,40}\\d ?%|\\bnps\\b',
  '\\bcurl [^`]{0,40}https://(?!localhost)',
  '\\d ?% (?:uptime|availability)|\\buptime\\b.{0,12}\\d ?%|\\b(?:days?|weeks?|months?) (?:of|after) (?:launch|release|deploy)',
  '\\b(?:live|real) (?:[\\w-]+ ){0,2}(?:smoke (?:run|test)|account|api key)\\b|\\b(?:approved|signed off) by (?:the )?(?:team|stakeholder|owner|maintainer)',
);

const GIT_STEP =
  '(?:(?:create|open|check ?out|switch to|cut) (?:an? |the )?(?:(?:new|feature|git|working|draft) )*(?:branch|worktree|pr|pull request)(?: code)?(?: (?:from|off|against|to) \\w+)?|(?:draft )?pr|commit(?: (?:the |all |any )?(?:\\w+ )?(?:changes|work|fixes))?|push(?: (?:the )?(?:branch|changes))?(?: to \\w+)?)';
const DONE_BY_RUN = new RegExp(`^${GIT_STEP}(?:(?:,| and| &|, and| then) ${GIT_STEP})*\\W*$`, 'i');

const SEES_IT_FAIL =
  /^(?:(?:re-?)?run (?:the |new )*(?:tests?|it|them) (?:to|and) )?(?:verify|confirm|see|watch|check|make sure)(?: that)?(?: (?:it|they|them|(?:the |new )*tests?))? fail(?:s|ures?)?(?: \(red\))?\W*$/i;

/** What stands before the verb: "T012 [P]", "2.1", "Step 3:", "Task: Conductor -". */
const LEAD =
  /^(?:[^\p{L}\d`[]|\[[\w. -]{1,12}\]|[a-z]{0,3}-?\d[\w.]*[.:)]?(?= )|(?:task|step|level)(?: [\d.]+)?:|conductor -){1,12}/iu;

/** The sentence itself, with each code span as the word "code". */
export const sentenceOf = (text: string): string =>
  text
    .slice(0, 400)
    .replace(LEAD, '')
    .replace(/`[^`]*`/g, 'code');

export function needsPerson(text: string): boolean {
  const sentence = sentenceOf(text);
  return NEEDS_PERSON.test(sentence) || NEEDS_LIVE_SYSTEM.test(sentence);
}

export const isMeasuredInUse = (criterion: string): boolean => MEASURED_IN_USE.test(criterion.slice(0, 1000));

/** The run makes the branch, the commits and the pull request, and tries new tests on old code, so no batch is held to those. */
export const isDoneByRun = (task: string): boolean =>
  [DONE_BY_RUN, SEES_IT_FAIL].some((pattern) => pattern.test(sentenceOf(task)));
