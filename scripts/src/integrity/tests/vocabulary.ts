// The names that a change took from the product and gave to it. Tests may follow a renaming without being weakened.
import type { Change } from '../changes';
import { matchBy } from '../collections';
import { conventionsOf, isTestPath } from '../languages';

export interface Vocabulary {
  /** On a line of the product that was changed or removed. */
  touched: Set<string>;
  /** In the new version of a changed product file. */
  current: Set<string>;
  /** In the old version of a changed product file, and in no new one. */
  retired: Set<string>;
  /** In the new version of a changed product file, and in no old one. */
  introduced: Set<string>;
  /** Declared on a line that was changed or removed. */
  redeclared: Set<string>;
  /** Declared on a line that was changed or added. */
  declared: Set<string>;
}

const NAME = /[\p{L}_$][\p{L}\p{N}_$]*/gu;
/** A signature that is wrapped over several lines counts as one. */
const WRAPPED = /(?<=[(,])\n/g;
const DECLARED =
  /\b(?:class|struct|enum|type|var|const|def|fn|func|function|interface) +(?!self\.)([\w$]+)|\b(\w+) += errors\.New|^(?:func \([^)]*\)|def self\.) ?(\w+)/g;
/** A method in Java or JavaScript, which has no keyword of its own. */
const METHOD = /^(?!(?:if|for|while|switch|match|return|await|go|defer)\b)(?:[\w<>[\],.?]+ ){0,8}(\w+)\(.*\{$/;

const declaredIn = (lines: string[]): Set<string> =>
  new Set(
    lines
      .flatMap((line) => [...line.matchAll(DECLARED), METHOD.exec(line) ?? []])
      .flatMap(([, ...names]) => names.filter(Boolean)),
  );

function productLines(file: string, text = ''): string[] {
  const language = conventionsOf(file);
  if (!language || isTestPath(file, language)) return [];
  const end = language.inlineTests?.exec(text)?.index;
  return text
    .slice(0, end)
    .split('\n')
    .map((line) => line.trim())
    .join('\n')
    .replace(WRAPPED, '')
    .split('\n');
}

export function vocabularyOf(changes: Change[]): Vocabulary {
  const before = changes.flatMap(({ file, before }) => productLines(file, before?.text));
  const after = changes.flatMap(({ file, after }) => productLines(file, after?.text));
  const namesIn = (lines: string[]): Set<string> => new Set(lines.flatMap((line) => line.match(NAME) ?? []));
  const { lost, gained } = matchBy(before, after, (line) => line);
  const [old, now] = [namesIn(before), namesIn(after)];
  return {
    touched: namesIn(lost),
    current: now,
    retired: new Set([...old].filter((name) => !now.has(name))),
    introduced: new Set([...now].filter((name) => !old.has(name))),
    redeclared: declaredIn(lost),
    declared: declaredIn(gained),
  };
}
