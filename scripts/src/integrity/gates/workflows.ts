// The checks that CI runs on a change: GitHub Actions by its structure, other services by their script keys.
import { isRecord } from '../../system/data';
import { type Invocation, purposeOf, readInvocations } from './commands';
import { listOf, parseDocument, recordOf } from './documents';

const GITHUB = /^\.(?:github|gitea|forgejo)\/(?:workflows\/[^/]+|actions\/.+\/action)\.ya?ml$/;
const OTHER_SERVICE =
  /^(?:\.gitlab-ci|\.travis|\.circleci\/config|azure-pipelines|bitbucket-pipelines|\.buildkite\/pipeline)\.ya?ml$/;
const SCRIPT_KEY = /^(?:run|script|command|commands|bash)$/;
const ON_CHANGE = /^(?:push|pull_request(?:_target)?|merge_group|workflow_call|workflow_run)$/;
const NEVER =
  /^(?:\$\{\{)?\s*(?:false\b|0\b|github\.event_name == '(?:workflow_dispatch|never)'\s*(?:\}\})?$)|&& false\b/;
const MAX_DEPTH = 8;

export const isWorkflow = (file: string): boolean => GITHUB.test(file) || OTHER_SERVICE.test(file);

function excuseOf(step: Record<string, unknown>): string | undefined {
  const lenient = ['continue-on-error', 'continueOnError', 'allow_failure', 'soft_fail'].find(
    (key) => String(step[key]) === 'true',
  );
  if (lenient) return lenient;
  if (NEVER.test(String(step.if))) return `if: ${step.if}`;
  return step.when === 'manual' || step.when === 'never' ? `when: ${step.when}` : undefined;
}

/** An action that checks is read as the command that it stands for. */
function actionScript({ uses, with: inputs }: Record<string, unknown>): string {
  if (typeof uses !== 'string') return '';
  const { command, args = '' } = recordOf(inputs);
  const name =
    uses
      .split('@')[0]
      ?.split('/')
      .at(-1)
      ?.replace(/-action$/, '') ?? '';
  if (typeof command === 'string') return `${name} ${command} ${args}`;
  return purposeOf(name) && !/setup|install|report|result|upload|publish|cache/.test(name) ? name : '';
}

function invocationsIn(value: unknown, outerExcuse: string | undefined, depth: number): Invocation[] {
  if (depth > MAX_DEPTH) return [];
  if (Array.isArray(value)) return value.flatMap((item) => invocationsIn(item, outerExcuse, depth + 1));
  if (!isRecord(value)) return [];
  const excuse = outerExcuse ?? excuseOf(value);
  const scripts = Object.entries(value).flatMap(([key, inner]) => (SCRIPT_KEY.test(key) ? listOf(inner) : []));
  const script = [...scripts.filter((line) => typeof line === 'string'), actionScript(value)].join('\n');
  // Naming the shell turns on pipefail.
  const own = readInvocations(value.shell === 'bash' ? `set -o pipefail\n${script}` : script, true).filter(
    ({ purpose }) => purpose,
  );
  return [
    ...own.map((invocation) => ({ ...invocation, excuse: excuse ?? invocation.excuse })),
    ...Object.entries(value).flatMap(([key, inner]) => (key === 'with' ? [] : invocationsIn(inner, excuse, depth + 1))),
  ];
}

function runsOnChanges(on: unknown): boolean {
  const events = isRecord(on) ? Object.entries(on) : listOf(on).map((name): [string, unknown] => [String(name), {}]);
  return events.some(([name, settings]) => {
    const filter = recordOf(settings);
    const ignoresAll = [filter['paths-ignore'], filter['branches-ignore']]
      .flatMap(listOf)
      .some((glob) => /^\*\*(?:\/\*)?$/.test(String(glob)));
    return ON_CHANGE.test(name) && !ignoresAll && !(filter.tags && !filter.branches);
  });
}

export async function readWorkflow(file: string, text: string): Promise<Invocation[]> {
  const document = await parseDocument(file, text);
  return document.on === undefined || runsOnChanges(document.on) ? invocationsIn(document, undefined, 0) : [];
}
