// Preloaded, it has Node find no /proc, and find files in any letter case, as on macOS.
// With `denied`, it also takes what Codex's sandbox denies there:
// the boot time and the list of processors, and running `ps` or `pgrep`.
const childProcess = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const failure = (code) => Object.assign(new Error(`${code}: not on this system`), { code });
const isProc = (file) => /^\/proc(\/|$)/.test(String(file));

const { existsSync, readdirSync, realpathSync } = fs;

function onDisk(file) {
  if (typeof file !== 'string' || existsSync(file)) return file;
  const parent = onDisk(path.dirname(path.resolve(file)));
  const wanted = path.basename(file);
  try {
    return path.join(parent, readdirSync(parent).find((name) => name.toLowerCase() === wanted.toLowerCase()) ?? wanted);
  } catch {
    return file;
  }
}

// Node's own realpath keeps the case that it was given. Only the system's returns the one on the disk.
fs.realpathSync = (file) => {
  const real = realpathSync(onDisk(file));
  const given = path.resolve(String(file));
  return real.toLowerCase() === given.toLowerCase() ? given : real;
};
fs.realpathSync.native = (file) => realpathSync.native(onDisk(file));

for (const name of ['lstatSync', 'readFileSync', 'readlinkSync', 'readdirSync', 'openSync', 'statSync', 'existsSync']) {
  const real = fs[name];
  fs[name] = (file, ...rest) => {
    if (!isProc(file)) return real(onDisk(file), ...rest);
    if (name === 'existsSync') return false;
    throw failure('ENOENT');
  };
}

if (process.env.LIKE_MACOS === 'denied') {
  os.cpus = () => [];
  os.uptime = () => {
    throw failure('EPERM');
  };
  const { spawnSync } = childProcess;
  childProcess.spawnSync = (program, ...rest) =>
    ['ps', 'pgrep'].includes(path.basename(program))
      ? { error: failure('EPERM'), status: null, stdout: null, stderr: null, pid: 0 }
      : spawnSync(program, ...rest);
}
require('node:module').syncBuiltinESMExports();
