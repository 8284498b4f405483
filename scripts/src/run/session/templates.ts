import { skillPath } from '../../system/skill';
import { readText } from '../../system/text';

/** A template from references/, less its `<!-- template: … -->` remarks, which are for whoever edits it. */
export const readTemplate = (name: string): string =>
  readText(skillPath('references', name)).replace(/<!-- template:[\s\S]*?-->\n*/g, '');

/** One pass, so that a value which looks like a placeholder stays as it is. */
export const fill = (template: string, values: Record<string, string | number>): string =>
  template.replace(/\{\{(\w+)\}\}/g, (placeholder, key: string) => String(values[key] ?? placeholder));

export const bullets = (lines: string[], otherwise = 'None.'): string =>
  lines.length > 0 ? lines.map((line) => `- ${line}`).join('\n') : otherwise;
