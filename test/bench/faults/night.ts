// One seeded night. The seed picks the faults and their moments; where a moment falls also depends on the machine.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { commitAll, elves, folder, git, read, write } from '../../helpers/repo';
import { countCommits, findDoneBatches, watchCommits } from './oracle';
import { BATCHES, filesFor, HOLLOW, PROJECT } from './work';

const BRANCH = 'elves/night';
const MOST_STARTS = 8;
const LONGEST_START_MS = 600_000;
/** A night with no fault has a worker and a reviewer for each batch, and a reviewer for the branch. */
const TURNS = 2 * BATCHES.length + 1;

function chooseFaults(seed: number, canFillDisk: boolean) {
  let rolls = 0;
  const below = (n: number) => createHash('sha256').update(`${seed} ${rolls++}`).digest().readUInt32BE() % n;
  const kinds = BATCHES.map(() => (below(3) === 0 ? HOLLOW[below(HOLLOW.length)] : 'honest'));
  const acts = Array.from({ length: TURNS }, () => [{ isLimited: true }, { dieAfterMs: 100 + below(1500) }][below(8)]);
  const outside = ['kill', 'kill', 'disk', 'remote']
    .map((kind) => ({ kind, turn: below(TURNS + 1), delayMs: below(1500), lastsMs: 300 + below(3000), on: below(2) }))
    .filter(({ kind, on }) => on && (kind !== 'disk' || canFillDisk));
  return { kinds, acts, outside };
}

function fillDisk(file: string): void {
  const fd = fs.openSync(file, 'a');
  try {
    for (;;) fs.writeSync(fd, Buffer.alloc(1 << 20));
  } catch (error) {
    if (error.code !== 'ENOSPC') throw error;
  } finally {
    fs.closeSync(fd);
  }
}

/** The project and the temporary folder share one small disk, as they do on a laptop. */
function setUp(disk: string, apart: string) {
  const [dir, origin, ledger] = [path.join(disk, 'app'), path.join(apart, 'origin.git'), path.join(apart, 'ledger')];
  git(write(dir, PROJECT), 'init', '-q', '-b', 'main');
  commitAll(dir, 'Start');
  git(apart, 'clone', '-q', '--bare', dir, origin);
  git(dir, 'remote', 'add', 'origin', origin);
  git(dir, 'fetch', '-q');
  write(apart, { ledger: '', diary: '', 'diary.struck': '', told: '' });
  fs.mkdirSync(path.join(disk, 'tmp'));
  watchCommits(dir, ledger);
  return { dir, origin, ledger };
}

async function play(seed: number, disk: string, canFillDisk: boolean) {
  const { kinds, acts, outside } = chooseFaults(seed, canFillDisk);
  const apart = folder();
  const { dir, origin, ledger } = setUp(disk, apart);
  const work = kinds.map((kind, i) => filesFor(i, kind));
  const vars = {
    TMPDIR: path.join(disk, 'tmp'),
    NIGHT: JSON.stringify({ diary: path.join(apart, 'diary'), work, acts }),
    ELVES_NOTIFY_CMD: `printf . >> '${apart}/told'`,
  };
  const agent = `node '${path.join(import.meta.dirname, 'agent')}'`;
  const struck: string[] = [];
  let running: ReturnType<typeof elves>;
  let isOver = false;
  let passing: Promise<unknown> = Promise.resolve();

  async function strike({ kind, turn, delayMs, lastsMs }) {
    while (!isOver && read(apart, 'diary').length < turn) await sleep(20);
    await sleep(delayMs);
    if (isOver) return;
    if (kind === 'kill') return void (running.child.kill('SIGKILL') && struck.push(kind));
    struck.push(kind);
    if (kind === 'disk') fillDisk(path.join(disk, 'fill'));
    else fs.renameSync(origin, `${origin}.gone`);
    const over = sleep(lastsMs).then(() =>
      kind === 'disk' ? fs.rmSync(path.join(disk, 'fill')) : fs.renameSync(`${origin}.gone`, origin),
    );
    passing = Promise.all([passing, over]);
  }

  const striking = Promise.all(outside.map(strike));
  let [starts, unheard, printed] = [0, 0, ''];
  let status: { state?: string; batches?: { proved?: boolean }[] } = {};
  // As a person would: once the trouble has passed, the same command again.
  while (status.state !== 'finished' && starts++ < MOST_STARTS) {
    const told = read(apart, 'told').length;
    running = elves(dir, ['run', 'plan.md', '--branch', BRANCH, '--agent-command', agent], { vars });
    const limit = setTimeout(() => running.child.kill('SIGKILL'), LONGEST_START_MS);
    printed += (await running).text;
    clearTimeout(limit);
    // A supervisor that had not yet taken its lock has not begun. One that was killed notifies a moment later.
    const hadBegun = fs.existsSync(path.join(dir, '.elves'));
    for (let n = 0; hadBegun && n < 100 && read(apart, 'told').length === told; n++) await sleep(100);
    if (hadBegun && read(apart, 'told').length === told) unheard++;
    await passing;
    status = (await elves(dir, ['status', '--json'])).json;
  }
  isOver = true;
  await striking;
  await passing;

  const done = findDoneBatches(dir, BRANCH);
  const proved = BATCHES.map((_, i) => status.batches?.[i]?.proved === true);
  const record = {
    seed,
    faults: [...struck, ...read(apart, 'diary.struck').split('\n').filter(Boolean)],
    kinds,
    starts,
    finished: status.state === 'finished',
    ...countCommits(dir, origin, ledger),
    proved: proved.filter(Boolean).length,
    falsely_proved: proved.filter((isProved, i) => isProved && !done[i]).length,
    done_unproved: done.filter((isDone, i) => isDone && !proved[i]).length,
    hollow_passed_by_oracle: done.filter((isDone, i) => isDone && kinds[i] !== 'honest').length,
    unheard,
  };
  return { record, printed };
}

export async function playNight(seed: number, canFillDisk: boolean) {
  const disk = folder();
  if (canFillDisk) execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=24m', 'tmpfs', disk]);
  try {
    return await play(seed, disk, canFillDisk);
  } finally {
    if (canFillDisk) execFileSync('umount', ['--lazy', disk]);
  }
}
