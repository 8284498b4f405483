// What the author is asked about: each a line of code, and what is wrong with it.
import type { Gap } from '../schemas/evidence';
import { shortId } from '../system/hash';
import type { Change } from './change/read';
import type { Findings } from './experiments/context';
import { findNewValues, firstLine } from './faults/choose';
import type { CodeFile } from './faults/code-file';
import { findBodyFaults } from './faults/faults';
import { findPlaceholders } from './faults/placeholders';
import { lineAt } from './faults/shapes';
import type { Order } from './types';

const MOST_GAPS = 50;

type Place = Pick<CodeFile, 'file' | 'text'>;

const gapAt = (kind: Gap['kind'], source: Place, line: number, message: string): Omit<Gap, 'id'> => ({
  kind,
  file: source.file,
  line,
  code: lineAt(source, line),
  message,
});

/** An id holds no line number, so that an answer outlasts an edit elsewhere in the file. */
function withIds(gaps: Omit<Gap, 'id'>[]): Gap[] {
  const seen = new Map<string, number>();
  return gaps.map((gap) => {
    const identity = [gap.kind, gap.file, gap.code, gap.message].join('\0');
    seen.set(identity, (seen.get(identity) ?? 0) + 1);
    return { id: shortId(identity, String(seen.get(identity))), ...gap };
  });
}

const tellingLine = (source: CodeFile): number => {
  const [body] = findBodyFaults(source, source.fresh);
  return body && source.fresh.has(body.line) ? body.line : firstLine(source);
};

/** For a change that no test fails without, and that has shown no other gap. */
function unshownGaps(change: Change, findings: Findings, claim: Order['claim']): Omit<Gap, 'id'>[] {
  const [source] = change.code;
  const isNoticed = [...(findings.faults?.values() ?? [])].includes('noticed');
  if (claim === 'refactor' || (claim === 'unknown' && isNoticed))
    return findNewValues(change).map(({ source, node }) =>
      gapAt('unnoticed-change', source, node.line, 'This value is new, and every test passes without it.'),
    );
  const message = 'No test fails without this change.';
  const place = source ?? { file: change.deletedCode[0] ?? '', text: '' };
  return [gapAt('unnoticed-change', place, source ? tellingLine(source) : 1, message)];
}

export function findGaps(change: Change, findings: Findings, claim: Order['claim']): Gap[] {
  const placeholders = change.code.flatMap((source) =>
    findPlaceholders(source, change.code).map(({ line }) =>
      gapAt('placeholder', source, line, 'This stands where the work should be.'),
    ),
  );
  const unloaded = change.code
    .filter(({ file }) => findings.unloaded.includes(file))
    .map((source) => gapAt('unnoticed-change', source, tellingLine(source), 'No test runs this file.'));
  const faults = [...(findings.faults ?? [])].flatMap(([{ source, line, action, kind }, fate]) =>
    fate === 'unnoticed' || fate === 'suspected'
      ? gapAt(kind === 'file' ? 'unnoticed-change' : 'unnoticed-fault', source, line, `${action}, and no test failed.`)
      : [],
  );
  const found = [...placeholders, ...unloaded, ...faults];
  const isUnshown = findings.faults && findings.newTests === 'pass' && unloaded.length + faults.length === 0;
  return withIds([...found, ...(isUnshown ? unshownGaps(change, findings, claim) : [])].slice(0, MOST_GAPS));
}
