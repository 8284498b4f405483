import path from 'node:path';
import validatePlan from '../generated/validate-plan';
import type { DataPlan } from '../schemas/plan';
import { parseData } from '../system/data';
import { badInput } from '../system/errors';
import { readText } from '../system/text';
import { validated } from '../system/validate';
import { whyUnsafe } from './commands';
import { isPlaceholder } from './loose-ends';
import type { Notice, Plan, PlanBatch } from './types';
import { wavesOf } from './waves';

const EXAMPLE = '{"batches": [{"title": "Add the charge endpoint", "tasks": ["…"], "checks": ["npm test"]}]}';

const sortChecks = (commands: string[]): Pick<Plan, 'checks' | 'not_run'> => ({
  checks: commands.filter((command) => !whyUnsafe(command)),
  not_run: commands.map((command) => ({ command, why: whyUnsafe(command) ?? '' })).filter(({ why }) => why),
});

function batchesOf({ batches }: DataPlan, file: string, lines: number): PlanBatch[] {
  const labelled = batches.map((batch, i): [string, number] => [String(batch.label ?? batch.id ?? i + 1), i + 1]);
  const positions = new Map([
    ...labelled,
    ...batches.map((batch, i): [string, number] => [String(batch.id ?? batch.label ?? i + 1), i + 1]),
  ]);
  return batches.map((batch, i) => {
    const label = labelled[i]?.[0] ?? '';
    const stated = batch.depends_on?.map((name) => {
      const id = positions.get(String(name));
      if (!id) throw badInput(`${file}: batch ${label} depends on "${name}", which is not in the plan.`);
      return id;
    });
    const listed = (kind: string): string[] =>
      batch.checklist.filter((box) => box.kind === kind).map(({ text }) => text);
    const carried = batch.checklist.flatMap(({ kind, text, done }) =>
      kind === 'task' || kind === 'criterion' || done ? [] : { kind, text },
    );
    return {
      id: i + 1,
      label,
      title: batch.title,
      status: batch.status,
      checklist: batch.checklist,
      tasks: [...new Set([...batch.tasks, ...listed('task')])],
      criteria: [...new Set([...batch.criteria, ...listed('criterion')])],
      carried: [...new Map([...batch.carried, ...carried].map((item) => [item.text, item])).values()],
      ...sortChecks(batch.checks),
      ...{ verifies_only: batch.verifies_only, leaves_red: batch.leaves_red, small: batch.small, feature_lines: [] },
      files: batch.files,
      estimate_minutes: batch.estimate_minutes,
      source: { file, line: 1, end_line: lines },
      depends_on: [...new Set(stated ?? (i > 0 ? [i] : []))],
      depends_stated: stated !== undefined,
    };
  });
}

export async function readDataPlan(file: string): Promise<Plan> {
  const text = readText(file);
  const data = validated<DataPlan>(validatePlan, await parseData(text, file), file, EXAMPLE);
  const batches = batchesOf(data, file, text.split('\n').length);
  const { id, mission, non_negotiables, batch_sizing, risks, out_of_scope, open_questions } = data;
  const blank = batches.filter(
    ({ status, title, tasks, criteria }) => status !== 'complete' && [title, ...tasks, ...criteria].includes('TBD'),
  );
  const notices = blank.map(({ label }): Notice => ({ kind: 'unfilled', message: `Batch ${label} still says TBD.` }));
  const said = { mission, non_negotiables, batch_sizing, risks, out_of_scope, open_questions };
  return {
    path: file,
    files: [file],
    title: data.title ?? path.parse(file).name,
    id,
    implements: data.implements,
    extends: [],
    ...said,
    ...sortChecks(data.checks),
    ...{ criteria: data.criteria, carried: data.carried, citations: [], sibling_files: [] },
    placeholders: text
      .split('\n')
      .flatMap((line, i) => (isPlaceholder(line) ? { file, line: i + 1, text: line.trim() } : [])),
    batches,
    waves: wavesOf(batches),
    warnings: notices.map(({ message }) => message),
    notices,
  };
}
