// Which run a report is of, and where it is written.
import fs from 'node:fs';
import path from 'node:path';
import { renderHtml } from '../../report/html';
import { renderMarkdown } from '../../report/markdown';
import type { Session } from '../../schemas/session';
import { badInput, messageOf } from '../../system/errors';
import { tryGit } from '../../system/git';
import { isInside, repoPath, statePath } from '../../system/layout';
import { listSome } from '../../system/strings';
import { writeFile } from '../../system/text';
import { foldDenials } from '../documents/sync';
import { archivedRuns, archivePath } from '../session/archive';
import { runFiles } from '../session/bookkeeping';
import { homeOf } from '../session/store';
import { buildReport } from './build';
import { findLatestSession, isOwnSession } from './status';

const RENDERERS = { html: renderHtml, md: renderMarkdown };
const MARKDOWN_FILE = /\.(?:md|markdown)$/i;

export interface ReportOptions {
  /** A file, or `-` to have the text back. */
  out?: string;
  format?: keyof typeof RENDERERS;
  run?: string;
}

export interface Reported {
  session_id: string;
  state: Session['state'];
  format: keyof typeof RENDERERS;
  path: string | null;
  content?: string;
  /** The file is among the working files of a run under way, so it has made the proof stale. */
  in_content?: boolean;
}

function sessionNamed(root: string, id: string | undefined): Session {
  const archived = id === undefined ? [] : archivedRuns(homeOf(root));
  const session = archived.find(({ session_id }) => session_id === id) ?? findLatestSession(root);
  if (!isOwnSession(session))
    throw badInput('This session was written by hand, so there is no proof to report.', 'elves resume takes it over');
  if (id === undefined || session.session_id === id) return session;
  const known = new Set([session, ...archived].map(({ session_id }) => session_id));
  throw badInput(`There is no run "${id}" here. There are: ${listSome([...known], 12)}.`);
}

function writeOut(root: string, session: Session, file: string, content: string): void {
  const isTheRuns = [...runFiles(session), ...session.plan_files].includes(repoPath(root, file));
  if (isTheRuns) throw badInput(`${file} belongs to the run, and the report would replace it.`, 'Name another file.');
  const [runs, own] = [statePath(root, 'runs'), statePath(root, 'runs', session.session_id)];
  if (isInside(runs, file) && !isInside(own, file))
    throw badInput(`${file} is among the records of another run.`, 'Name another file.');
  try {
    if (fs.statSync(file, { throwIfNoEntry: false })?.isFile() === false) throw new Error('it is not a file');
    writeFile(file, content);
  } catch (error) {
    throw badInput(`The report cannot be written to ${file}: ${messageOf(error)}.`, 'Name a file, or - to print it.');
  }
}

/** A run that is reopened keeps the report that the person read, as report-1.html and so on. */
function keepEarlierReport(root: string, { session_id: id, revisions }: Session, format: string): void {
  if (revisions.length === 0) return;
  const [last, kept] = [`report.${format}`, `report-${revisions.length}.${format}`].map((name) =>
    archivePath(root, id, name),
  ) as [string, string];
  const writtenAt = fs.statSync(last, { throwIfNoEntry: false })?.mtimeMs;
  if (writtenAt && writtenAt < Date.parse(revisions.at(-1)?.at ?? '')) fs.renameSync(last, kept);
}

export function makeReport(root: string, { out, run, ...options }: ReportOptions): Reported {
  const home = homeOf(root);
  const session = sessionNamed(root, run);
  const { session_id, state } = session;
  // In memory only: a report changes nothing.
  if (!session.outcome) foldDenials(home, session);
  const format = options.format ?? (MARKDOWN_FILE.test(out ?? '') ? 'md' : 'html');
  const content = RENDERERS[format](buildReport(home, session));
  if (out === '-') return { session_id, state, format, path: null, content };
  const file = out ? path.resolve(out) : archivePath(home, session_id, `report.${format}`);
  if (!out) keepEarlierReport(home, session, format);
  writeOut(home, session, file, content);
  const isContent = (): boolean =>
    isInside(root, file) && tryGit(root, ['check-ignore', '-q', '--', file]) === undefined;
  return { session_id, state, format, path: file, in_content: !session.outcome && isContent() };
}

/** Writes both forms into a finished run's archive, and returns the path of the page. */
export function archiveReport(root: string, session: Session): string {
  const report = buildReport(root, session);
  const fileFor = (format: string): string => archivePath(root, session.session_id, `report.${format}`);
  for (const [format, render] of Object.entries(RENDERERS)) {
    keepEarlierReport(root, session, format);
    writeFile(fileFor(format), render(report));
  }
  return fileFor('html');
}
