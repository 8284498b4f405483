// What each agent is told. The words are in references/supervisor.
import path from 'node:path';
import type { Reader } from '../run/requirements/briefed';
import { guideSection } from '../run/session/guide-settings';
import type { Run } from '../run/session/store';
import { fill, readTemplate } from '../run/session/templates';
import { statePath } from '../system/layout';
import { skillPath } from '../system/skill';
import { readText } from '../system/text';

/** The rest of SKILL.md is about what the supervisor does itself. */
const WORKERS_SECTIONS = ['Hard rules', 'When it does not go well', 'References'];

function readWorkersSkill(): string {
  const skill = readText(skillPath('SKILL.md'));
  return WORKERS_SECTIONS.map((title) => `## ${title}\n\n${guideSection(skill, title)}`).join('\n\n');
}

export const setbackText = (setback: string | undefined): string =>
  setback ? fill(readTemplate('supervisor/setback.md'), { setback }) : '';

export function workerPrompt({ root, home, session }: Run, now: string, setback?: string): string {
  return fill(readTemplate('supervisor/worker.md'), {
    plan: session.plan_path,
    guide: path.join(home, session.survival_guide_path),
    elves: statePath(root, 'bin', 'elves'),
    skill_folder: skillPath(),
    skill: readWorkersSkill(),
    setback: setbackText(setback),
    next: now,
  });
}

export const readerPrompt = (reader: Reader, briefFile: string, setback?: string): string =>
  fill(readTemplate('supervisor/reviewer.md'), { reader, brief: readText(briefFile), setback: setbackText(setback) });
