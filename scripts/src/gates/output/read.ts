import fs from 'node:fs';
import { redact } from '../../system/redact';
import type { Gate, GateResult } from '../types';

export async function readOutput(run: {
  root: string;
  log: string;
  gate: Gate;
  since: number;
  failed: boolean;
}): Promise<Pick<GateResult, 'excerpt' | 'totals' | 'failures'>> {
  if (!run.failed) return {};
  let tail = '';
  for await (const chunk of fs.createReadStream(run.log, 'utf8')) tail = (tail + chunk).slice(-10_000);
  return { excerpt: redact(tail).trim().slice(-3000) };
}
