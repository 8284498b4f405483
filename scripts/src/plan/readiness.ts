import fs from 'node:fs';
import path from 'node:path';
import { splitNul, tryGit } from '../system/git';
import { listSome, shorten } from '../system/strings';
import { numberOf } from './batch-number';
import { isPlaceholder } from './loose-ends';
import { isFile } from './sources';
import type { Plan, PlanBatch } from './types';

export interface Loss {
  rule: string;
  points: number;
  message: string;
  fix: string;
}

export interface Readiness {
  score: number;
  losses: Loss[];
}

/** Under this score a plan is worth fixing before the night. */
export const READY_SCORE = 7;

const LIMITS = { tasks: 15, files: 15, minutes: 240 };
const VAGUE =
  /^(?:it |everything |the \w+ )?(?:works?|looks?|is|should work)(?: (?:well|good|right|fine|done|correctly|properly|as expected))*\.?$/i;

const labels = (batches: PlanBatch[]): string[] => batches.map(numberOf);

/** Plans often cite a file by the end of its path, so any tracked file that ends so will do. */
function brokenCitations(root: string, { citations }: Plan): string[] {
  const tracked = new Map<string, string[]>();
  for (const file of citations.length > 0 ? splitNul(tryGit(root, ['ls-files', '-z']) ?? '') : []) {
    const name = path.posix.basename(file);
    tracked
      .set(name, tracked.get(name) ?? [])
      .get(name)
      ?.push(file);
  }
  const lengths = new Map<string, number>();
  const linesIn = (file: string): number => {
    if (!lengths.has(file)) lengths.set(file, fs.readFileSync(file, 'latin1').trimEnd().split('\n').length);
    return lengths.get(file) ?? 0;
  };
  return citations.flatMap(({ file, line }) => {
    const alike = tracked.get(path.posix.basename(file))?.filter((other) => other.endsWith(`/${file}`)) ?? [];
    const found = [file, ...alike].map((name) => path.join(root, name)).filter(isFile);
    if (found.length === 0) return file;
    return line === undefined || found.some((one) => linesIn(one) >= line) ? [] : `${file}:${line}`;
  });
}

function sharedFiles({ waves, batches }: Plan): string[] {
  return waves.flatMap((wave) => {
    const owners = new Map<string, string>();
    const open = wave.map((id) => batches[id - 1] as PlanBatch).filter(({ status }) => status !== 'complete');
    return open.flatMap(({ label, files }) =>
      files.flatMap((file) => {
        const other = owners.get(file);
        owners.set(file, other ?? label);
        return other ? `${file} (${other} and ${label})` : [];
      }),
    );
  });
}

const isOversized = ({ tasks, files, estimate_minutes = 0 }: PlanBatch): boolean =>
  tasks.length > LIMITS.tasks || files.length > LIMITS.files || estimate_minutes > LIMITS.minutes;

/** Ten points, less those of each rule that the unfinished part of the plan breaks. */
export function scoreReadiness(root: string, plan: Plan): Readiness {
  const open = plan.batches.filter(({ status }) => status !== 'complete');
  const isReal = (text: string): boolean => !VAGUE.test(text) && !isPlaceholder(text);
  const losses: Loss[] = [];
  function judge(rule: string, points: number, faults: string[], what: string, fix: string): void {
    if (faults.length > 0) losses.push({ rule, points, message: `${what}: ${listSome([...new Set(faults)], 5)}`, fix });
  }
  const weight = (lacking: PlanBatch[]): number => (lacking.length * 2 > open.length ? 2 : 1);

  const untestable = open.filter(({ criteria }) => !criteria.some(isReal));
  judge(
    'criteria',
    weight(untestable),
    labels(untestable),
    'Batches without testable criteria',
    'Under "Acceptance criteria", say what can be seen to be true when the batch is done.',
  );
  const unverified = plan.checks.length > 0 ? [] : open.filter(({ checks }) => checks.length === 0);
  judge(
    'verification',
    weight(unverified),
    labels(unverified),
    'Batches without a verification command',
    'Add "**Verify:** `COMMAND`", with a command that ends by itself and exits 0 only on success.',
  );
  judge(
    'citations',
    1,
    brokenCitations(root, plan),
    'Cited files or lines that do not exist',
    'Correct each path and line, or mark the file as one to create.',
  );
  judge(
    'placeholders',
    1,
    plan.placeholders.map(({ file, line }) => `${path.basename(file)}:${line}`),
    'Placeholders',
    'Fill each in or remove it.',
  );
  judge(
    'open-questions',
    1,
    plan.open_questions.filter(isReal).map((text) => shorten(text, 60)),
    'Open questions',
    'Answer each now, or write down what to assume: nobody can be asked at night.',
  );
  judge(
    'size',
    1,
    labels(open.filter(isOversized)),
    'Oversized batches',
    `Split each to at most ${LIMITS.tasks} tasks, ${LIMITS.files} files and ${LIMITS.minutes / 60} hours.`,
  );
  judge(
    'shared-files',
    1,
    sharedFiles(plan),
    'Parallel batches that share files',
    'Make one depend on the other, or move the shared change to an earlier batch.',
  );
  const unstated = [
    ...(plan.risks.some(isReal) ? [] : ['Risks']),
    ...(plan.out_of_scope.some(isReal) ? [] : ['Out of scope']),
  ];
  judge(
    'risks-and-scope',
    1,
    unstated,
    'Sections that are missing or empty',
    'Add them: what could go wrong, and what is not being built.',
  );
  return { score: losses.reduce((score, { points }) => score - points, 10), losses };
}
