// Marks each failure of a run so that it is known again after its lines, or its file, have moved.
import fs from 'node:fs';
import path from 'node:path';
import type { Fingerprint } from '../../schemas/gate-proof';
import { shortId } from '../../system/hash';
import { isInside, repoPath } from '../../system/layout';
import { redact } from '../../system/redact';
import { shorten } from '../../system/strings';
import type { Gate, Totals } from '../types';
import { countedIn, DIAGNOSTIC_READERS, type Diagnostic } from './diagnostics';

export const MOST_MARKS = 20_000;
const MOST_LINES = 2000;
const LARGEST_SOURCE = 4 * 2 ** 20;
/** Durations, times, line numbers, addresses and temporary names, which differ between two runs of one failure. */
const INCIDENTAL =
  /\/(?:tmp|var\/folders)\/\S+|\S+-debug-\d+\.log|\b(?:0x)?[\da-f]{7,}\b|(?<![A-Za-z\d])\d[\d.:TZ-]*(?: ?[mµn]?s\b)?/g;
/** What passed, stack frames and progress tell nothing of what failed. */
const SAYS_NOTHING = /^\s*(?:$|[✓✔√.]+(?: |$)|ok\b|pass(?:ed)?\b|at \S|> )|\b(?:ok|passed)$/i;
const CRASH = /^(?:[\w.]*(?:Error|Exception)\b|Traceback |panic: |fatal\b|Segmentation fault|FAIL\b)/;
const WARNINGS_FAIL = /too many warnings|warnings were emitted|max(?:imum number of)?[- ]warnings/i;
const BAILS = /^Bail out!|stopping after \d+ failures?/;
const BAILING_COMMAND = /--bail\b|-fail-?fast\b(?<!no-fail-fast)|\bcargo test\b(?!.*--no-fail-fast)/;

export const withoutIncidentals = (text: string): string => text.replace(INCIDENTAL, '#').replace(/\s+/g, ' ').trim();

interface Problem {
  mark: string;
  text: string;
}

type Subject = Pick<Gate, 'kind' | 'command' | 'folder'>;

function sourceReader(root: string, { folder = '.' }: Subject): (file: string) => { name: string; lines: string[] } {
  const known = new Map<string, { name: string; lines: string[] }>();
  return (file) => {
    const places = [path.resolve(root, folder, file), path.resolve(root, file)].filter((place) =>
      isInside(root, place),
    );
    const read = (): { name: string; lines: string[] } => {
      const found = places.find((place) => fs.existsSync(place) && fs.statSync(place).isFile());
      const isReadable = found && fs.statSync(found).size <= LARGEST_SOURCE;
      return {
        name: found ? repoPath(root, found) : file,
        lines: isReadable ? fs.readFileSync(found, 'utf8').split('\n') : [],
      };
    };
    return known.get(file) ?? (known.set(file, read()).get(file) as { name: string; lines: string[] });
  };
}

/** A diagnostic is its message and the text of its line. After a dot comes a looser mark: its message and its file. */
function problemsOf(root: string, gate: Subject, diagnostics: Diagnostic[]): Problem[] {
  const sourceOf = sourceReader(root, gate);
  return diagnostics.map(({ file, line, message }) => {
    const { name, lines } = sourceOf(file);
    const [said, code] = [withoutIncidentals(message), lines[(line ?? 0) - 1]?.replace(/\s+/g, '')];
    const loose = shortId(name, said);
    return {
      mark: code ? `${shortId(said, code)}.${loose}` : loose,
      text: `${name}${line ? `:${line}` : ''} ${message.replace(/\s+/g, ' ')}`,
    };
  });
}

export interface FingerprintCollector {
  add(line: string): void;
  finish(run: { tests: string[]; totals?: Totals; code: number }): { fingerprint: Fingerprint; problems: string[] };
}

export function fingerprintCollector(root: string, gate: Subject): FingerprintCollector {
  const isStatic = ['format', 'lint', 'typecheck', 'build'].includes(gate.kind);
  const diagnostics: Diagnostic[] = [];
  const [lines, crashes] = [new Set<string>(), new Set<string>()];
  let [counted, overflow, warningsFail, bails] = [0, 0, false, BAILING_COMMAND.test(gate.command)];
  const readers = DIAGNOSTIC_READERS.map((reader) =>
    reader((diagnostic) => {
      if (diagnostics.length < MOST_MARKS)
        diagnostics.push({ ...diagnostic, message: diagnostic.message.replaceAll(`${root}/`, '') });
      else overflow++;
    }),
  );
  const lineProblem = (text: string): Problem => ({ mark: shortId(withoutIncidentals(text)), text });
  return {
    add(raw) {
      for (const reader of readers) reader(raw);
      counted += countedIn(raw);
      warningsFail ||= WARNINGS_FAIL.test(raw);
      bails ||= BAILS.test(raw);
      if (CRASH.test(raw) && crashes.size < MOST_LINES) crashes.add(raw.replaceAll(`${root}/`, ''));
      if (SAYS_NOTHING.test(raw)) return;
      // The latest lines are kept: a failure comes at the end of long output.
      if (lines.size >= MOST_LINES) lines.delete(lines.values().next().value ?? '');
      lines.add(raw.replaceAll(`${root}/`, ''));
    },
    finish({ tests, totals, code }) {
      const believed = diagnostics.filter(({ isLoose }) => !isLoose || (isStatic && tests.length === 0));
      const errors = believed.filter(({ isWarning }) => !isWarning);
      const failing = warningsFail || (isStatic && errors.length === 0 && crashes.size === 0) ? believed : errors;
      const named = [...tests.map((text) => ({ mark: shortId(text), text })), ...problemsOf(root, gate, failing)];
      // Beside failing tests, an error's line is one of theirs. Beside diagnostics it is a failure of its own.
      const others = named.length === 0 ? lines : tests.length === 0 && !totals ? crashes : [];
      const problems = [...named, ...[...others].map(lineProblem)];
      const uncounted = Math.max(0, counted - failing.length) + Math.max(0, (totals?.failed ?? 0) - tests.length);
      const ranNoTest = ['test', 'e2e'].includes(gate.kind) && named.length > 0 && tests.length === 0 && !totals;
      return {
        fingerprint: {
          of: named.length > 0 ? 'failures' : 'output',
          marks: problems.map(({ mark }) => mark).join(' '),
          unmarked: Math.max(overflow, uncounted),
          exit_code: code,
          ends_early: ranNoTest || bails || undefined,
        },
        problems: problems.map(({ text }) => shorten(redact(text), 240)),
      };
    },
  };
}
