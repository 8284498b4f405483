// Runs the bundles. Compiling one takes longer than most commands do, and Node 20 keeps no compiled
// code between processes, so each command's first run leaves V8's result beside them.
const fs = require('node:fs');
const vm = require('node:vm');

const dist = `${__dirname}/dist`;
const caches = `${__dirname}/dist.cache`;

function keep(script, file, version) {
  try {
    // Not recursive: a copy that has just uninstalled itself must stay gone.
    if (!fs.existsSync(caches)) fs.mkdirSync(caches);
    const old = fs.readdirSync(caches).filter((name) => !name.startsWith(version));
    for (const name of old) fs.rmSync(`${caches}/${name}`, { force: true });
    fs.writeFileSync(`${caches}/.gitignore`, '*\n');
    fs.writeFileSync(`${file}.${process.pid}`, script.createCachedData());
    fs.renameSync(`${file}.${process.pid}`, file);
  } catch {
    // In a folder that cannot be written, commands are only slower.
  }
}

function readIfPresent(file) {
  try {
    return fs.readFileSync(file);
  } catch {
    return undefined;
  }
}

/** A bundle's exports, and `remember`, to call once it has done the work that `purpose` names. */
function loadBundle(name, purpose, load = require) {
  const filename = `${dist}/${name}.cjs`;
  // The bundles are built together, so one of them dates them all.
  const { size, mtimeMs } = fs.statSync(`${dist}/cli.cjs`);
  const version = `${process.version}-${size}-${mtimeMs}`;
  const cache = `${caches}/${version}-${name}-${purpose}`;
  const cachedData = readIfPresent(cache);
  const source = `(function (module, exports, require, __filename, __dirname) {${fs.readFileSync(filename, 'latin1')}\n})`;
  const script = new vm.Script(source, { filename, cachedData });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, bundle.exports, load, filename, dist);
  const isStale = !cachedData || script.cachedDataRejected;
  return { exports: bundle.exports, remember: () => isStale && keep(script, cache, version) };
}

async function runCommand(args) {
  const { exports, remember } = loadBundle('cli', /^[a-z-]{1,20}$/.exec(args[0]) ?? 'other');
  await exports.main(args);
  // A call that did no work compiled too little to be worth keeping.
  if (process.exitCode !== 2 && !args.includes('--help')) remember();
}

module.exports = { loadBundle, runCommand };
