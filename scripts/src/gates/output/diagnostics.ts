// Reads what linters, formatters, type checkers and compilers report, a line at a time.

export interface Diagnostic {
  file: string;
  line?: number;
  message: string;
  isWarning?: boolean;
  /** Its form is also that of a log line or a stack frame, so among a test's output it proves nothing. */
  isLoose?: boolean;
}

type Reader = (report: (diagnostic: Diagnostic) => void) => (line: string) => void;

const FILE = String.raw`(?:file://)?((?:[A-Z]:)?(?:[^\s:()'"\x60,=]|\([\w.-]+\)(?=/)){1,300}\.[A-Za-z]\w{0,9})`;
const pattern = (source: string): RegExp => new RegExp(source.replace('FILE', () => FILE));
const WARNING = /^\W*(?:warn(?:ing)?|note|info(?:rmation)?|hint|help)\b/i;

/** `a.py:3:1: F401`, `a.ts(3,1): error`, `a.ts:3:1 - error`, Maven's `[ERROR] A.java:[3,1]`, Dart's `error - a.dart:3:1 -`. */
const PLACED = pattern(
  String.raw`^(\s*)(\[[A-Z]+\] |[ew]: |vet: |(?:error|warning|info) - )?FILE(?::(\d+)(:\d+)?(?:-[\d:]+)?|\((\d+),\d+\)|:\[(\d+),\d+\]):?(?: -)? +(\S.*)`,
);
const placed: Reader = (report) => (line) => {
  const [, indent, level = '', file, row, column, ...rest] = PLACED.exec(line) ?? [];
  const [bracketed, squared, text = ''] = rest;
  if (!file) return;
  const isExplicit = level !== '' || /^(?:fatal )?(?:error|warning|lint\/)/i.test(text);
  const isWarning = WARNING.test(level || text) || level === 'w: ';
  const isLoose = !isExplicit && (indent !== '' || !column);
  report({
    file,
    line: Number(row ?? bracketed ?? squared),
    message: text.replace(/ *(?:FIXABLE *)?━+$/, ''),
    isWarning,
    isLoose,
  });
};

/** ESLint, Stylelint, XO and `next lint`: a file, and then its problems. */
const STYLISH = { file: pattern(String.raw`^ {0,2}FILE(?::\d+:\d+)?$`), row: /^\s*(?:([✖⚠]) +)?(\d+):\d+ {2,}(\S.*)/ };
const stylish: Reader = (report) => {
  let file: string | undefined;
  return (line) => {
    // A path with a space in it is told by its first character.
    file = STYLISH.file.exec(line)?.[1] ?? (/^(?:\/|[A-Z]:\\)[^:]*\.\w+$/.test(line) ? line : file);
    const [, mark = '', row, text = ''] = STYLISH.row.exec(line) ?? [];
    if (file && row)
      report({
        file,
        line: Number(row),
        message: text,
        isWarning: WARNING.test(text) || `${mark}${text}`.startsWith('⚠'),
      });
  };
};

/** rustc, Ruff, Deno and Oxlint: the message, and on the next line an arrow to its place. */
const ARROW = pattern(String.raw`^\s*(?:--> |[╭,][─-]\[)FILE:(\d+):\d+\]?$`);
const arrow: Reader = (report) => {
  let heading = '';
  return (line) => {
    const [, file, row] = ARROW.exec(line) ?? [];
    if (file && heading)
      report({ file, line: Number(row), message: heading, isWarning: WARNING.test(heading) || /^[⚠!]/.test(heading) });
    heading = file ? '' : line.trim();
  };
};

/** Prettier, Black, Ruff, isort, rustfmt and Biome name only the file. */
const UNFORMATTED = [
  String.raw`^\[warn\] FILE$`,
  '^[Ww]ould reformat:? FILE$',
  '^ERROR: FILE Imports are incorrectly sorted',
  String.raw`^Diff in FILE(?::| at line )\d+:$`,
  '^FILE (?:format|organizeImports) ━+$',
].map(pattern);
const unformatted: Reader = (report) => (line) => {
  for (const form of UNFORMATTED) {
    const file = form.exec(line)?.[1];
    if (file) report({ file, message: 'is not formatted' });
  }
};

const ANNOTATION = /^::(error|warning) (?=.*?\bfile=([^,:]+))(?=.*?\bline=(\d+)).*?::(.*)/;
const annotation: Reader = (report) => (line) => {
  const [, level, file, row, message = ''] = ANNOTATION.exec(line) ?? [];
  if (file) report({ file, line: Number(row), message, isWarning: level === 'warning' });
};

export const DIAGNOSTIC_READERS = [placed, stylish, arrow, unformatted, annotation];

/** The number of errors that a summary gives, which is more than were shown where a tool stops listing them. */
export const countedIn = (line: string): number =>
  Number(/^(?:Found|✖ \d+ problems? \() ?(\d+) errors?\b/.exec(line)?.[1] ?? 0);
