// The files that tools are known to leave behind.

/** Folders and files that test runners and build tools leave behind. */
const TOOL_OUTPUT =
  /(?:^|\/)((?:__pycache__|node_modules|coverage|htmlcov|target|_build|obj|cmake-build|dist|build|out|te?mp|test-results|playwright-report|\.(?:nyc_output|build|dart_tool|tox|venv|next|turbo|gradle|cache|hypothesis|\w+_cache)|[\w.-]+\.egg-info)\/|(?:\.coverage[\w.-]*|\.eslintcache|coverage\.\w+|junit[\w.-]*\.xml)$)|(\.(?:log|pyc|tmp|tsbuildinfo|profraw))$/;

export const isToolOutput = (file: string): boolean => TOOL_OUTPUT.test(file);

/** The line of `.gitignore` that covers a file. */
export function ignorePattern(file: string): string {
  const [, name, extension] = TOOL_OUTPUT.exec(file) ?? [];
  return name ?? (extension ? `*${extension}` : `/${file}`);
}

/** A new one of these is to be kept, not ignored. */
export const isWorthKeeping = (file: string): boolean =>
  /(?:\.lock|-lock\.\w+|\bgo\.sum|\.snap|\.ambr|\.golden)$/.test(file);
