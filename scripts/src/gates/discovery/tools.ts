// What well-known programs check, and what makes a command unfit to be a gate. Patterns see `program arguments`.
import type { GateKind } from '../../schemas/settings/gates';
import type { Ecosystem } from './types';

/** Each entry is a program, and after a space a pattern that one of its arguments must match. */
const CHECKERS: Record<Ecosystem, Partial<Record<GateKind, string[]>>> = {
  node: {
    format: ['prettier', 'prettier-eslint', 'oxfmt', 'dprint', 'biome format|check|ci', 'vp fmt|check', 'ultracite'],
    lint: [
      'eslint',
      'oxlint',
      'xo',
      'standard',
      'tslint',
      'jshint',
      'biome lint|check|ci',
      'next lint',
      'ng lint',
      'expo lint',
      'vue-cli-service lint',
      'vp lint|check',
      'ultracite',
    ],
    typecheck: [
      'tsc',
      'tsgo',
      'vue-tsc',
      'svelte-check',
      'tsd',
      'astro check',
      'nuxi typecheck',
      'nuxt typecheck',
      'flow check',
    ],
    build: ['tsup', 'tsdown', 'rollup', 'webpack', 'vite build', 'next build'],
    test: [
      'vitest',
      'jest',
      'mocha',
      '_mocha',
      'ava',
      'tap',
      'tape',
      'uvu',
      'borp',
      'jasmine',
      'karma',
      'node --test',
      'tsx --test',
      'bun test',
      'ng test',
      'react-scripts test',
      'vp test',
    ],
    e2e: ['playwright test', 'cypress run'],
  },
  deno: { format: ['deno fmt'], lint: ['deno lint'], typecheck: ['deno check'], test: ['deno test'] },
  python: {
    format: ['black', 'isort', 'ruff format'],
    lint: ['ruff check', 'flake8', 'pylint'],
    typecheck: ['mypy', 'pyright', 'basedpyright', 'ty check', 'pyrefly'],
    test: ['pytest', 'py.test', 'unittest', 'manage.py test'],
  },
  go: {
    format: ['gofmt', 'gofumpt', 'goimports'],
    lint: ['golangci-lint run', 'staticcheck', 'revive', 'golint', 'go vet'],
    build: ['go build'],
    test: ['go test', 'gotestsum', 'ginkgo'],
  },
  rust: {
    format: ['cargo fmt', 'rustfmt'],
    lint: ['cargo clippy'],
    typecheck: ['cargo check'],
    build: ['cargo build'],
    test: ['cargo test|nextest'],
  },
  jvm: {
    build: ['mvn', 'mvnw', 'gradle', 'gradlew'].map((program) => `${program} package|install|build|assemble`),
    test: ['mvn', 'mvnw', 'gradle', 'gradlew'].map((program) => `${program} test|verify|check`),
  },
  ruby: {
    lint: ['rubocop', 'standardrb'],
    typecheck: ['srb', 'steep'],
    test: ['rspec', 'rake test|spec', 'rails test'],
  },
  php: {
    format: ['pint', 'php-cs-fixer', 'ecs'],
    lint: ['phpcs', 'parallel-lint'],
    typecheck: ['phpstan', 'psalm', 'phan'],
    test: ['phpunit', 'simple-phpunit', 'pest', 'paratest', 'artisan test', 'codecept run', 'phpspec run'],
  },
  dotnet: { format: ['dotnet format|csharpier'], build: ['dotnet build'], test: ['dotnet test'] },
  swift: {
    format: ['swiftformat', 'swift-format', 'swift format'],
    lint: ['swiftlint'],
    build: ['swift build', 'xcodebuild build'],
    test: ['swift test', 'xcodebuild test'],
  },
  dart: { format: ['dart format'], lint: ['dart analyze', 'flutter analyze'], test: ['dart test', 'flutter test'] },
  elixir: {
    format: ['mix format'],
    lint: ['mix credo'],
    typecheck: ['mix dialyzer'],
    build: ['mix compile'],
    test: ['mix test|coveralls'],
  },
  cmake: { build: ['cmake --build'], test: ['ctest'] },
};

export interface Check {
  kind: GateKind;
  ecosystem: Ecosystem;
}

const RULES = Object.entries(CHECKERS).flatMap(([ecosystem, kinds]) =>
  Object.entries(kinds).flatMap(([kind, entries]) =>
    entries.map((entry) => {
      const [program = '', wanted] = entry.split(' ');
      return { program, wanted: wanted?.split('|'), check: { kind, ecosystem } as Check };
    }),
  ),
);

export const isChecker = (program: string): boolean => RULES.some((rule) => rule.program === program);

/** These have one subcommand, so in `mix deps.get --only test` the last word is not it. */
const ONE_SUBCOMMAND = /^(?:mix|dart|flutter|swift|dotnet|deno|artisan|cargo|go)$/;

export function checksOf(line: string): Check[] {
  const [program = '', ...all] = line.split(' ');
  const args = ONE_SUBCOMMAND.test(program) ? all.filter((word) => !/^[-+]/.test(word)).slice(0, 1) : all;
  return RULES.filter(
    (rule) => rule.program === program && (rule.wanted?.some((word) => args.includes(word)) ?? true),
  ).map(({ check }) => check);
}

/** Programs that work on other machines, on accounts or on the system. */
export const REACHES_OUT =
  /^(?:sudo|apt(?:-get)?|brew|ssh|scp|rsync|docker(?:-compose)?|podman|kubectl|helm(?! lint)|aws|gcloud|gsutil|az|gh|fly(?:ctl)?|heroku|vercel|netlify|firebase|wrangler|serverless|sls|cdk|sam|pulumi|packer|ansible-playbook|terraform(?! (?:fmt|validate))|eas|fastlane|twine|snyk|psql|mysql|(?:create|drop)db|createuser|curl|wget)(?: |$)/;

