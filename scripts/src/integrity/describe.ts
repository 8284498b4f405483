// Findings as the person or the agent reads them.
import { count, listSome, oneLine, shorten } from '../system/strings';
import type { GroupedFinding, Unread } from './types';

const FINDINGS_SHOWN = 100;
const FILES_SHOWN = 20;

function rowsOf({ id, file, line, message, members }: GroupedFinding): string[] {
  const row = `  ✗ ${id} ${shorten(oneLine(`${file}:${line} ${message}`), 400)}`;
  const places = new Set(
    members?.map((member) => `${member.file === file ? 'line ' : `${member.file}:`}${member.line}`),
  );
  const others = [...places].slice(1);
  return others.length > 0 ? [row, `    also at ${shorten(oneLine(listSome(others, 5)), 400)}`] : [row];
}

function describeUnread(unread: Unread[]): string[] {
  const rows = unread.slice(0, FILES_SHOWN).map(({ file, reason }) => `  ? ${oneLine(`${file} ${reason}`)}`);
  const more = unread.length > rows.length ? ['  The rest are in --json.'] : [];
  return unread.length > 0
    ? [`Not read, so check ${unread.length > 1 ? 'these' : 'this'} by eye:`, ...rows, ...more]
    : [];
}

/** `isAll` is false when other findings were waived or cleared. */
export function describeFindings(findings: GroupedFinding[], unread: Unread[], isAll: boolean): string[] {
  const none = isAll ? 'No test or gate was weakened.' : 'No finding is open.';
  const opening = unread.length > 0 ? 'No open findings in the files that were read.' : none;
  return [
    findings.length > 0 ? `${count(findings.length, 'finding')}:` : opening,
    ...findings.slice(0, FINDINGS_SHOWN).flatMap(rowsOf),
    ...(findings.length > FINDINGS_SHOWN ? ['  The rest are in --json.'] : []),
    ...describeUnread(unread),
  ];
}
