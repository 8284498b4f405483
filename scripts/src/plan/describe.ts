// A plan as the person reads it before bed.
import { columns, count, listSome, oneLine, shorten } from '../system/strings';
import { numberOf } from './batch-number';
import { READY_SCORE, type Readiness } from './readiness';
import type { Plan, PlanBatch } from './types';

const MAX_LISTED = 40;

function rowOf(batch: PlanBatch): string[] {
  const ticked = batch.checklist.filter(({ done }) => done).length;
  return [
    numberOf(batch),
    shorten(oneLine(batch.title), 48),
    batch.set_aside ? 'set aside' : batch.status.replace('_', ' '),
    listSome(batch.depends_on.map(String), 4) || '-',
    batch.checklist.length > 0 ? `${ticked}/${batch.checklist.length}` : '-',
    ...[batch.tasks, batch.criteria, batch.checks].map(({ length }) => String(length)),
  ];
}

function listing(heading: string, lines: string[]): string[] {
  const shown = lines.slice(0, MAX_LISTED).map((line) => `  ${shorten(oneLine(line), 200)}`);
  if (lines.length > MAX_LISTED) shown.push(`  and ${lines.length - MAX_LISTED} more, which --json shows`);
  return lines.length > 0 ? [[`${heading}:`, ...shown].join('\n')] : [];
}

function readinessLines({ score, losses }: Readiness): string {
  const lines = losses.map(({ points, message, fix }) => `  -${points} ${oneLine(message)}\n     → ${fix}`);
  return [`Readiness: ${score}/10${score < READY_SCORE ? ', worth fixing before the night' : ''}`, ...lines].join('\n');
}

const ofWhole = (line: string): string => `Whole plan: ${line}`;

const notRun = ({ not_run }: Plan | PlanBatch): string[] =>
  not_run.map(({ command, why }) => `${shorten(command, 120)} (${why})`);

export function describePlan(plan: Plan, readiness: Readiness): string {
  const open = plan.batches.filter(({ status }) => status !== 'complete');
  const each = (linesOf: (batch: PlanBatch) => string[]): string[] =>
    open.flatMap((batch) => linesOf(batch).map((line) => `${numberOf(batch)}: ${line}`));
  const header = ['Batch', 'Title', 'Status', 'After', 'Boxes', 'Tasks', 'Criteria', 'Checks'];
  const waves = plan.waves.map((wave) => wave.join(' + ')).join(' → ');
  const checks = [...each((batch) => batch.checks), ...plan.checks.map(ofWhole)];
  const about = (heading: string, test: (batch: PlanBatch) => unknown): string[] =>
    open.some(test) ? [`${heading}: ${listSome(open.filter(test).map(numberOf), MAX_LISTED)}`] : [];
  return [
    `${shorten(oneLine(plan.title), 120)}: ${count(plan.batches.length, 'batch', 'batches')}, ${open.length} to do`,
    columns([header, ...plan.batches.map((batch) => rowOf(batch))]),
    ...(plan.waves.length < plan.batches.length ? [`Waves: ${waves}`] : []),
    ...about('Batches that only verify', ({ verifies_only }) => verifies_only),
    ...about('Batches that end with failing gates, so each is done with the next', ({ leaves_red }) => leaves_red),
    // The person agrees to these by starting the run, so none is cut short or left off.
    ...(checks.length > 0
      ? [['Checks that must pass:', ...checks.map((line) => `  ${oneLine(line)}`)].join('\n')]
      : []),
    ...listing('Not run as checks', [...each(notRun), ...notRun(plan).map(ofWhole)]),
    ...listing('Carried to you', [
      ...plan.batches
        .filter((batch) => batch.status !== 'complete' || batch.set_aside)
        .flatMap((batch) => batch.carried.map(({ kind, text }) => `${numberOf(batch)}: ${text} (${kind})`)),
      ...plan.carried.map(({ kind, text }) => ofWhole(`${text} (${kind})`)),
    ]),
    ...listing('For the review of the whole branch, or else for you', plan.criteria),
    ...listing('Warnings', plan.warnings),
    ...(open.length > 0 ? [readinessLines(readiness)] : []),
  ].join('\n\n');
}

/** Anything but letters and digits becomes an entity, so that a title cannot end its node or add markup. */
const mermaidText = (text: string): string =>
  shorten(oneLine(text), 60).replace(/[^\p{L}\p{N} .,:_/-]/gu, (char) => `#${char.codePointAt(0)};`);

export function mermaidOf({ batches }: Plan): string {
  const nodes = batches.map(
    ({ id, label, title, status }) =>
      `  b${id}["${mermaidText(`${label}: ${title}`)}"]${status === 'complete' ? ':::complete' : ''}`,
  );
  const edges = batches.flatMap(({ id, depends_on }) => depends_on.map((need) => `  b${need} --> b${id}`));
  return ['flowchart TD', ...nodes, ...edges, '  classDef complete stroke-dasharray: 4'].join('\n');
}
