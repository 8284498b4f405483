// Sessions that agents wrote by hand, before the tools kept them: no two have the same shape.
import type { Batch } from '../../schemas/batch';
import { isRecord } from '../../system/data';

type Data = Record<string, unknown>;

export interface HandWrittenBatch {
  id: number;
  label: string;
  name: string;
  status: Batch['status'];
  original: Data;
}

export const textAt = (data: Data, ...keys: string[]): string | undefined =>
  keys.map((key) => data[key]).find((value): value is string => typeof value === 'string' && value.trim() !== '');

function statusOf(word: unknown): Batch['status'] {
  const status = String(word ?? '')
    .toLowerCase()
    .replace(/^[^a-z]+/, '');
  if (/^(complete|done|finished|merged|shipped|landed|passed|closed)/.test(status)) return 'complete';
  if (/^(in.?progress|active|running|started|current|wip|in.?review|implement|validat|review)/.test(status))
    return 'in_progress';
  if (/^(block|fail)/.test(status)) return 'blocked';
  return /^(skip|cancel|drop|superseded|not.?needed|defer)/.test(status) ? 'skipped' : 'pending';
}

export function handWrittenBatches({ batches }: Data): HandWrittenBatch[] {
  const listed = Array.isArray(batches)
    ? batches
    : Object.entries(isRecord(batches) ? batches : {}).flatMap(([id, value]) => {
        if (isRecord(value)) return { id, ...value };
        return typeof value === 'string' ? { id, status: value } : [];
      });
  return listed.map((entry: unknown, i) => {
    const original: Data = isRecord(entry) ? entry : { name: String(entry) };
    const label = String(original.id ?? original.number ?? original.batch ?? i + 1);
    const name = textAt(original, 'name', 'title', 'summary') ?? `Batch ${label}`;
    return { id: i + 1, label, name, status: statusOf(original.status ?? original.state), original };
  });
}

export function handWrittenPullRequest(data: Data): number | null {
  const nested = [data.pull_request, data.pr].map((value) => (isRecord(value) ? (value.number ?? value.url) : value));
  const numbers = [data.pr_number, ...nested, data.pr_url].map((value) =>
    Number(/(?:^#?|\/pull\/)(\d+)\/?$/.exec(String(value))?.[1]),
  );
  return numbers.find((number) => number > 0) ?? null;
}

export function handWrittenState(data: Data): 'finished' | 'stopped' | 'running' {
  if (statusOf(data.status) === 'complete') return 'finished';
  return /^(stop|pause|block)/i.test(String(data.status)) ? 'stopped' : 'running';
}
