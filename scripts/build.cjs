// Installs and builds a plain clone. It runs before any dependency exists, so it uses Node alone.
const fs = require('node:fs');
const path = require('node:path');

const root = path.dirname(__dirname);
const dist = path.join(__dirname, 'dist');
const stamp = path.join(dist, 'source.txt');
const lock = path.join(__dirname, 'dist.lock');
const LIMIT_MS = 10 * 60_000;

const isBuilt = () => fs.existsSync(path.join(dist, 'cli.cjs'));
const SOURCES = ['package.json', 'package-lock.json', 'tsup.config.ts', 'scripts/src'];
const missingSources = () => SOURCES.filter((name) => !fs.existsSync(path.join(root, name)));
const canBuild = () => missingSources().length === 0;
const modified = (file) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const readOrEmpty = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');

/** The source's files, and its folders, which end in a slash. */
function entriesUnder(folder) {
  const inside = fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === 'generated') return [];
    return entry.isDirectory() ? entriesUnder(`${folder}${entry.name}/`) : [folder + entry.name];
  });
  return [folder, ...inside];
}

/** The source's hash, and then what to watch for a change in it. */
function sourceStamp() {
  const entries = [...entriesUnder('scripts/src/'), 'package.json'];
  const hash = require('node:crypto').createHash('sha256');
  for (const name of entries)
    hash.update(name).update(name.endsWith('/') ? '' : fs.readFileSync(path.join(root, name)));
  return [hash.digest('hex'), 'package.json', ...entries.filter((name) => name.endsWith('/'))].join('\n');
}

/**
 * Every command asks this, so at a glance it looks only at the folders' times, which a pull or a checkout changes.
 * A copy changes them too, so they only decide whether to compare the text.
 */
function isCurrent(atAGlance) {
  if (!isBuilt()) return false;
  if (!canBuild()) return true;
  const [built, builtAt] = [readOrEmpty(stamp), modified(stamp)];
  const watched = built.split('\n').slice(1);
  if (atAGlance && watched.length > 0 && watched.every((name) => modified(path.join(root, name)) <= builtAt))
    return true;
  if (built !== sourceStamp()) return false;
  fs.utimes(stamp, new Date(), new Date(), () => {});
  return true;
}

function lockIsAbandoned() {
  const age = Date.now() - modified(lock);
  const pid = Number(readOrEmpty(path.join(lock, 'pid')));
  if (!pid) return fs.existsSync(lock) && age > 5000;
  try {
    process.kill(pid, 0);
    return age > 2 * LIMIT_MS;
  } catch (error) {
    return error.code === 'ESRCH';
  }
}

function takeLock() {
  for (;;) {
    try {
      fs.mkdirSync(lock);
      return fs.writeFileSync(path.join(lock, 'pid'), String(process.pid));
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
      if (lockIsAbandoned()) fs.rmSync(lock, { recursive: true, force: true });
      else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
    }
  }
}

function npm(words, vars = {}) {
  // A global install passes its own settings down, which would send the build tools elsewhere.
  const inherited = Object.entries(process.env).filter(([key]) => !/^npm_config_(global|location|prefix)$/i.test(key));
  const result = require('node:child_process').spawnSync(`npm ${words}`, {
    cwd: root,
    env: { ...Object.fromEntries(inherited), ...vars },
    shell: true,
    encoding: 'utf8',
    timeout: LIMIT_MS,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  if (result.status !== 0) throw new Error(`npm ${words} failed:\n${`${result.stdout}${result.stderr}`.slice(-3000)}`);
}

function hasDependencies() {
  const wanted = Object.entries(require('../package.json').devDependencies);
  return wanted.every(([name, version]) => {
    return readOrEmpty(path.join(root, 'node_modules', name, 'package.json')).includes(`"${version}"`);
  });
}

function build() {
  process.stderr.write('Elves is installing its tools and building itself. This happens once.\n');
  const source = sourceStamp();
  const draft = path.join(lock, 'dist');
  if (!hasDependencies()) npm('ci --ignore-scripts --include=dev');
  npm('run build', { ELVES_BUILD_DIR: draft });
  fs.writeFileSync(path.join(draft, path.basename(stamp)), source);
  fs.rmSync(dist, { recursive: true, force: true });
  fs.renameSync(draft, dist);
}

const describeUnbuilt = () =>
  `This copy has no scripts/dist, and lacks ${missingSources().join(', ')} to build it from.\n` +
  '→ In a whole clone of Elves, run: node scripts/elves --version. That builds it. Then copy scripts/ again.';

function ensureBuilt({ atAGlance = false } = {}) {
  if (isCurrent(atAGlance)) return;
  try {
    if (!canBuild()) throw new Error(describeUnbuilt());
    takeLock();
    try {
      if (!isCurrent()) build();
    } finally {
      fs.rmSync(lock, { recursive: true, force: true });
    }
  } catch (error) {
    process.stderr.write(`Elves could not build itself. ${error.message}\n`);
    process.exit(3);
  }
}

/**
 * For a global install from git, npm prepares its temporary clone with an inner install that is global too. That leaves
 * a link to the clone where the package is about to be unpacked, and the clone is then deleted.
 */
function undoLinkToClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInnerInstall } = process.env;
  if (!prefix || isInnerInstall || !path.basename(root).startsWith('git-clone')) return;
  const installed = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/elves');
  if (!fs.existsSync(installed) || fs.realpathSync(installed) !== root) return;
  fs.unlinkSync(installed);
  fs.mkdirSync(installed);
}

module.exports = { ensureBuilt };
if (require.main === module) {
  ensureBuilt();
  undoLinkToClone();
}
