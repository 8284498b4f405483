import type { Plugin } from 'esbuild';

const NAMESPACE = 'builtin';

/**
 * For each file that imports a module of Node's, esbuild copies all of that module's properties. With `fs` and
 * `path` in most of our files, the copying is much of a command's start. This hands every file the module itself,
 * so these three can only be imported whole.
 */
export const shareBuiltins: Plugin = {
  name: 'share-builtins',
  setup(build) {
    build.onResolve({ filter: /^node:(fs|os|path)$/, namespace: 'file' }, ({ path, importer }) =>
      importer.includes('node_modules') ? undefined : { path, namespace: NAMESPACE },
    );
    build.onLoad({ filter: /./, namespace: NAMESPACE }, ({ path }) => ({
      contents: `export default require('${path}');`,
    }));
  },
};
