// Compiling the shell parser takes longer than everything else that the guard does. Node 20 keeps no compiled code
// between processes, so this does: it is `require` for one bundle, with V8's code cache.
import fs from 'node:fs';
import vm from 'node:vm';
import { statePath, writableStatePath } from '../system/layout';

/** Few commands need git, and the module that starts it is slow to load. */
const lazyRequire = (id: string): unknown =>
  id.endsWith('child_process') ? new Proxy({}, { get: (_target, key) => require(id)[key] }) : require(id);

/** Calls `use` with the bundle's exports. The cache is made afterwards, so that it holds the functions that ran. */
export function withBundle<Bundle, Result>(file: string, root: string, use: (bundle: Bundle) => Result): Result {
  const { ino, mtimeMs } = fs.statSync(file);
  const name = `guard-${process.version}-${ino}-${mtimeMs}.bin`;
  const cache = statePath(root, 'cache', name);
  const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  const source = `(function (module, exports, require) {${fs.readFileSync(file, 'utf8')}\n})`;
  const script = new vm.Script(source, { filename: file, cachedData });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, bundle.exports, lazyRequire);
  const result = use(bundle.exports as Bundle);
  try {
    if (cachedData && !script.cachedDataRejected) return result;
    const draft = writableStatePath(root, 'cache', `${name}.${process.pid}`);
    fs.writeFileSync(draft, script.createCachedData());
    fs.renameSync(draft, cache);
  } catch {
    // Without the cache the next call is only slower.
  }
  return result;
}
