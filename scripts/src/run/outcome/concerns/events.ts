import type { EventKind, RunEvent } from '../../../schemas/event';
import { listSome, sentence } from '../../../system/strings';
import { type Concern, seen } from './kinds';

/** Null for an event that is only history, or that is told through its batch. */
const EVENT_CONCERNS: Record<EventKind, Concern['kind'] | null> = {
  block: null,
  checkpoint: null,
  'contract-narrowed': 'course',
  denied: 'denied',
  install: 'conditions',
  'order-overridden': 'course',
  outage: 'conditions',
  'plan-edited': 'course',
  records: 'conditions',
  repair: 'conditions',
  restart: null,
  resume: null,
  'review-reversed': 'course',
  revise: null,
  rollback: 'course',
  'run-control': 'course',
  'set-aside': 'conditions',
  skip: null,
  split: 'course',
  stalled: 'conditions',
  stop: null,
  stranded: 'untested',
  stranger: 'feedback',
  takeover: 'conditions',
  unheard: null,
  wait: null,
};

export function concernOfEvent({
  kind: event,
  batch,
  text,
  fact,
  why,
  command,
  url,
  rule,
  added,
}: RunEvent): Concern[] {
  const kind = EVENT_CONCERNS[event];
  if (!kind) return [];
  // What the edit dropped is told from `plan_dropped`.
  if (added)
    return added.length > 0
      ? [seen(kind, sentence(`An edit added to the plan: ${listSome(added, 8)}`), { batch })]
      : [];
  if (rule) return [seen(kind, `The guard denied this (${rule}):`, { batch, code: command })];
  return [fact ? seen(kind, sentence(fact), { batch, said: why, url, code: command }) : seen(kind, text, { batch })];
}
