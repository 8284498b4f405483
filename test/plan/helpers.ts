import path from 'node:path';
import { readPlan } from '../../scripts/src/plan/read';
import { folder, write } from '../helpers/repo';

/** Saves one text, or a map of files of which the first is the plan, and returns the plan's path. */
export function saved(content, name = 'work.md') {
  const files = typeof content === 'string' || Buffer.isBuffer(content) ? { [name]: content } : content;
  return path.join(write(folder(), files), Object.keys(files)[0]);
}

export const planOf = (content, options?) => readPlan(saved(content), options);

export const batchOf = async (body) => (await planOf(`# Plan\n\n## Batch 1: Only\n\n${body}\n`)).batches[0];

export const fence = (language, code) => `\`\`\`${language}\n${code}\n\`\`\`\n`;
