const { existsSync } = require('node:fs');

/** Hands the arguments to the bundle, building it first in a plain clone. Hooks never build: the host is waiting. */
module.exports = function launch(args) {
  const isHook = args[0] === 'hook' && args.length > 1 && !args.includes('--help') && !args.includes('-h');
  if (isHook && !existsSync(`${__dirname}/dist/cli.cjs`)) return;
  if (isHook && args[1] === 'pre-tool') return require('./dist/pre-tool.cjs');
  if (!isHook) require('./build.cjs').ensureBuilt({ atAGlance: true });
  require('./bundle.cjs').runCommand(args);
};
