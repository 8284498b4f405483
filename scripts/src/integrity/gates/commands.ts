// Reads a script as the checks that it runs. Makefiles and workflows mix their own syntax into the shell's,
// which a strict shell parser refuses, so this one only splits words.

export type Purpose = 'tests' | 'static checks' | 'build';

export interface Invocation {
  text: string;
  words: string[];
  /** Undefined for a command that checks nothing. */
  purpose?: Purpose;
  /** The word that gave the purpose, and the words after it. */
  tool: string;
  options: string[];
  /** What makes its failure harmless, if anything. */
  excuse?: string;
}

const WORD = /\$?\{\{.{0,200}?\}\}|\d?>&\d|&>|&&|\|\||[;|&\n]|#.*|(?:"[^"\n]*"|'[^'\n]*'|[^\s;|&])+/g;
const OPERATOR = /^(?:&&|\|\||[;|&\n])$/;
const PREFIX = /^(?:\w+=.*|[({!]|then|do|else|if|time|env|cross-env|npx|bunx|exec|sudo|command)$/;
const CHECKS_NOTHING =
  /^(?:echo|printf|true|false|:|exit|cd|rm|rimraf|mkdir|cp|mv|cat|ls|touch|export|set|test|\[\[?|git|curl|wget|chmod|sed|grep|tee|find|tar|for|source|\.|docker)$|report/;
const SETS_UP = /^(?:install|i|ci|add|get|download|sync|component|toolchain|update|upgrade|clean|config|-e|-c|--eval)$/;
const PURPOSES: [Purpose, RegExp][] = [
  [
    'tests',
    /^(?:jest|vitest|mocha|ava|tap|uvu|jasmine|karma|playwright|cypress|pytest|py\.test|unittest|tox|nox|rspec|phpunit|pest|paratest|cucumber|nextest|gotestsum|ginkgo|tarpaulin|llvm-cov|verify|--test)$|(?:^|[-_:.])(?:tests?|specs?|e2e)(?:$|[-_:.])|[a-z]Test$/,
  ],
  [
    'static checks',
    /^(?:eslint|biome|oxlint|xo|standard|stylelint|prettier|tsc|vue-tsc|tsd|tstyche|phpstan|psalm|phpcs|ruff|flake8|pylint|mypy|pyright|black|vet|staticcheck|golangci-lint|gofmt|clippy|fmt|rubocop|standardrb|pre-commit)$|(?:^|[-_:.])(?:lint|check|type-?check|checkstyle)(?:$|[-_:.])/,
  ],
  ['build', /^(?:build|compile)$/],
];
const NO_PROGRAM = /^-|\.(?:ya?ml|json|toml|txt|env)$/;
const ACTION = /^(?:run|check|test|lint|ci|--)$/;
const FAILS_ANYWAY = /^(?:exit|return) (?!0)|^false\b|\bexit [1-9$]|=(?:1|\$\?)$/;

export const purposeOf = (word: string): Purpose | undefined => PURPOSES.find(([, pattern]) => pattern.test(word))?.[0];

function invocationOf(all: string[]): Invocation {
  const start = all.findIndex((word) => !PREFIX.test(word));
  const words = start < 0 ? [] : all.slice(start).map((word) => word.replace(/["']/g, '').replace(/^\((?=\w)/, ''));
  const names = words.map((word) =>
    word.slice(word.lastIndexOf('/') + 1).replace(/^\$[({](\w+)[)}]$/, (_, name) => name.toLowerCase()),
  );
  const at = names.findIndex((name) => (name === '--test' || !NO_PROGRAM.test(name)) && purposeOf(name));
  const isIdle =
    CHECKS_NOTHING.test(words[0] ?? ':') || names.slice(0, Math.max(0, at)).some((name) => SETS_UP.test(name));
  const tool = names[at] ?? '';
  const options = words.slice(at + 1).filter((word, i) => !(i < 2 && ACTION.test(word)));
  return { text: all.join(' '), words, purpose: isIdle ? undefined : purposeOf(tool), tool, options };
}

interface Command {
  words: string[];
  /** The operator that follows it. */
  after: string;
}

const isConditional = ({ words, after }: Command): boolean =>
  after === '&&' || after === '||' || words.includes('if') || words.includes('then');

/** `stopsOnError` says whether a failed line ends the script, as it does in make and in CI. */
export function readInvocations(script: string, stopsOnError: boolean): Invocation[] {
  const commands: Command[] = [{ words: [], after: '' }];
  for (const word of script.replaceAll('\\\n', ' ').match(WORD) ?? []) {
    const last = commands.at(-1);
    if (!last || word.startsWith('#')) continue;
    if (!OPERATOR.test(word)) last.words.push(word);
    else if (last.words.length > 0) {
      last.after = word;
      commands.push({ words: [], after: '' });
    }
  }
  const textAt = (i: number): string => commands[i]?.words.join(' ') ?? '';
  const keepsStatus = /\$\?|PIPESTATUS/.test(script);
  let [isStrict, cutOff] = [stopsOnError, ''];
  const hasPipefail = script.includes('pipefail');
  return commands.map(({ words, after }, i) => {
    const text = textAt(i);
    if (/^set [-+]\w*e/.test(text)) isStrict = text.includes('set -');
    let end = i;
    while (commands[end]?.after === '&&' && end < i + 20) end++;
    const [operator, next] = [commands[end]?.after, textAt(end + 1)];
    const excuses = [
      cutOff,
      operator === '||' && !FAILS_ANYWAY.test(next) && !FAILS_ANYWAY.test(textAt(end + 2)) && `|| ${next}`,
      (operator === ';' || operator === '\n') &&
        !isStrict &&
        !keepsStatus &&
        /^(?:exit 0|true|:|echo\b.*)$/.test(next) &&
        `; ${next}`,
      after === '|' &&
        !hasPipefail &&
        !keepsStatus &&
        /^(?:tee|cat|tail|head)\b/.test(textAt(i + 1)) &&
        `| ${textAt(i + 1)}`,
      after === '&' && !script.includes('wait') && '&',
      commands[i - 1]?.after === '||' && /^(?:true|:|echo\b.*)$/.test(textAt(i - 1)) && `${textAt(i - 1)} ||`,
    ];
    if (i < 3 && /^exit(?: 0)?$/.test(text) && !commands.slice(0, i).some(isConditional)) cutOff = 'an exit before it';
    return { ...invocationOf(words), excuse: excuses.find(Boolean) || undefined };
  });
}
