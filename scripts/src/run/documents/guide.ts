// The survival guide: made from its template once, after which only the live sections are rewritten.

import fs from 'node:fs';
import path from 'node:path';
import type { Gate } from '../../gates/types';
import type { Plan } from '../../plan/types';
import { findAgentRules } from '../../records/agent-rules';
import type { Session } from '../../schemas/session';
import { formatDuration } from '../../system/clock';
import { headingsOf } from '../../system/markdown/sections';
import { redact } from '../../system/redact';
import { markdownCode, markdownProse } from '../../system/strings';
import { readTextFile, writeFile, writeTextFile } from '../../system/text';
import { currentBatch, isDone, startableBatches, titleOf } from '../session/batches';
import { guideSection, sectionKey } from '../session/guide-settings';
import { expectedBatchTime } from '../session/pacing';
import type { Run } from '../session/store';
import { bullets, fill, readTemplate } from '../session/templates';

const TEMPLATE = 'survival-guide-template.md';
const REWRITTEN = ['Session Budget', 'Current Phase', 'Next Exact Batch'];
/** In these the tools own only the lines whose bold label is in the template. */
const SHARED = ['Run Control', 'Plan and Log Paths'];
export const LIVE_SECTIONS = [...REWRITTEN, ...SHARED];

function liveValues({ home, session, settings }: Run, gates: Gate[]): Record<string, string | number> {
  const current = currentBatch(session);
  const next = current ?? startableBatches(session)[0];
  const expected = expectedBatchTime(session);
  const ways = [
    session.run_mode,
    session.guided && 'guided',
    session.no_commit && 'the person commits',
    session.local && 'local',
  ];
  return {
    run_mode: ways.filter(Boolean).join(', '),
    state: session.state,
    gates:
      gates.map(({ name, command }) => `${markdownProse(name)} ${markdownCode(redact(command))}`).join('; ') ||
      'none, so the work is unproven',
    started_at: session.started_at,
    deadline: session.deadline ?? 'none',
    checkpoints: session.checkpoints.join(', ') || 'none',
    batch_time: expected > 0 ? formatDuration(expected) : 'not measured yet',
    remaining: `${session.batches.filter((batch) => !isDone(batch)).length} of ${session.batches.length}`,
    phase: current
      ? `${markdownProse(titleOf(current))}, in its ${current.phases.at(-1)?.name} phase.`
      : 'Between batches.',
    next_batch: next
      ? `${markdownProse(titleOf(next))}\n\n${bullets(next.scope.tasks.slice(0, 20).map(markdownProse), 'See the plan.')}`
      : 'None can start.',
    team_size: settings.batch_sizing.team_size,
    sprint_weeks: settings.batch_sizing.sprint_weeks,
    plan_path: markdownCode(session.plan_path),
    sibling_files: session.sibling_files.map(markdownCode).join(', ') || 'none beside it',
    log_path: markdownCode(session.execution_log_path),
    agent_rules: findAgentRules(home, session.project).map(markdownCode).join(', ') || 'none found',
    branch: markdownCode(session.branch),
    pull_request: session.pr_url ?? (session.pr_number ? `#${session.pr_number}` : 'none'),
  };
}

const guidePath = (home: string, session: Session): string => path.join(home, session.survival_guide_path);

/** A guide that the person wrote beforehand is kept. */
export function createGuide(run: Run, gates: Gate[], plan?: Plan): void {
  const file = guidePath(run.home, run.session);
  if (fs.existsSync(file)) return;
  const mission = markdownProse(redact(plan?.mission || run.session.title));
  const rules = bullets(
    (plan?.non_negotiables ?? []).map((rule) => markdownProse(redact(rule))),
    'None were read from the plan. Add any that it, or the person, states in passing.',
  );
  writeFile(file, fill(readTemplate(TEMPLATE), { ...liveValues(run, gates), mission, non_negotiables: rules }));
}

const labelOf = (item: string): string | undefined => /^[-*] \*\*(.+?):?\*\*/.exec(item)?.[1]?.toLowerCase();

function withTheirLines(fresh: string, old: string): string {
  const itemsOf = (text: string): string[] => text.split(/\n(?![ \t]+\S)/);
  const ours = new Set(itemsOf(fresh).map((item) => labelOf(item) ?? item));
  const theirs = itemsOf(old)
    .filter((item) => item === '' || !ours.has(labelOf(item) ?? item))
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
  if (theirs === '') return fresh;
  return fresh.replace(/\n\n<!--.*-->$|$/, (ending) => `${/^[-*] /.test(theirs) ? '\n' : '\n\n'}${theirs}${ending}`);
}

export function refreshGuide(run: Run, gates: Gate[]): void {
  createGuide(run, gates);
  const file = guidePath(run.home, run.session);
  const guide = readTextFile(file);
  const fresh = fill(readTemplate(TEMPLATE), liveValues(run, gates));
  let text = guide.text.replace(/\r\n?/g, '\n');
  for (const title of LIVE_SECTIONS) {
    const heading = headingsOf(text).find((other) => sectionKey(other.title) === sectionKey(title));
    const body = SHARED.includes(title)
      ? withTheirLines(guideSection(fresh, title), guideSection(text, title))
      : guideSection(fresh, title);
    const [before, after] = heading
      ? [text.slice(0, heading.start), text.slice(heading.end)]
      : [`${text.trimEnd()}\n\n`, ''];
    text = `${before}${'#'.repeat(heading?.depth ?? 2)} ${title}\n\n${body}\n${after && `\n${after}`}`;
  }
  writeTextFile(file, { ...guide, text: text.replaceAll('\n', guide.eol) });
}
