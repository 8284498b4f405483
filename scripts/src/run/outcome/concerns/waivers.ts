// Gates and tests that were let off.
import type { GateOverride, Waiver } from '../../../schemas/gate-proof';
import type { Session } from '../../../schemas/session';
import { listSome, sentence } from '../../../system/strings';
import { describeSetAside } from '../../requirements/gate-baseline';
import { type Concern, seen } from './kinds';

const GROUNDS: Record<Waiver['grounds'], string> = {
  'red-at-start': 'it was failing before the run began',
  flaky: 'it has both failed and passed on the same content',
  plan: 'the plan says',
  review: 'a reviewer tied it to the task',
  instruction: 'you said, as the agent recorded it,',
};

const SETTINGS: Record<GateOverride['by'], string> = {
  skill: "the skill's settings",
  project: "the repository's elves.config.json",
  local: "this clone's settings",
  guide: 'the survival guide',
};

function waiverFacts({ kind, covers, grounds, quote, failures }: Waiver): string {
  const what = covers.map(({ text }) => text).join('; ');
  const because = sentence(`because ${GROUNDS[grounds]}${quote ? ` "${quote}"` : ''}`);
  if (kind === 'integrity') return `${sentence(what)} The change was allowed ${because}`;
  return `The gate ${what} failed, and was waived ${because}${failures.length > 0 ? ` It excuses: ${sentence(listSome(failures, 5))}` : ''}`;
}

export const describeWaiver = (waiver: Waiver): string => `${waiverFacts(waiver)} Reason: ${sentence(waiver.why)}`;

/** Those that bear on work which is on the branch, or under way. */
export const standingWaivers = ({ waivers, batches }: Session): Waiver[] =>
  waivers.filter(({ batch, grounds }) => {
    const status = batches[(batch ?? 0) - 1]?.status ?? 'complete';
    return grounds === 'red-at-start' || status === 'complete' || status === 'in_progress';
  });

/** The waived changes after which the tests prove less. The rest only expect what the plan asked for. */
export const weakeningsIn = ({ kind, covers }: Waiver): Waiver['covers'] =>
  kind === 'integrity' ? covers.filter(({ nature = 'weakened' }) => nature === 'weakened') : [];

/** A command that the repository itself gives for a gate is that gate, and no replacement for it. */
export const isOverridden = ({ by, change }: GateOverride): boolean => by !== 'project' || change === 'off';

function overrideConcern(override: GateOverride): Concern {
  const { name, command, change, replacement, by } = override;
  const gate = `The project's gate ${name} (${command})`;
  const kind = isOverridden(override) ? 'waiver' : 'conditions';
  return change === 'off'
    ? seen(kind, `${gate} was turned off in ${SETTINGS[by]}.`)
    : seen(kind, `${gate} was replaced, in ${SETTINGS[by]}, by:`, { code: replacement });
}

function waiverConcern(waiver: Waiver): Concern {
  const test = weakeningsIn(waiver).length > 0 ? 'weakened-test' : 'changed-test';
  // A reviewer's tie has no reason but the task, which the text quotes.
  const said = waiver.by ? undefined : waiver.why;
  return seen(waiver.kind === 'gate' ? 'waiver' : test, waiverFacts(waiver), { batch: waiver.batch, said });
}

/** A criterion such as "all tests pass" was taken as met, with the failures from before the run left to the person. */
const checksSetAside = ({ batches }: Session): Concern[] =>
  batches.flatMap(({ id, proof, done_with: other }) =>
    (proof && !other ? proof.checks : [])
      .filter(({ compared }) => compared)
      .map((check) =>
        seen('waiver', `${sentence(`The check of ${describeSetAside(check)}`)} It runs:`, {
          batch: id,
          code: check.command,
        }),
      ),
  );

const unreadTests = ({ batches }: Session): Concern[] =>
  batches.flatMap(({ id, proof, done_with: other }) =>
    (other ? [] : (proof?.unread_tests ?? [])).map(({ file, reason }) =>
      seen('unread-test', `${sentence(`${file} ${reason}`)} Elves cannot say whether it was weakened.`, { batch: id }),
    ),
  );

export const waiverConcerns = (session: Session): Concern[] => [
  ...session.gate_overrides.map(overrideConcern),
  ...standingWaivers(session).map(waiverConcern),
  ...checksSetAside(session),
  ...unreadTests(session),
  ...session.flakes.map(({ batch, gate }) =>
    seen('conditions', `The gate ${gate} is flaky: it failed and then passed on the same content.`, { batch }),
  ),
];
