// JUnit XML: the report of Maven, Gradle and any runner that is asked for one.
import fs from 'node:fs';
import path from 'node:path';
import type { Tally } from './runners';

const LARGEST_REPORT = 32 * 2 ** 20;
const MOST_FOLDERS = 500;
const MARKUP =
  /<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<(\/?)(testcase|failure|error|skipped)\b((?:"[^"<]*"|'[^'<]*'|[^<>"'])*)>/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const REPORT_FOLDER = /(?:^|\/)(?:(?:surefire|failsafe|test)-reports|test[-_]results|reports?|junit)(?:\/|$)/;
const NO_REPORTS = /^(?:\..*|node_modules|vendor|src|venv|classes|debug|release|tmp|intermediates|generated.*)$/;

function attribute(tag: string, name: string): string | undefined {
  const value = new RegExp(`\\s${name}=(["'])(.*?)\\1`, 's').exec(tag)?.[2];
  return value?.replace(/&(\w+);/g, (entity, word) => ENTITIES[word] ?? entity);
}

/** Counts the cases themselves, since tools disagree on what a suite's own totals include. */
export function readJunit(xml: string, tally: Tally): void {
  let open: { name: string; outcome: 'passed' | 'failed' | 'skipped' } | undefined;
  for (const [, closing, element, rest = ''] of xml.matchAll(MARKUP)) {
    if (element === 'testcase' && !closing) {
      const name = [attribute(rest, 'classname'), attribute(rest, 'name')].filter(Boolean).join(' > ');
      open = { name, outcome: 'passed' };
    } else if (open && element && !closing) open.outcome = element === 'skipped' ? 'skipped' : 'failed';
    if (open && element === 'testcase' && (closing || rest.endsWith('/'))) {
      tally.add({ [open.outcome]: 1 });
      if (open.outcome === 'failed') tally.fail(open.name);
      open = undefined;
    }
  }
}

/** The XML files at the root and in report folders, nearest first. */
function usualReports(root: string): string[] {
  const reports: string[] = [];
  const queue = ['.'];
  for (let i = 0; i < Math.min(queue.length, MOST_FOLDERS); i++) {
    const folder = queue[i] ?? '.';
    for (const entry of entriesOf(path.join(root, folder))) {
      const file = path.posix.join(folder, entry.name);
      if (entry.isDirectory() && !NO_REPORTS.test(entry.name)) queue.push(file);
      else if (file.endsWith('.xml') && (i === 0 || REPORT_FOLDER.test(folder) || entry.name.startsWith('junit')))
        reports.push(file);
    }
  }
  return reports;
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Reads the reports written since `since`: those in the usual places, and the `others` that the run named. */
export function readReports(root: string, others: string[], since: number, tally: Tally): void {
  for (const file of new Set([...others, ...usualReports(root)].map((name) => path.resolve(root, name)))) {
    const stat = fs.existsSync(file) ? fs.statSync(file) : undefined;
    if (stat?.isFile() && stat.mtimeMs >= since && stat.size <= LARGEST_REPORT)
      readJunit(fs.readFileSync(file, 'utf8'), tally);
  }
}
