// What kind of document this is, which settles how much proof a series of batches needs.
import path from 'node:path';
import { frontMatter } from '../system/markdown/sections';
import type { Document } from './entries';
import { parseNumbered } from './numbering';
import { MANUAL_SECTION, PLAN_SECTION, PLAN_WORD, UNIT } from './vocabulary';

/** `doubtful` looks like a record or a prompt, but a plan for a feature of that name would too. */
export type Genre = 'plan' | 'unknown' | 'doubtful' | 'other';

const DECISION_RECORD = /^adr[-\s]?\d/i;
const RUN_FILE = /\b(?:execution log|survival guide)(?:$|:| [-–—])/i;
const OTHER_DOCUMENT = /^(?:change ?log|release notes|contributing|code of conduct)/i;
const RECORD =
  /^(?:quick ?start|research:|handoff)|\b(?:(?:dev\w*|work|session) ?log|post-?mortem|retrospective|ledger)\b/i;
const OTHER_FILE = /^(?:(?:readme|changelog|contributing)(?:[._-][a-z]{2,5})?|pull_request_template)$/i;
const AGENT_FILE = /^(?:agents|claude|skill)$/i;
const PROMPT_KEY =
  /^(?:allowed-tools|argument-hint|tools|disable-model-invocation):|^description:.{0,300}\buse (?:this \w+ )?when\b/im;
const GUIDE = /\b(?:guide|tutorial|how to|runbook|walkthrough|getting started)\b(?!.*\bplan\b)/i;

export const titleOf = ({ entries }: Document): string | undefined =>
  entries.find(({ rank }) => rank === 1)?.text.replaceAll('`', '');

/** The family that numbers every main section, as where a text is nothing but "Step 1", "Step 2". */
function soleUnit({ entries }: Document): string | undefined {
  const families = new Set(entries.filter(({ rank }) => rank === 2).map(({ text }) => parseNumbered(text)?.family));
  const [family = ''] = families;
  return families.size === 1 && UNIT.test(family) ? family : undefined;
}

export function genreOf(document: Document): Genre {
  const name = path.parse(document.file).name;
  const title = titleOf(document) ?? '';
  const sections = document.entries
    .filter(({ rank }) => rank <= 3)
    .map(({ text }) => text.replace(/^[^\p{L}]+/u, '').toLowerCase());
  const has = (...names: string[]): boolean => names.every((one) => sections.includes(one));
  const unit = soleUnit(document);
  if (DECISION_RECORD.test(title) || AGENT_FILE.test(name)) return 'other';
  if ((RUN_FILE.test(title) || RUN_FILE.test(name.replace(/[-_]/g, ' '))) && !PLAN_WORD.test(title)) return 'other';
  if (unit === 'batch') return 'plan';
  if (PROMPT_KEY.test(frontMatter(document.source.text)?.yaml ?? '')) return 'doubtful';
  if (PLAN_WORD.test(title) && !GUIDE.test(title)) return 'plan';
  if (OTHER_FILE.test(name) || has('decision', 'consequences') || has('decision outcome')) return 'other';
  if (sections.filter((section) => MANUAL_SECTION.test(section)).length >= 2) return 'other';
  if (PLAN_WORD.test(name) || /^plans?$/i.test(path.basename(path.dirname(document.file)))) {
    return OTHER_DOCUMENT.test(title) ? 'doubtful' : 'plan';
  }
  if (OTHER_DOCUMENT.test(title) || RECORD.test(title)) return 'doubtful';
  const namesWork = unit !== undefined || sections.some((section) => PLAN_SECTION.test(section));
  return namesWork && !GUIDE.test(title) ? 'plan' : 'unknown';
}
