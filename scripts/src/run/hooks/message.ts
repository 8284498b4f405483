import { skillPath } from '../../system/skill';
import { shellWord } from '../../system/strings';
import { readTextIfPresent } from '../../system/text';
import { guideSection } from '../session/guide-settings';

/** A section of one of the skill's Markdown files. */
export const skillSection = (file: string, title: string): string =>
  guideSection(readTextIfPresent(skillPath(file)) ?? '', title);

/** What a hook says to the agent. The words are in Markdown so that people can change them. */
export const hookMessage = (title: string): string => skillSection('references/hook-messages.md', title);

export const howToCall = (): string => `\`elves\` is \`node ${shellWord(skillPath('scripts/elves'))}\`.`;
