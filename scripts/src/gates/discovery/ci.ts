// The scripts that the project's CI runs on each change. Jobs that ship something are never read.
import path from 'node:path';
import { isRecord } from '../../system/data';
import { stringsOf, tableIn } from './manifests';
import type { Folder } from './tree';
import type { Mention } from './types';

type Table = Record<string, unknown>;

const MOST_WORKFLOWS = 30;
const SHIPS =
  /deploy|publish|release(?![ -]?(?:mode|build|config))|pages|promot|\bcd\b|upload|nightly|bench|codeql|fuzz|changelog|auto-?(?:fix|update|merge)/i;
const CHECKS = /\b(?:ci|tests?|lint|checks?|build)\b/i;
const SECRET = /secrets\.(?!GITHUB_TOKEN|CODECOV|COVERALLS)/;
const ENV_REFERENCE = /\$\{\{ *env\.([\w-]+) *\}\}/g;
const OTHER_SHELL = /^(?:pwsh|powershell|cmd|python|node|Rscript)/;

const table = (value: unknown): Table => (isRecord(value) ? value : {});
const tables = (value: unknown): Table[] => (Array.isArray(value) ? value.filter(isRecord) : []);
const words = (...names: unknown[]): string => stringsOf(names).join(' ').replaceAll('_', ' ');
const runDefaults = (holder: Table): Table => table(table(holder.defaults).run);

/** A workflow for pull requests, or for pushes to a branch, or one that those call. */
function checksChanges(file: string, workflow: Table): boolean {
  const events = isRecord(workflow.on) ? Object.keys(workflow.on) : stringsOf(workflow.on);
  const push = table(table(workflow.on).push);
  const isOnPush = events.includes('push') && !(push.tags && !push.branches);
  const name = words(file, workflow.name);
  if (events.includes('pull_request') || events.includes('merge_group')) return !SHIPS.test(name) || CHECKS.test(name);
  return (isOnPush || events.includes('workflow_call')) && (!SHIPS.test(name) || /\b(?:ci|tests?)\b/i.test(name));
}

function stepsOf(top: Folder, steps: unknown, defaults: Table, source: string, depth = 0): Mention[] {
  return tables(steps).flatMap((step) => {
    const {
      run,
      uses,
      shell = defaults.shell,
      'working-directory': folder = defaults['working-directory'] ?? '.',
    } = step;
    const isAside =
      step['continue-on-error'] === true ||
      SECRET.test(JSON.stringify(step.env ?? {})) ||
      /== *'windows/i.test(String(step.if));
    if (isAside) return [];
    if (depth === 0 && String(uses).startsWith('./')) {
      const action = top.at(String(uses));
      return stepsOf(top, tableIn(action, action.find('action.yml', 'action.yaml') ?? '', 'runs').steps, {}, source, 1);
    }
    return typeof run === 'string' && !OTHER_SHELL.test(String(shell))
      ? { script: run, folder: String(folder), source }
      : [];
  });
}

function githubMentions(top: Folder): Mention[] {
  const workflows = top.at('.github/workflows');
  const files = workflows.files().filter((file) => /\.ya?ml$/.test(file));
  // The main workflow first, since the first command of a kind is taken.
  const rank = (file: string): number =>
    /^(?:ci|tests?|main|build)\./i.test(file) ? 0 : CHECKS.test(words(file)) ? 1 : 2;
  return files
    .toSorted((a, b) => rank(a) - rank(b))
    .slice(0, MOST_WORKFLOWS)
    .flatMap((file) => {
      const workflow = tableIn(workflows, file);
      if (!checksChanges(path.posix.parse(file).name, workflow)) return [];
      return Object.entries(table(workflow.jobs)).flatMap(([id, value]) => {
        const job = table(value);
        if (SHIPS.test(words(id, job.name)) || job.environment || job['continue-on-error'] === true) return [];
        const variables = { ...table(workflow.env), ...table(job.env) };
        const fill = (text: string): string =>
          text.replace(ENV_REFERENCE, (whole, name: string) => stringsOf(variables[name])[0] ?? whole);
        const steps = stepsOf(
          top,
          job.steps,
          { ...runDefaults(workflow), ...runDefaults(job) },
          `${workflows.pathOf(file)}: ${id}`,
        );
        return steps.map(({ script, folder, source }) => ({ script: fill(script), folder: fill(folder), source }));
      });
    });
}

const OTHER_FILES = [
  '.gitlab-ci.yml',
  '.circleci/config.yml',
  '.travis.yml',
  'azure-pipelines.yml',
  'bitbucket-pipelines.yml',
  '.woodpecker.yml',
  '.drone.yml',
];
const SCRIPT_KEYS = ['script', 'run', 'command', 'commands', 'bash'];
const DEEPEST = 8;

/** The other services differ in layout, and agree on what a script is called. */
function scriptsUnder(value: unknown, source: string, depth = 0): Mention[] {
  if (depth > DEEPEST) return [];
  if (Array.isArray(value)) return value.flatMap((item) => scriptsUnder(item, source, depth + 1));
  const holder = table(value);
  const isAside =
    holder.deployment ||
    holder.allow_failure === true ||
    holder.when === 'manual' ||
    (holder.script && holder.environment);
  if (isAside || SHIPS.test(words(holder.name, holder.stage, holder.job, holder.displayName))) return [];
  const folder = String(holder.working_directory ?? holder.workingDirectory ?? '.').replace(/^~\/[^/]*\/?/, '');
  return Object.entries(holder).flatMap(([key, inner]) => {
    const script = SCRIPT_KEYS.includes(key) ? stringsOf(inner).join('\n') : '';
    if (script) return { script, folder, source };
    return SHIPS.test(words(key)) || /^(?:tags|custom)$/.test(key) ? [] : scriptsUnder(inner, source, depth + 1);
  });
}

export const ciMentions = (top: Folder): Mention[] => [
  ...githubMentions(top),
  ...OTHER_FILES.flatMap((file) => scriptsUnder(tableIn(top, file), top.pathOf(file))),
];
