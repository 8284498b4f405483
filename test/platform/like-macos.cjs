// Preloaded, it takes from Node what macOS lacks: /proc. With `denied`, it also takes what Codex's sandbox denies there:
// the boot time and the list of processors, and running `ps` or `pgrep`.
const childProcess = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const failure = (code) => Object.assign(new Error(`${code}: not on this system`), { code });
const isProc = (file) => /^\/proc(\/|$)/.test(String(file));

for (const name of ['readFileSync', 'readlinkSync', 'readdirSync', 'openSync', 'statSync', 'existsSync']) {
  const real = fs[name];
  fs[name] = (file, ...rest) => {
    if (!isProc(file)) return real(file, ...rest);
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
