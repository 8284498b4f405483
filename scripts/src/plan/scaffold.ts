// Fills the templates in references/. A line whose slot has nothing to hold is left out.
import { skillPath } from '../system/skill';
import { oneLine } from '../system/strings';
import { readText } from '../system/text';
import type { PlanBatch } from './types';

export const DOCUMENT_FOLDERS = { plan: 'docs/plans', spec: 'docs/specs', prd: 'docs/prds' } as const;
export type DocumentKind = keyof typeof DOCUMENT_FOLDERS;

/** What an earlier run leaves to the plan that extends it. */
export interface Inheritance {
  plan: string;
  files: string[];
  patterns: string[];
  decisions: string[];
}

export interface Seed {
  id: string;
  title: string;
  implements: string[];
  phase?: PlanBatch;
  earlier?: Inheritance;
  gaps: { ref: string; title: string; reason: string; next: string }[];
}

const SLOT_LINE = /^(.*?)\{\{(\w+)\}\}(.*)\n/gm;
/** A gap that was once put off is required work in the plan that takes it. */
const CARRIED_MARK =
  /^(?:deferred|manual|nice[ -]to[ -]have|optional): | ?\((?:deferred|manual|nice[ -]to[ -]have|optional)[^()]*\)| [-–—] deferred\b.*/gi;

/** Other people's words as one line that opens no comment, fence or list. */
const asText = (text: string): string =>
  oneLine(text)
    .replaceAll('<!--', '&lt;!--')
    .replace(/^(?:[#>+~-]|\* |`{3})/, '\\$&');

const orBlank = (items: string[] = []): string[] => (items.length > 0 ? items.map(asText) : ['TBD']);

function earlierSection({ plan, files, patterns, decisions }: Inheritance): string[] {
  const part = (name: string, items: string[]): string[] =>
    items.length > 0 ? [`**${name}:**`, '', ...items.map((item) => `- ${asText(item)}`), ''] : [];
  return [
    '## From the earlier run',
    '',
    `This plan extends \`${plan}\`.`,
    '',
    ...part(
      'Its files',
      files.map((file) => `\`${file}\``),
    ),
    ...part('Patterns that it built on', patterns),
    ...part('Its decisions', decisions),
  ];
}

/** The document's text. A slot with several values repeats its line. */
export function scaffold(kind: DocumentKind, seed: Seed): string {
  const { phase, earlier } = seed;
  const part = (label: string, words: string): string =>
    /^(?:unknown)?$/i.test(words) ? '' : `${label}: ${words.replace(CARRIED_MARK, '')}`;
  const gaps = seed.gaps.map(({ ref, title, reason, next }) =>
    [part(ref, title), part('Why it was left', reason), part('Next step', next)]
      .filter(Boolean)
      .map((words) => words.replace(/\.$/, ''))
      .join('. '),
  );
  const slots: Record<string, string[]> = {
    id: [JSON.stringify(seed.id)],
    implements: seed.implements.length > 0 ? [JSON.stringify(seed.implements)] : [],
    phase: phase ? [JSON.stringify(phase.label)] : [],
    extends: earlier ? [JSON.stringify(earlier.plan)] : [],
    title: [asText(seed.title)],
    mission: orBlank(phase && [phase.tasks.join('. ')]),
    earlier: earlier ? earlierSection(earlier) : [],
    batch: orBlank(phase ? [phase.title] : gaps.length > 0 ? ['Close known gaps'] : []),
    task: orBlank([...(phase?.tasks ?? []), ...gaps]),
    criterion: orBlank(phase?.criteria),
  };
  return readText(skillPath('references', `${kind}-template.md`)).replace(
    SLOT_LINE,
    (line, before: string, name: string, after: string) =>
      slots[name]?.map((value) => `${before}${value}${after}\n`).join('') ?? line,
  );
}
