// What the programs that agents use to name paths and branches would print.
import os from 'node:os';
import path from 'node:path';
import { findRoot } from '../../system/layout';
import { type Call, pathFrom, setOf, UNKNOWN } from './call';
import { foundBy } from './find';
import { readOptions } from './options';

/** Stands for the patch of all uncommitted work. */
export const EVERY_CHANGE = `diff ${UNKNOWN}`;

const REORDERS = setOf('sort uniq tee tr tac');
const SELECTS = setOf('grep egrep rg head tail');

function temporaryPath({ args, cwd }: Call): string {
  const options = readOptions(args, '-p --suffix');
  const [template] = options.operands;
  const [folder] = options.values('-p --tmpdir');
  const parent = folder ?? (template && !options.has('-t --tmpdir') ? cwd : os.tmpdir());
  return pathFrom(pathFrom(cwd, parent), `${template ?? 'tmp.'}${UNKNOWN}`);
}

function gitOutput({ args, cwd }: Call): string {
  const root = findRoot(cwd) ?? UNKNOWN;
  if (args.includes('--show-toplevel')) return root;
  if (args.includes('--git-dir') || args.includes('--git-common-dir')) return path.join(root, '.git');
  if (
    args.includes('--show-current') ||
    (args.includes('HEAD') && args.some((arg) => /^--(abbrev-ref|short)$/.test(arg)))
  ) {
    return 'HEAD';
  }
  if (args.some((arg) => arg.endsWith('origin/HEAD'))) return 'main';
  if (/^diff( HEAD)?( --)?( \.)?$/.test(args.join(' '))) return EVERY_CHANGE;
  if (args[0] !== 'ls-files' && !args.includes('--name-only')) return UNKNOWN;
  const listed = readOptions(args.slice(1));
  const paths = args[0] === 'ls-files' ? listed.operands : (listed.literal ?? []);
  if (paths.length > 0) return paths.join('\n');
  return listed.has('-i --ignored -d --deleted --diff-filter') ? `./${UNKNOWN}` : './*';
}

function printed([format = '', ...values]: string[]): string {
  const text = format.replaceAll('\\n', '\n');
  return text.includes('%s') ? values.map((value) => text.replace('%s', () => value)).join('') : text;
}

export function outputOf(call: Call): string {
  const { name, args, cwd, input } = call;
  const operands = args.filter((arg) => !arg.startsWith('-'));
  if (REORDERS.has(name)) return input;
  if (SELECTS.has(name) && readOptions(args).has('-l --files-with-matches')) {
    return foundBy([...operands.slice(1), '-name', UNKNOWN]).join('\n');
  }
  // Leaving a few names out of a full listing is still all but everything; picking some is not.
  if (SELECTS.has(name)) return readOptions(args).has('-v') ? input : input.replace(/\/\*$/gm, `/${UNKNOWN}`);
  switch (name) {
    case 'echo':
      return args.slice(/^-[neE]+$/.test(args[0] ?? '') ? 1 : 0).join(' ');
    case 'printf':
      return printed(args);
    case 'cat':
      return operands.length === 0 ? input : UNKNOWN;
    case 'pwd':
      return cwd;
    case 'mktemp':
      return temporaryPath(call);
    case 'dirname':
      return operands[0]?.includes('/') ? `${operands[0]}/..` : '.';
    case 'basename':
      return path.basename(operands[0] ?? '');
    case 'realpath':
    case 'readlink':
      return pathFrom(cwd, operands[0] ?? '');
    case 'ls':
      return operands.length > 0 && readOptions(args).has('-d')
        ? operands.join('\n')
        : `./${operands[0] ? UNKNOWN : '*'}`;
    case 'find':
      return foundBy(args).join('\n');
    case 'git':
      return gitOutput(call);
    default:
      return UNKNOWN;
  }
}
