// From the plan's words about order to batch ids, and from those to waves.
import { badInput } from '../system/errors';
import { listSome, shorten } from '../system/strings';
import type { Draft } from './batch';
import { numberOf } from './batch-number';
import type { Entry } from './entries';
import { type Index, indexOf, MAX_WORDING, referencesIn } from './references';
import type { Notice, PlanBatch } from './types';

const MAX_EDGES = 200_000;
const NOTHING = /^(?:[-–—[\] ]*$|none\b|n\/a\b|nothing\b|no(?:$| dep)|无|なし|없음|ninguna|aucune|keine)/i;
const NOTHING_BUT = /\b(?:after|needs?|requires?|once|but|except|beyond|besides|other than|assum\w+|uses)\b.*\d/i;
const EVERYTHING =
  /^all(?: (?:previous|prior|earlier|other|preceding|above|of the above))?(?: \p{L}+)?(?: (?:complete|done))?\.?$/iu;
const PREVIOUS = /^(?:the )?(?:previous|prior|preceding) \p{L}+(?<!s)\.?$/iu;
const STATEMENT = /^(.{1,80}?)(?::.{0,40}?)? ?\b(?:depends? on|blocked by|requires)\b:? (.*)$/i;

/** Lines outside the batches such as "Tasks 6 & 7: blocked by Task 5". */
function statedElsewhere(outside: Entry[], index: Index): Map<number, number[]> {
  const stated = new Map<number, number[]>();
  for (const { text, type } of outside) {
    const [, subject = '', object = ''] = (type !== 'code' && STATEMENT.exec(text.slice(0, MAX_WORDING))) || [];
    if (!/\p{L}s? ?\d/u.test(subject) || /\b(?:not|no)\b/i.test(subject)) continue;
    const needs = referencesIn(object.split(/[.;] | [-–—] \D|, (?:but|can)/)[0] ?? '', index).ids;
    for (const id of referencesIn(subject, index).ids.slice(0, 50)) {
      // Loose prose is believed only where it agrees with the plan's order.
      if (needs.length > 0 && needs.every((need) => need < id) && !stated.has(id)) stated.set(id, needs);
    }
  }
  return stated;
}

function statedBy(draft: Draft, index: Index): number[] | 'unclear' | undefined {
  const { depends, id, label, source } = draft;
  if (depends === undefined) return undefined;
  if (NOTHING.test(depends)) return NOTHING_BUT.test(depends.slice(0, MAX_WORDING)) && id > 1 ? 'unclear' : [];
  if (PREVIOUS.test(depends) && id > 1) return [id - 1];
  if (EVERYTHING.test(depends)) return Array.from({ length: id - 1 }, (_, i) => i + 1);
  const { ids, isWhole, unknown } = referencesIn(depends, index);
  if (unknown) {
    throw badInput(
      `${source.file}, line ${source.line}: batch ${label} depends on "${unknown}", which is not in the plan.`,
      `Name one of: ${listSome(
        index.drafts.map((other) => other.label),
        20,
      )}.`,
    );
  }
  if (!isWhole) return 'unclear';
  // A batch may mention its own parts; only a bare reference to itself is a cycle.
  const others = /^(?:\p{L}+ )?\w+$/u.test(depends) ? ids : ids.filter((other) => other !== id);
  return others.length > 0 ? others : undefined;
}

const unclearNotice = (label: string, wording: string): Notice => ({
  kind: 'dependency',
  message: `Batch ${label} depends on "${shorten(wording, 80)}", which was not understood whole, so it keeps its place in the plan's order.`,
});

export function resolveDependencies(drafts: Draft[], outside: Entry[]): { batches: PlanBatch[]; notices: Notice[] } {
  const notices: Notice[] = [];
  const index = indexOf(drafts);
  const elsewhere = statedElsewhere(outside, index);
  const batches: PlanBatch[] = [];
  // The batches that the next one follows if it says nothing, and those that an earlier batch waits for.
  let previous: number[] = [];
  const awaited = new Set<number>();
  const unawaited = new Set<number>();
  let edges = 0;
  let besideBefore: number[] = [];
  for (const draft of drafts) {
    const { family: _family, depends = '', parallel, ...batch } = draft;
    const said = statedBy(draft, index) ?? elsewhere.get(batch.id);
    const stated = said === 'unclear' ? undefined : said;
    if (said === 'unclear') notices.push(unclearNotice(numberOf(draft), depends));
    const beside = referencesIn(parallel ?? '', index).ids;
    const isBeside = said !== 'unclear' && (beside.includes(batch.id - 1) || besideBefore.includes(batch.id));
    const partner = isBeside ? batches.at(-1) : undefined;
    // What is not understood may name any earlier batch, so it waits for them all.
    const inOrder = said === 'unclear' ? [...unawaited] : (partner?.depends_on ?? previous);
    const implied = awaited.has(batch.id) ? [] : inOrder;
    const needs = [...new Set(stated ?? implied)].sort((a, b) => a - b);
    edges += needs.length + previous.length;
    if (edges > MAX_EDGES) throw badInput(`The plan has more than ${MAX_EDGES} dependencies.`, 'Split the plan.');
    for (const need of needs) {
      awaited.add(need);
      unawaited.delete(need);
    }
    if (!awaited.has(batch.id)) unawaited.add(batch.id);
    previous = partner ? [...previous, batch.id] : [batch.id];
    besideBefore = beside;
    batches.push({ ...batch, depends_on: needs, depends_stated: stated !== undefined || partner !== undefined });
  }
  return { batches, notices };
}