const WATCHES = [
  / --(?:watch|watchAll|watch-all|continuous|looponfail|open|inspect-brk|pdb|interactive)(?:=true)?(?: (?!false)|$)/,
  /^(?:tsc|vue-tsc|rollup|webpack|babel|tsup|tsdown|vite|vitest|mocha|ava) (?:.* )?-w(?: |$)/,
  /^(?:nodemon|watch|watchexec|chokidar|onchange|entr|ptw|pytest-watch|air|bacon|guard|tsc-watch)(?: |$)/,
  /^(?:vitest|playwright) (?:.* )?--ui(?: |$)/,
  /^ng test(?!.* --(?:no-watch|watch[= ]false))/,
  /^karma .*--(?:no-single-run|auto-watch)/,
];

/** A program and a subcommand that runs until it is stopped, or sends work away. */
const UNFIT_SUBCOMMAND =
  /^\S+ (?:watch|dev|serve|server|start|preview|open|runserver|publish|deploy|upload|push|release)(?!.* --(?:dry-run|snapshot))(?: |$)/;
/** For these the same word is a path, or no cause for worry. */
const NO_SUCH_SUBCOMMAND =
  /^(?:eslint|oxlint|xo|standard|prettier|jest|mocha|ava|pytest|mypy|pyright|flake8|pylint|black|isort|rubocop|rspec|shellcheck|karma|start-\S*test|docker(?= start)) |^vitest server/;

const SERVES = [
  /^(?:serve|http-server|live-server|webpack-dev-server|uvicorn|gunicorn|http\.server|sirv)(?: |$)/,
  /^(?:vite|next)(?: -|$)/,
  /^docker[ -]compose (?!.* (?:-d|--detach|--wait|--abort-on-\S+|--exit-code-from)\b)(?:.* )?up(?: |$)/,
];

const REWRITES = [
  / --(?:fix|fix-only|write|apply|apply-unsafe|in-place|auto-?correct(?:-all)?|update-?[sS]napshots?|snapshot-update|test-update-snapshots|bless)(?:=true)?(?: |$)/,
  /^(?:prettier|gofmt|gofumpt|goimports|golines|shfmt) (?:.* )?-[ls]?w[ls]?(?: |$)/,
  /^(?:jest|vitest|ava) (?:.* )?(?:-u|--update)(?: |$)/,
  /^rubocop (?:.* )?-[aAx](?: |$)/,
  /^(?:clang-format|yapf|autopep8|autoflake) (?:.* )?-i(?: |$)/,
  /^(?:black|isort|rustfmt|oxfmt|sort-package-json|ruff format|(?:cargo(?: \+\S+)?|deno|dprint|go|golangci-lint|terraform|taplo|vp) fmt|go mod tidy)(?!.* (?:--?check|--?diff|--list-different|-c\b))(?: |$)/,
  /^(?:pre-commit|prek|lint-staged|pretty-quick(?!.* --check))(?: |$)/,
  /^(?:cargo|go|ultracite|gts) fix\b/,
  /^(?:pint(?!.* --test)|php-cs-fixer fix(?!.* --dry-run)|phpcbf|rector(?!.* --dry-run)|swiftformat(?!.* --lint))(?: |$)/,
  /^(?:(?:mix|dotnet|zig|gleam|crystal tool) (?:format|fmt)(?!.* --(?:check|verify-no-changes))|dart (?:fix|format(?!.* (?:-o|--output)[ =]?none)))(?: |$)/,
  /^swift[ -]format (?:.* )?-i(?: |$)/,
  /^vue-cli-service lint(?!.* --no-fix)/,
  /\bspotless:?[aA]pply\b/,
  /^git (?:add|commit|checkout|reset|clean|stash|restore)\b/,
];

const PUBLISHES = [
  /^(?:(?:npm|lerna|cargo) (?:.* )?)?publish(?!.* --dry-run)(?: |$)/,
  /^(?:np|semantic-release|release-it|gh-pages|codecov|coveralls|vercel(?! build))(?: |$)/,
  /^(?:mvnw?|gradlew?) (?:.* )?(?:deploy|publish)(?: |$)/,
  /^docker .* --push\b/,
  /^(?:dotnet nuget push|mix hex\.publish|(?:dart|flutter) pub publish(?!.* --dry-run))(?: |$)/,
];

const HAZARDS = [...WATCHES, ...SERVES, ...REWRITES, ...PUBLISHES];

/** Whether a command watches, serves, rewrites files or publishes. */
export const isHazard = (line: string): boolean =>
  (UNFIT_SUBCOMMAND.test(line) && !NO_SUCH_SUBCOMMAND.test(line)) || HAZARDS.some((hazard) => hazard.test(line));

/** A shell script does these to scratch repositories and servers of its own, as a rule. */
export const isScaffolding = (line: string): boolean =>
  line.startsWith('git ') || SERVES.some((serves) => serves.test(line));

/** A build that makes images or releases takes long, and proves no more than a plain one. */
export const PACKAGES = /^(?:goreleaser|gox|docker (?:build|buildx|compose build)|docker-compose build)(?: |$)/;

/** These watch on a terminal, though not as a gate runs them. A script that says "run once" is still preferred. */
export const WATCHES_BY_DEFAULT = /^vitest(?!.* (?:run|--run|--watch=false|--no-watch)\b)/;

export const BUILDS_DOCS =
  /^(?:vitepress|vuepress|docusaurus|docsify|mkdocs|sphinx-build|typedoc|honkit|gitbook|antora|hugo|mdbook|markdownlint(?:-cli2?)?)(?: |$)/;
