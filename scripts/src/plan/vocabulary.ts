// The words that plans use. Structure decides most things; these settle what structure cannot.

const anyOf = (...parts: string[]): string => parts.join('|');
const whole = (...parts: string[]): RegExp => new RegExp(`^(?:${anyOf(...parts)})$`, 'iu');
const opening = (...parts: string[]): RegExp => new RegExp(`^(?:${anyOf(...parts)})(?![a-z])`, 'iu');
/** The name alone or with a usual ending: "Risks and mitigations", but not "Risk scoring". */
const section = (...parts: string[]): RegExp =>
  whole(
    `(?:${anyOf(...parts)})(?: (?:criteria|metrics|checklist|checks?|assessment|tracking|log)){0,2}(?:(?: and | ?[&/(（:]).*)?`,
  );
const within = (...parts: string[]): RegExp => new RegExp(`(?<![a-z])(?:${anyOf(...parts)})(?![a-z])`, 'iu');

/** Numbered, these words name units of work. */
export const UNIT = whole(
  'batch|phase|milestone|sprint|stage|step|task|chunk|wave|iteration|increment|slice|epic|story|pr|commit|unit',
  'workstream|work package|wp|task group|ticket|fase|etapa|étape|paso|passo|tarea|tarefa|tâche|lot|lote|bloco|bloque|hito|jalon',
  'schritt|aufgabe|meilenstein|stap|taak|etap|faza|krok|aşama|adım|giai đoạn|bước|tahap|этап|фаза|шаг|задача|етап',
  '阶段|階段|任务|任務|步骤|步驟|步|里程碑|批次|フェーズ|タスク|ステップ|段階|マイルストーン|단계|작업|태스크',
);

/** However briefly a plan describes one of these, it is no small task. */
export const LARGE_UNIT = whole(
  'phase|milestone|sprint|stage|epic|story|week|wave|iteration|workstream|fase|阶段|フェーズ',
);

/** These may name units of work, or only parts of the text. */
export const LIKELY_UNIT = whole('session|week|day|part|track|stream|semana|semaine|woche|周|天|주차');

/** Tutorials have steps too. */
export const STEP = whole('step|paso|passo|étape|schritt|stap|krok|adım|bước|шаг|步骤|步驟|步|ステップ');

/** Numbered, these words name something other than work. */
export const NOT_UNIT = whole(
  'level|option|alternative|approach|adr|decision|question|q|risk|example|scenario|case|figure|table|chapter|appendix',
  'version|v|requirement|req|fr|nfr|ac|sc|r|d|property|principle|pattern|rule|finding|problem|test|layer|role|round',
  'method|solution|lesson|gap|goal|flow|journey|attempt|revision|tip|note|方案|问题|需求|要件|章',
  'kapitel|cap[ií]tulo|chapitre|глава|ejemplo|exemplo|exemple|beispiel|пример|opci[oó]n|opção|вариант',
);

/** Of those, the words for what is weighed or explained. The others may be work in a plan that has nothing else. */
export const NEVER_UNIT = whole(
  '(?:.* )?(?:option|alternative|approach|adr|decision|question|q|risk|example|scenario|figure|table|appendix|version|v)',
  '(?:.* )?(?:principle|pattern|method|solution|attempt|revision|tip|note|case)|方案',
);

export const PLAN_WORD = within(
  'plan(?:s|ning|o)?|execplan|roadmap|tasks?|task ?list|to-?dos?|checklist|backlog|implementation|prd|milestones',
  'phases|batches|tareas|tarefas|tâches|aufgaben|\\p{L}{1,20}plan|план|задачи|计划|計劃|計画|任务|タスク|実装|계획|작업',
);

/** A section that only a plan would have. */
export const PLAN_SECTION = whole(
  '(?:implementation |execution |step-by-step )?(?:plan|tasks|task list|phases|batches|milestones|to-?do)|implementation steps',
  '(?:task|work) breakdown|required (?:tasks|work)|plan of work|tareas|tarefas|tâches|aufgaben|задачи|任务|实施步骤|タスク|実装計画|작업',
);

/** As a log of progress puts before each item. */
export const TIME_STAMP = /^\(\d{4}-\d\d-\d\d[^()]{0,30}\) ?/;

export const TASK_LIST = whole('(?:implementation )?(?:tasks|task list)');

/** How a numbered document, as against numbered work, begins. */
export const INTRODUCTION = within(
  'summary$|^background(?:$| [&a])|overview$|^context$|^current state|^problem|^goals?$|^objective$|objectives$|introduction|^mission$|^scope$|^purpose|strategy$',
  '概述|概要|背景|개요',
);

/** A section whose numbered parts are the work. */
export const WORK_SECTION = within(
  'tasks|task list|steps|phases|batches|milestones|stages|to-?do|work breakdown|plan|implementation|execution',
  '^required$|^must[ -]haves?$|changes|work items|tareas|tarefas|tâches|étapes|pasos|aufgaben|schritte|задачи|任务|步骤|实施|タスク|実装|手順|작업|구현',
);

