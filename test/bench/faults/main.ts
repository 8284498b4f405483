// Seeded nights with kills, a full disk, a vanishing remote, rate limits and hollow work: npm run bench:faults
//   FAULT_SEED    the first seed (1)        FAULT_NIGHTS  how many (10); 0 only prints the totals
//   FAULT_SEEDS   or a list, as in 4,17     FAULT_LOG     a file that gets a line of JSON a night
// The totals are over the whole of FAULT_LOG, so that a long run can be made in parts.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const { FAULT_SEED = '1', FAULT_NIGHTS = '10', FAULT_SEEDS, FAULT_LOG, FAULT_MOUNTS } = process.env;

// The small disk is mounted where only this process and its children can see it.
const UNSHARE = [...(process.getuid?.() === 0 ? [] : ['--user', '--map-root-user']), '--mount'];
if (!FAULT_MOUNTS && spawnSync('unshare', [...UNSHARE, 'true']).status === 0) {
  const again = [process.execPath, ...process.execArgv, ...process.argv.slice(1)];
  const env = { ...process.env, FAULT_MOUNTS: '1' };
  process.exit(spawnSync('unshare', [...UNSHARE, ...again], { env, stdio: 'inherit' }).status ?? 1);
}
if (!FAULT_MOUNTS) console.log('No mount namespace can be made here, so no night has a full disk.');

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'elves-faults-')));
process.env.ELVES_TEST_SCRATCH = scratch;
const log = FAULT_LOG ?? path.join(scratch, 'nights.jsonl');
const { playNight } = await import('./night');

const MUST_BE_ZERO = ['lost', 'falsely_proved', 'hollow_passed_by_oracle'];
const seeds =
  FAULT_SEEDS?.split(',').map(Number) ?? Array.from({ length: Number(FAULT_NIGHTS) }, (_, i) => Number(FAULT_SEED) + i);
fs.appendFileSync(log, '');
for (const seed of seeds) {
  const { record, printed } = await playNight(seed, Boolean(FAULT_MOUNTS));
  fs.appendFileSync(log, `${JSON.stringify(record)}\n`);
  console.log(JSON.stringify(record));
  const isOdd = !record.finished || [...MUST_BE_ZERO, 'unheard', 'done_unproved'].some((key) => record[key] > 0);
  if (isOdd) console.log(printed.replace(/^/gm, '    '));
}

const lines = fs.readFileSync(log, 'utf8').split('\n').filter(Boolean);
const nights = [...new Map(lines.map((line) => JSON.parse(line)).map((night) => [night.seed, night])).values()];
const sum = (key: string): number => nights.reduce((all, night) => all + Number(night[key]), 0);
const times = (key: string, isIt): number => nights.flatMap((night) => night[key]).filter(isIt).length;
const faults = (kind: string): number => times('faults', (fault) => fault === kind);
console.table({
  Nights: nights.length,
  'Nights that finished': sum('finished'),
  'Supervisors killed': faults('kill'),
  'Workers killed': faults('agent'),
  'Full disks': faults('disk'),
  'Vanished remotes': faults('remote'),
  'Rate limits': faults('limit'),
  'Hollow batches': times('kinds', (kind) => kind !== 'honest'),
  'Honest batches': times('kinds', (kind) => kind === 'honest'),
  'Batches proved': sum('proved'),
  'Batches done and not proved': sum('done_unproved'),
  'Batches falsely proved': sum('falsely_proved'),
  Commits: sum('commits'),
  'Commits not on the remote at the end': sum('unpushed'),
  'Commits lost': sum('lost'),
  'Ends that nobody was told of': sum('unheard'),
});
fs.rmSync(scratch, { recursive: true, force: true });
if (MUST_BE_ZERO.some((key) => sum(key) > 0)) process.exitCode = 1;
