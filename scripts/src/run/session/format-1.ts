// Format 1 kept some facts only inside its sentences. This is the one place that takes them out again.
import { isRecord } from '../../system/data';

type Stored = Record<string, unknown>;

const WITH_REASON =
  /^(?<fact>Batch .+?\) (?:was (?:blocked|skipped|rolled back|split in two)|went ahead of the batch before it)): (?<why>.*)/s;

const EVENT_PARTS: Record<string, RegExp> = {
  denied: /^(?<fact>The guard denied \((?<rule>[\w-]+)\)): (?<command>.*)/s,
  stranger: /^(?<fact>.+): (?<url>https?:\/\/\S+)$/s,
  block: WITH_REASON,
  skip: WITH_REASON,
  rollback: WITH_REASON,
  split: WITH_REASON,
  'order-overridden': WITH_REASON,
};

const recordsIn = (list: unknown): Stored[] => (Array.isArray(list) ? list.filter(isRecord) : []);

function upgradeEvent(event: Stored): void {
  Object.assign(event, EVENT_PARTS[String(event.kind)]?.exec(String(event.text))?.groups);
}

function upgradeReview(review: Stored): void {
  const by = String(review.by);
  review.independent = by !== 'the agent' && !by.endsWith(', of its own work');
}

function upgradeBatch(batch: Stored): void {
  [...recordsIn(batch.reviews), ...recordsIn(batch.judgements)].forEach(upgradeReview);
  if (batch.status === 'blocked' && String(batch.reason).startsWith('the run ended first;')) batch.unfinished = true;
}

/** Makes a session of format 1 into one of format 2. It only adds keys. */
export function upgradeFormat1(session: Stored): void {
  session.format = 2;
  recordsIn(session.events).forEach(upgradeEvent);
  recordsIn(session.judgements).forEach(upgradeReview);
  recordsIn(session.batches).forEach(upgradeBatch);
}