/** Here numbered headings are the work, though a numbered list may only explain. */
export const CHANGE_SECTION = within('fix(?:es)?|solution|approach|files to \\w+');

/** Its numbered steps are what the product or its user does, and not what is to be built. */
export const NARRATIVE_SECTION = within(
  '(?:user|data|request|processing|auth\\w*) (?:flows?|journeys?)$|how it works|walk-?through$|quick ?start|usage$',
);

export const ROLLOUT_SECTION = whole('(?:roll-?out|deployment|release|launch)(?: plan| strategy| schedule)?');

/** A section about the plan, whose boxes are not a unit of work. */
export const ABOUT_SECTION = section(
  '(?:master |overall |final |global )?(?:acceptance|success|exit|completion|done)|definition of done|(?:open )?questions',
  'notes?|risks?|prerequisites|pre-?flight|assumptions|references|out of scope|non-goals|goals?|overview|summary',
  'context|background|progress|status|legend|requirements|(?:self-)?review|testing strategy|test plan|post-completion',
  'validation and acceptance|next steps|edge cases|constitution check|dependencies|验收(?:标准|清单)?|完了条件|风险|参考.{0,2}|依赖(?:与.*)?|概述|概要',
);

export const MANUAL_SECTION = opening(
  'installation|install$|usage|licen[cs]e|contributing|getting started|quick ?start',
);

export const CRITERIA = within(
  'acceptance|success (?:criteria|signal)|criteria|definition of done|dod|done when|^done$|^exit$|exit gate|^phase \\d+ complete$',
  'independent test|quality gates?|criterios|critérios|critères|\\p{L}{0,20}kriterien|критерии|验收(?:标准|条件|清单|$)|完成标准',
  '完了条件|受け?入れ?(?:基準|条件)|成功基準|완료 (?:조건|기준)|성공 기준',
);

export const VERIFICATION = within(
  'verif(?:y|ication)|validat(?:e|ion)|checkpoints?$|^checks?$|^(?:focused |run (?:the )?)?tests?(?: commands?)?$|^testing$',
  'verificaci[oó]n|verificação|vérification|prüfung|проверка|验证|検証|검증',
);

export const FILES = within('files?|affected surfaces|touches|archivos|arquivos|fichiers|dateien|文件|ファイル|파일');
export const FILE_ACTION = whole('create|modify|update|edit|delete|remove|add|new|test|tests');
export const REFERENCE = within(
  'mirror|patterns?|references?|reading|context|research|gotchas?|imports|notes?|risks?|examples?|background|rollback|decisions?$',
);

export const DEPENDS = opening(
  'depends?(?: on|_on|on)?$|dependenc(?:y|ies)$|deps$|blocked[ _]?by|requires$|prerequisites?$|after$|depende de',
  'dependencias|dépend de|abhängig von|зависит от|依赖|依存|前置|의존',
);
export const PARALLEL = opening('parallel|can run in parallel|runs? in parallel|并行|並列');
export const ESTIMATE = opening('estimated?|est|effort|duration|time$|预估|工时|見積');

export const MANUAL = opening(
  'manual(?:ly)?(?: (?:ui |browser |smoke |e2e )?(?:verif|test|check|qa|valid|review|confirm|step|inspect|smoke|accept)\\w*(?!\\w| (?:and|&|\\+|queue|page|screen) )|$| ?[:)\\]/])',
  'human (?:review|verification|check|sign-off)|post-completion|手动(?:验证|测试)|手動(?:確認|テスト|検証)|수동',
);
export const DEFERRED = opening(
  'deferred|postponed|skipped|future(?: work| enhancements?| improvements?|$)|later$|backlog$',
  '延期|延后|見送り',
);
export const SCOPE_LIMIT = opening(
  'out of scope|do not ship|not in scope|non-goals|not building|what we.{1,4} not doing',
);
/** True before the work, and perhaps false after it. */
export const BEFOREHAND = within(
  'prerequisites?|pre-?conditions?|pre-?flight|baseline|entry (?:criteria|check|gate)|before (?:start|begin|you|chang)\\w*|ready to start',
);
export const NICE_TO_HAVE = opening(
  'nice[ -]to[ -]haves?|optional$|stretch(?: goals?)?$|could have|可选|任意$|オプション$|opcional$',
);

const GROUP_ENDING =
  '(?: (?:tasks?|items?|work|features?|enhancements?|improvements?|extensions?|extras?|goals?|phases?|steps?|ideas?|roadmap))*(?: ?[(/:&].*| (?:to|until|for) .*| [-–—] .*)?';
/** The whole of a heading over work that is not for tonight. "Deferred loading" is a feature. */
export const DEFERRED_GROUP = whole(
  `(?:deferred|postponed|future|later|post[- ](?:mvp|launch|v\\d[\\d.]*)|icebox|parking lot|won.t (?:do|have)|延期|延后|見送り)${GROUP_ENDING}`,
);
export const OPTIONAL_GROUP = whole(
  `(?:nice[ -]to[ -]haves?|optional|stretch|bonus|could[ -]haves?|可选|任意|opcional)${GROUP_ENDING}`,
);
