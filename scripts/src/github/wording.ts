// Telling a finding from the rest of what is posted. Formats change, so whatever is not recognised counts as a finding.
import { oneLine } from '../system/strings';

/** `notice` says that there was no review. `summary` asks for nothing: a walkthrough, a wrapper, a clean bill. */
export type Purport = 'finding' | 'notice' | 'summary';

function withoutHtmlComments(body: string): string {
  const [first = '', ...rest] = body.split('<!--');
  const kept = rest.map((part) => (part.includes('-->') ? part.slice(part.indexOf('-->') + 3) : `<!--${part}`));
  return first + kept.join('');
}

const FOLD = /(<details\b[^<>]{0,100}>|<\/details>)/i;
const FOLD_TITLE = /^[\s>]{0,20}<summary>([^\n]{0,200}?)<\/summary>/i;
const BOILERPLATE_FOLD =
  /review (?:details|info)|prompt (?:for|to fix)|about (?:codex|gemini)|autofix|analysis chain|summary per file|learnings (?:used|added)/i;

/** Without the folded sections that hold a bot's settings, its workings, and its orders to coding agents. */
function withoutBoilerplateFolds(body: string): string {
  const parts = body.split(FOLD);
  let hiddenDepth = 0;
  return parts
    .filter((part, i) => {
      const step = i % 2 === 0 ? 0 : part.startsWith('</') ? -1 : 1;
      const title = step === 1 ? FOLD_TITLE.exec(parts[i + 1] ?? '')?.[1] : undefined;
      if (hiddenDepth === 0 && !BOILERPLATE_FOLD.test(title ?? '')) return step === 0;
      hiddenDepth += step;
      return false;
    })
    .join('');
}

const LAYOUT = /<\/?(?:summary|blockquote|sub|br)\/?>|!\[([^[\]]{0,80})\]\([^()\s]{0,300}\)/gi;
const BOILERPLATE_LINE =
  /^(?:✅ (?:Addressed in commits?|Confirmed as addressed)\b.*|Useful\? React with .*|\**Actionable comments posted: \d+\**|#* ?(?:💡 )?Codex Review|Here are some automated review suggestions.*|\**Reviewed commit:.*|-{3,}|>)$/;
const SUPPRESSED = /(?:Suppressed comments|Comments suppressed due to low confidence) \(\d+\)/i;
const COPILOT_OVERVIEW = /^#* ?Pull request overview\b|^Copilot reviewed \d+ out of \d+ /im;

/** A person's words as they are, and a bot's without its trimmings. */
export function wordsOf(body: string, isBot: boolean): string {
  const visible = withoutHtmlComments(body.replace(/\r\n?/g, '\n'));
  if (!isBot) return visible.trim();
  const text = withoutBoilerplateFolds(visible)
    .replace(LAYOUT, '$1')
    .split('\n')
    .filter((line) => !BOILERPLATE_LINE.test(line.trim()))
    .join('\n')
    .replace(/\n{3,}/g, '\n\n');
  return text.slice(Math.max(0, text.search(SUPPRESSED))).trim();
}

const CODERABBIT_NOTICE =
  /<!-- This is an auto-generated comment: (?:rate limited|review paused|skip review|failure) by coderabbit\.ai -->/;
const SUMMARY_MARK =
  /<!-- (?:This is an auto-generated comment: (?:summarize|review in progress) by coderabbit\.ai|walkthrough_start|codex-pull-request-review-summary) -->|^\[vc\]: #/;

// These match a comment's opening line, since a finding may well be about rate limits or quotas.
const NOTICES = [
  /^(?:(?:review )?(?:rate )?limit(?:ed| exceeded| reached)|reviews? (?:paused|skipped|failed|rate limited)|quota (?:exceeded|reached))(?:$|[.!:])/i,
  /^(?:sorry.{0,60}, )?you(?: have|'ve) (?:reached|exceeded|hit|used(?: up)?) your .{0,60}(?:limit|quota)/i,
  /^\S+ has (?:reached|exceeded) the .{0,30}limit for /i,
  /^Codex usage limits have been reached|^To use Codex here/i,
  /^(?:Copilot|Gemini) (?:was unable|is unable|wasn't able|encountered an error)/i,
];
const SUMMARIES = [
  /^(?:walkthrough|summary of changes|summary by \w+|reviewer's guide|codecov report|actions? performed)\W*$/i,
  /^Codex Review: Didn't find any major issues/i,
  /^No (?:actionable comments|issues) (?:were )?(?:generated|found)(?: in the recent review| across \d+ files?)?\W*$/i,
  /^Deploy Preview for .{1,200} (?:ready|processing|canceled)|^Changeset detected$/i,
];
const SONAR_CLEAN = /Quality Gate passed[\s\S]{0,1000}\b0 New issues/i;
const DECORATION = /^[^\p{L}\p{N}[]*(?:\[!\w+\])?|[*_`]/gu;

const openingOf = (words: string): string =>
  words
    .split('\n', 12)
    .map((line) => line.slice(0, 300).replace(DECORATION, '').trim())
    .find(Boolean) ?? '';

/** Whether a bot's comment, or its status, says that it did not review. */
export const isNotice = (words: string): boolean => NOTICES.some((notice) => notice.test(openingOf(words)));

/** For what a bot posts outside a thread. */
export function purportOf(body: string): Purport {
  const words = wordsOf(body, true);
  if (SUPPRESSED.test(words)) return 'finding';
  if (CODERABBIT_NOTICE.test(body) || isNotice(words)) return 'notice';
  const opening = openingOf(words);
  const isSummary =
    SUMMARY_MARK.test(body) ||
    COPILOT_OVERVIEW.test(words) ||
    SONAR_CLEAN.test(words) ||
    SUMMARIES.some((summary) => summary.test(opening));
  return isSummary || isPleasantry(words) ? 'summary' : 'finding';
}

const KIND_WORDS =
  /\b(?:lgtm|looks good(?: to me)?|thanks|thank you|nice(?: work)?|great(?: work)?|approved|ship it)\b|\+1|[👍🎉🚀✅🙏]/giu;
const PUNCTUATION = /^[\s.,!\p{Variation_Selector}]*$/u;
const BOT_COMMAND = /^(?:@[\w-]+|\/gemini) (?:(?:full )?review|resume|pause|summary)$/i;

/** Thanks, approval, or a word to a bot: nothing to answer. */
export const isPleasantry = (words: string): boolean =>
  PUNCTUATION.test(words.replace(KIND_WORDS, '')) || BOT_COMMAND.test(words);

const MOVING_PARTS = /\b[0-9a-f]{7,40}\b|\blines? \d+(?:-\d+)?|(?<=\w):\d+|`\d+(?:-\d+)?`/g;

/** What stays the same when a finding is raised again on a later commit. */
export const gistOf = (words: string): string => oneLine(words.toLowerCase().replace(MOVING_PARTS, ''));
