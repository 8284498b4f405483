import path from 'node:path';
import { badInput, ElvesError } from '../../system/errors';
import { count } from '../../system/strings';
import { readText } from '../../system/text';
import { MAX_RECORD_BYTES } from '../edits';
import { filesUnder, isFolder } from '../files';
import { formatTable } from '../tables';
import { adrFolders, MARKDOWN } from './find';
import { type Adr, readAdr, readName } from './read';

export interface AdrList {
  folders: string[];
  adrs: Adr[];
  counts: Record<string, number>;
  warnings: string[];
}

export const INDEX_FILE = /^(?:0+[-_])?(?:readme|_?index|toc|summary)\.\w+$/i;
export const TEMPLATE_FILE =
  /^(?:[\w-]*?adr[-_])?[\dxn]*[-_]?(?:m?adr[-_.])?template(?:[-_](?:bare|minimal|short|full))*\.\w+$/i;

const OTHER_MARKUP = /\.(?:adoc|asciidoc|rst)$/i;
const IN_FORCE = /^(?:accepted|approved|adopted|active|decided|implemented|amended)$/;

function readFolder(root: string, folder: string, warnings: string[]): Adr[] {
  return filesUnder(path.resolve(root, folder), 2).flatMap((name) => {
    const file = path.posix.join(folder, name);
    const base = path.basename(name);
    if (OTHER_MARKUP.test(base) && readName(base)) warnings.push(`${file} is not Markdown, and is not listed.`);
    if (!MARKDOWN.test(base) || INDEX_FILE.test(base) || TEMPLATE_FILE.test(base)) return [];
    try {
      const { adr, doubt } = readAdr(file, readText(path.resolve(root, file), MAX_RECORD_BYTES));
      if (doubt) warnings.push(doubt);
      return readName(base) || adr.status || adr.number !== null ? [adr] : [];
    } catch (error) {
      if (!(error instanceof ElvesError)) throw error;
      warnings.push(error.message);
      return [];
    }
  });
}

/** The records of one folder, or of every folder that the project has. */
export function listAdrs(root: string, only?: string): AdrList {
  if (only && !isFolder(path.resolve(root, only)))
    throw badInput(`${only} is not a folder.`, 'For example: elves adr list docs/adr');
  const folders = only ? [only] : adrFolders(root);
  const warnings: string[] = [];
  const adrs = folders.flatMap((folder) => readFolder(root, folder, warnings));
  const counts = new Map<string, number>();
  for (const { status } of adrs) counts.set(status ?? 'no status', (counts.get(status ?? 'no status') ?? 0) + 1);
  return { folders, adrs, counts: Object.fromEntries(counts), warnings };
}

export const isInForce = ({ status, superseded_by }: Adr): boolean => IN_FORCE.test(status ?? '') && !superseded_by;

export function describeAdrs({ folders, adrs, counts, warnings }: AdrList): string {
  const next = 'To add one: elves adr new TITLE';
  if (adrs.length === 0) return ['No decision records were found.', ...warnings, next].join('\n');
  const rows = adrs.map(({ number, title, status, date, domain, superseded_by }) => {
    const replaced = superseded_by && status !== 'superseded' ? `, superseded by ${superseded_by}` : '';
    return [String(number ?? ''), title, (status ?? '') + replaced, date ?? '', domain ?? ''];
  });
  const tally = Object.entries(counts).map(([status, n]) => `${n} ${status}`);
  const total = `${count(adrs.length, 'record')} in ${folders.join(' and ')}: ${tally.join(', ')}.`;
  return [formatTable(['Number', 'Title', 'Status', 'Date', 'Domain'], rows), '', total, ...warnings, next].join('\n');
}
