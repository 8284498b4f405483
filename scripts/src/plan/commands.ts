// Whether a command from a plan can stand as a check. A wrong check traps a night, so any doubt says no.

const QUOTED = /'[^']*'|"(?:[^"\\]|\\.)*"/g;
const PLACEHOLDER =
  /<[\p{L}][^<>]{0,60}>|(?<!\$)\{\{?[\p{L}][\p{L}\d _-]{0,60}\}|\[[\p{L}][\p{L} _-]{2,40}\]|(?<![/.])\.\.\.(?!\w)|…|path\/to\/|=(?:x{3}|y{3})\b|\b(?:TBD|XXX|YOUR_\w+|your[-_]\w+)\b/u;
const VARIABLE = /\$\{?(?!PWD\b|HOME\b|PATH\b)[A-Za-z_]/;
const OUTSIDE = /(?:^|[\s=])(?:~|[A-Z]:\\|\/(?!dev\/null))/;
const NETWORK = /\b(?:localhost|127\.0\.0\.1)\b|https?:\/\//;
const SERVES =
  /(?:^|[\s:_-])(?:dev|serve|server|runserver|start|preview|up|storybook|open|ui|headed|debug)(?=$|[\s:])|watch(?!(?:all)?[= ]false)|(?<![&>])&(?![&>])/i;
const CHANGES =
  /(?:^|[\s:_-])(?:fix|write|deploy|publish|release(?<!-release)|install|migrate|upgrade|seed|reset|clean|generate|update|updatesnapshot|add|create|delete|remove|send|login|push|setup)(?=$|[\s:])|^(?:prep|setup)[-_]|\s-u\b/i;
/** These serve, watch or rewrite whatever the script is called. */
const SURELY_SERVES =
  /watch(?!(?:all)?[= ]false)(?![a-z])|watchall(?![= ]false)|\s--(?:ui|headed|open|inspect-brk|review|interactive)\b|(?<![&>])&(?![&>])|^(?:npx )?cypress open/i;
const SURELY_CHANGES =
  /\s--(?:fix|write|update\S*|auto-?correct\S*)\b|\s-u\b|[:-](?:fix|update)(?=$|\s)|\s(?:deploy|publish|archive|complete)(?=$|\s)/i;
/** With nobody saying that it is the check, "test:ui" is more likely to open a window. */
const GUESS_STANDS = /[:-](?:ui|open|debug|headed|dev|setup|seed|reset|generate)(?=$|\s)/;
/** The task itself, as in "npm run dev test", and not a word in a longer name. */
const OPENS_BADLY =
  /^(?:(?:npm|pnpm|yarn|bun)(?: run)?|make|just) (?:dev|start|serve|install|add)(?:$|\s)|\s(?:up|runserver|install|migrate)(?:$|\s)/;
const ALWAYS_SUCCEEDS = /\|\| *(?:true|:|echo\b[^;&|]*)$|; *echo\b[^;&|]*$|(?<!\|)\| *(?:tail|head|cat|tee)\b[^;&|]*$/;
const ASKS_HELP = /\s--(?:help|version)$/;
const INSTALL =
  /^(?:(?:npm|pnpm|yarn|bun) (?:install|ci|i)|(?:bundle|poetry|composer|make) install|pip3? install|uv sync|go mod (?:tidy|download))\b/;
/** In a sentence these name the tool, and they fail or check nothing when run as they stand. */
const NEEDS_TARGET = /^(?:go (?:vet|test|build)|mypy|eslint|pylint|shellcheck|ruff)(?: -\S+)*$/;
const FORMATS = /(?:^|[\s:])(?:format|fmt|prettier|black|isort|gofmt)(?=$|[\s:])/;
const ONLY_LOOKS = /check|--diff|\s-l\b|dry-run|verify-no-changes/;

const WRAPPER =
  /^(?:\w+=\S* |(?:timeout \S+|time|env|npx(?: -y| --yes)?|bunx|uvx|(?:uv|poetry|pipenv|pdm|hatch) run(?: --\S+)*|(?:bundle|pnpm|npm|yarn) exec|python3? -m) )+/;
const CHECK_WORD =
  /(?<![a-z])(?:tests?|spec|check|lint|build|verify|validate|types?|typecheck|tsc|vet|clippy|compile|e2e|smoke|coverage|ci|analy[sz]e|nextest|vitest|jest|eslint|assemble|qa)(?![a-z])|(?:Test|Check)\b/;
const TASK_RUNNER =
  /^(?:npm|pnpm|yarn|bun|deno|make|just|task|mise|rake|rails|go|cargo|dotnet|mvnw?|gradlew?|swift|mix|flutter|dart|composer|turbo|nx|ng|zig|bazel|sbt|nix|cmake|playwright|biome|vite|next|terraform|openspec|php)$/;
const CHECKER =
  /^(?:pytest|unittest|jest|vitest|mocha|tsc|vue-tsc|eslint|ruff|mypy|pyright|flake8|pylint|black|isort|prettier|gofmt|rspec|rubocop|phpunit|phpstan|pest|tox|nox|ctest|golangci-lint|staticcheck|shellcheck|bats|markdownlint|actionlint|py_compile|xcodebuild|ktlint|swiftlint|hadolint|yamllint|bandit|test|\[|diff|cmp|true|false)$/;
const INTERPRETER = /^(?:node|python3?|ruby|bash|sh|tsx)$/;
const ENTRY_POINT =
  /^(?:go|cargo|dotnet|swift|flutter) run\b|[\s/](?:server|app|index|main|manage)(?:\.\w+|:\w+)|\s\.$|^(?:node|python3?|ruby|(?:ba)?sh)$|http\.server/;
const SEARCH = /^(?:grep|rg)$/;
const LOOKS_ONLY = /^(?:! )?(?:cd|test|\[|grep|rg|diff|ls|echo) /;
const FILTER = /^(?:tail|head|cat|tee|echo)$/;
const OTHER_PROGRAM =
  /^(?:git|gh|curl|wget|docker|docker-compose|kubectl|terraform|aws|gcloud|vercel|fly|ssh|sudo|gunicorn|ls|find|rm|mv|cp|mkdir|cd|open|pip3?|uv|poetry|uvicorn|flask|psql|wc|jq|source|export)$/;

const stepsOf = (command: string): string[] =>
  command
    .replace(QUOTED, 'Q')
    .split(/&&|\|\|?|;/)
    .map((step) => step.trim().replace(WRAPPER, ''));

const programOf = (step: string): string => step.split(' ')[0]?.split('/').at(-1) ?? '';

/** Folders and test names may be called anything; what a command does is in its other words. */
const verbsOf = (step: string): string =>
  step
    .replace(/^\S*\//, '')
    .replace(
      / (?:--filter|--workspace|--prefix|-[wpkCFt]|-run)[ =]\S+| \S*\/\S*| [\w.-]+[._](?:test|spec)\.\w+| test_\S+| -- \w\S*/g,
      '',
    );

/** Whether a code span is a command at all, as against a file or a name. */
export function looksLikeCommand(text: string): boolean {
  const [step = ''] = stepsOf(text);
  const program = programOf(step);
  if (!step.includes(' ') && step === text) return /^(?:pytest|rspec|tox|make|mypy|tsc|\.\/\S+\.sh)$/.test(step);
  if (/^export (?:function|const|class|interface|type|enum|default|async|\{)(?: |$)/.test(step)) return false;
  if (program === 'true' || program === 'false') return step === program;
  if (program === 'test' || program === '[') return / -[a-z] [^\]]/.test(step);
  const known = [TASK_RUNNER, CHECKER, INTERPRETER, SEARCH, OTHER_PROGRAM].some((names) => names.test(program));
  return known || step.startsWith('./') || step.startsWith('! ');
}

/** As "lein test" or "stack build" does, whatever its program. */
export const namesCheck = (command: string): boolean =>
  CHECK_WORD.test(command.split(' ').slice(0, 3).map(programOf).join(' '));

function isCheck(step: string): boolean {
  const program = programOf(step);
  if (FORMATS.test(step)) return ONLY_LOOKS.test(step);
  if (CHECKER.test(program)) return true;
  if (step.startsWith('! ')) return SEARCH.test(programOf(step.slice(2))) || /^! (?:ls|test) /.test(step);
  if (SEARCH.test(program)) return /\s-\w*q/.test(step);
  if (INTERPRETER.test(program))
    return /\s-[ecn] |\s--(?:test|check)\b/.test(step) || CHECK_WORD.test(/^\S+(?: -\S+)* \S+/.exec(step)?.[0] ?? '');
  if (/^(?:go|cargo|dotnet|swift) run\b/.test(step)) return false;
  if (TASK_RUNNER.test(program)) return step === 'make' || CHECK_WORD.test(step);
  return step.startsWith('git diff --check') || (step.includes('/') && /^[.\w]/.test(step) && CHECK_WORD.test(program));
}

/** Where a field names the command and nothing else, any script or task will do that is not known to be unfit. */
function isPlausibleCheck(step: string): boolean {
  const program = programOf(step);
  const isKnownUnfit = [SEARCH, OTHER_PROGRAM, FORMATS].some((names) => names.test(names === FORMATS ? step : program));
  return isCheck(step) || program === 'ls' || ASKS_HELP.test(step) || (!isKnownUnfit && !ENTRY_POINT.test(step));
}

/** "test:server" and "migrate:check" are checks: a word for checking outweighs a guess from the name's other words. */
function goesByName(step: string, guess: RegExp, sure: RegExp, isNamed: boolean): boolean {
  if (LOOKS_ONLY.test(step) || ASKS_HELP.test(step)) return false;
  const verbs = verbsOf(step);
  const checks = isNamed ? namesCheck(verbs) : /[\s:](?:test|check|lint)s?\b/.test(verbs) && !GUESS_STANDS.test(verbs);
  return sure.test(verbs) || (guess.test(verbs) && !(checks && !OPENS_BADLY.test(verbs)));
}

/** Why a command cannot be a check. `isNamed` is for one that the plan gives as the check, as after "Verify:". */
export function whyUnsafe(command: string, isNamed = true): string | undefined {
  const bare = command.replace(QUOTED, 'Q');
  if (PLACEHOLDER.test(bare) || /["']<[\w -]+>["']/.test(command)) return 'it has a placeholder';
  const serves = stepsOf(command).some((step) => goesByName(step, SERVES, SURELY_SERVES, isNamed));
  return serves ? 'it serves or watches' : undefined;
}

/** Why a command that was found in prose is not run; undefined if it is fit to be. */
export function whyUnfit(command: string, isNamed: boolean): string | undefined {
  const unsafe = whyUnsafe(command, isNamed);
  if (unsafe) return unsafe;
  const bare = command.replace(QUOTED, 'Q');
  if (VARIABLE.test(command.replace(/'[^']*'/g, ''))) return 'it needs a variable';
  if (/["']/.test(bare) || bare.includes('<<')) return 'it is not a whole command';
  if (NETWORK.test(command)) return 'it needs a server';
  if (OUTSIDE.test(bare) || /\bcd ["'][/~]/.test(command)) return 'it names a path outside the repository';
  const steps = stepsOf(command).filter((step) => programOf(step) !== 'cd' && !FILTER.test(programOf(step)));
  if (steps.some((step) => goesByName(step, CHANGES, SURELY_CHANGES, isNamed))) return 'it changes things';
  if (!isNamed && NEEDS_TARGET.test(command)) return 'it names a tool and nothing to run it on';
  const isVerdict =
    steps.length > 0 && !ALWAYS_SUCCEEDS.test(bare) && steps.every(isNamed ? isPlausibleCheck : isCheck);
  return isVerdict ? undefined : 'its exit status may not be the verdict';
}

/** The part that gives the verdict: installing is the agent's work, and a pipe into `tail` would hide a failure. */
export function checkIn(command: string): string {
  const whole = command.replace(/(?: 2>&1)? ?\| ?(?:tail|head)(?: -n)?(?: -?\d+)?$/, '');
  const steps = whole.replace(QUOTED, 'Q') === whole ? whole.split(' && ') : [whole];
  const kept = steps.filter((step) => !INSTALL.test(step));
  return kept.some((step) => !step.startsWith('cd ')) ? kept.join(' && ') : whole;
}
