// Runs the command line's bundle. Compiling it takes longer than most commands do, and Node 20 keeps no compiled
// code between processes, so each command's first run leaves V8's result beside the bundle.
const fs = require('node:fs');
const vm = require('node:vm');

const dist = `${__dirname}/dist`;
const caches = `${__dirname}/dist.cache`;

function keep(script, file, version) {
  try {
    fs.mkdirSync(caches, { recursive: true });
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

module.exports = async function runBundle(args) {
  const filename = `${dist}/cli.cjs`;
  const { size, mtimeMs } = fs.statSync(filename);
  const version = `${process.version}-${size}-${mtimeMs}`;
  const cache = `${caches}/${version}-${/^[a-z-]{1,20}$/.exec(args[0]) ?? 'other'}`;
  const cachedData = readIfPresent(cache);
  const source = `(function (module, exports, require, __filename, __dirname) {${fs.readFileSync(filename, 'utf8')}\n})`;
  const script = new vm.Script(source, { filename, cachedData });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, bundle.exports, require, filename, dist);
  await bundle.exports.main(args);
  // A call that did no work compiled too little to be worth keeping.
  const didWork = process.exitCode !== 2 && !args.includes('--help');
  if (didWork && (!cachedData || script.cachedDataRejected)) keep(script, cache, version);
};
