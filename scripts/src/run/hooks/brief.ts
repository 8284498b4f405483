// What an agent that remembers nothing needs in order to go on.
import path from 'node:path';
import type { ActiveRun } from '../../guard/active-run';
import type { Session } from '../../schemas/session';
import { messageOf } from '../../system/errors';
import { skillPath } from '../../system/skill';
import { shorten } from '../../system/strings';
import { readText } from '../../system/text';
import { guideSection } from '../session/guide-settings';
import { findNextHere, printNext } from '../steps/next';
import { forgetShown } from '../steps/shown';
import { hookMessage, howToCall, skillSection } from './message';
import { readStanding } from './standing';

const MAX_BRIEF = 5900;
const CUT = '\n(The rest is in the files under "Where things are".)';

interface Part {
  title: string;
  text: string;
}

/** Short parts stay whole, and the long ones share what room is left. */
function fitted(parts: Part[], room: number): Part[] {
  const lengths = parts.map(({ text }) => text.length).sort((a, b) => a - b);
  let left = room;
  for (const [i, length] of lengths.entries()) {
    const share = Math.floor(left / (lengths.length - i));
    if (length > share) {
      return parts.map(({ title, text }) => ({
        title,
        text: text.length > share ? shorten(text, share - CUT.length) + CUT : text,
      }));
    }
    left -= length;
  }
  return parts;
}

const render = (parts: Part[]): string => parts.map(({ title, text }) => `${title}\n${text}`).join('\n\n');

function runMode({ run_mode, guided, local, no_commit, deadline, branch }: Session): string {
  const ways = [run_mode, guided ? 'guided' : 'unattended', local && 'local', no_commit && 'the person commits'];
  return `${ways.filter(Boolean).join(', ')}; on the branch ${branch}; ${deadline ? `until ${deadline}` : 'no deadline'}`;
}

function placesOf(home: string, session?: Session): string {
  const documents = {
    Skill: skillPath('SKILL.md'),
    Project: home,
    Plan: session?.plan_path,
    'Survival guide': session?.survival_guide_path,
    'Execution log': session?.execution_log_path,
    Constitution: session?.constitution?.path,
  };
  const lines = Object.entries(documents).flatMap(([name, file]) => (file ? [`- ${name}: ${file}`] : []));
  return [howToCall(), ...lines].join('\n');
}

function guideOf(home: string, session?: Session): string {
  try {
    return session ? readText(path.join(home, session.survival_guide_path)) : '';
  } catch {
    // A lost guide must not cost the agent the rest of the brief.
    return '';
  }
}

export async function recoveryBrief(active: ActiveRun, hostSession?: string): Promise<string> {
  const { session, owner } = readStanding(active, hostSession);
  const guide = guideOf(active.home, session);
  const next = await findNextHere(active.root).then(printNext, messageOf);
  forgetShown(active.root);
  const opening = {
    title: '# An Elves run is under way',
    text: hookMessage(owner === 'this' ? 'Brief' : 'Brief for another session'),
  };
  const standing = [
    { title: '## Hard rules', text: skillSection('SKILL.md', 'Hard rules') },
    { title: '## Mission', text: guideSection(guide, 'Mission') || (session?.title ?? '') },
    { title: '## Run mode', text: session ? runMode(session) : '' },
    { title: '## Non-negotiables', text: guideSection(guide, 'Non-Negotiables') },
  ].filter(({ text }) => text);
  const closing = [
    { title: '## Where things are', text: placesOf(active.home, session) },
    { title: '## Now', text: next },
  ];
  const fixed = render([opening, ...standing.map(({ title }) => ({ title, text: '' })), ...closing]).length;
  return shorten(render([opening, ...fitted(standing, MAX_BRIEF - fixed), ...closing]), MAX_BRIEF);
}
