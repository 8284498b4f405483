// A plan as the person reads it before bed.
import { columns, count, listSome, oneLine, shorten } from '../system/strings';
import { READY_SCORE, type Readiness } from './readiness';
import type { Plan, PlanBatch } from './types';

const MAX_LISTED = 40;

const labelsOf = ({ batches }: Plan, ids: number[]): string[] => ids.map((id) => oneLine(batches[id - 1]?.label ?? ''));

function rowOf(plan: Plan, batch: PlanBatch): string[] {
  const ticked = batch.checklist.filter(({ done }) => done).length;
  return [
    oneLine(batch.label),
    shorten(oneLine(batch.title), 48),
    batch.set_aside ? 'set aside' : batch.status.replace('_', ' '),
    listSome(labelsOf(plan, batch.depends_on), 4) || '-',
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

export function describePlan(plan: Plan, readiness: Readiness): string {
  const open = plan.batches.filter(({ status }) => status !== 'complete');
  const each = (linesOf: (batch: PlanBatch) => string[]): string[] =>
    open.flatMap((batch) => linesOf(batch).map((line) => `${batch.label}: ${line}`));
  const header = ['Batch', 'Title', 'Status', 'After', 'Boxes', 'Tasks', 'Criteria', 'Checks'];
  const waves = plan.waves.map((wave) => labelsOf(plan, wave).join(' + ')).join(' → ');
  return [
    `${shorten(oneLine(plan.title), 120)}: ${count(plan.batches.length, 'batch', 'batches')}, ${open.length} to do`,
    columns([header, ...plan.batches.map((batch) => rowOf(plan, batch))]),
    ...(plan.waves.length < plan.batches.length ? [`Waves: ${waves}`] : []),
    ...listing(
      'Checks that must pass',
      each(({ checks }) => checks),
    ),
    ...listing(
      'Not run as checks',
      each((batch) => batch.not_run.map(({ command, why }) => `${shorten(command, 120)} (${why})`)),
    ),
    ...listing('Carried to you', [
      ...plan.batches
        .filter((batch) => batch.status !== 'complete' || batch.set_aside)
        .flatMap(({ label, carried }) => carried.map(({ kind, text }) => `${label}: ${text} (${kind})`)),
      ...plan.carried.map(({ kind, text }) => `${text} (${kind})`),
    ]),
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
