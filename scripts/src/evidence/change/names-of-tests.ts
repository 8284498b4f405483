// The names of the tests that a change added or edited. They only say what to run first, so a miss costs time alone.
const DECLARATION =
  /^\s*(?:(?:async )?def (?<python>test\w*)|func (?<go>Test\w+)|(?:it|test|specify)(?:\.\w+)*\(\s*(?<quote>['"`])(?<script>[^\\$%]+?)\k<quote>)/;

/** A line belongs to the last test that was declared at or above it. */
export function testsOnLines(text: string, lines: Set<number>): string[] {
  const names = new Set<string>();
  let current: string | undefined;
  for (const [i, line] of text.split('\n').entries()) {
    const { python, go, script } = DECLARATION.exec(line.slice(0, 500))?.groups ?? {};
    current = python ?? go ?? script ?? current;
    if (current && lines.has(i + 1) && /\w/.test(line)) names.add(current);
  }
  return [...names];
}
