const SAYS_NOTHING = /^(?:implementation[-_ ])?(?:plan|tasks?(?:[-_ ]?list)?|to-?do|checklist|roadmap)$/i;

/** OpenSpec and Kiro head every plan alike, and tell them apart by the folder. `name` is the plan's file or folder. */
export const titleForRun = (title: string, name: string): string =>
  SAYS_NOTHING.test(title) && !SAYS_NOTHING.test(name) ? `${title}: ${name.replace(/[-_]+/g, ' ')}` : title;
