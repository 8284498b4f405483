// The GitHub Actions workflow, and the copy of Elves that its jobs run.
import path from 'node:path';
import type { Host } from '../hosts/host';
import { skillPath } from '../system/skill';
import { readText, readTextIfPresent, writeFile } from '../system/text';
import { copySkill, refuseStranger } from './copy';
import { withToolsQuieted } from './quiet-tools';
import { skillFiles } from './skill-files';

const WORKFLOW = '.github/workflows/elves.yml';
export const COPY = '.github/elves';

const AGENTS = {
  claude: {
    package: '@anthropic-ai/claude-code',
    secrets: ['ANTHROPIC_API_KEY', 'CLAUDE_CODE_OAUTH_TOKEN'],
    setup: ['setup.yml'],
  },
  codex: { package: '@openai/codex', secrets: ['CODEX_API_KEY'], setup: ['setup.yml', 'codex.yml'] },
};

/** A comment that holds only a placeholder stands for whole lines, at its own depth. */
const BLOCK = /^( *)# \{\{(\w+)\}\}$/gm;

const readPart = (name: string): string => readText(skillPath('references', 'workflow', name)).replaceAll('\r', '');

function workflowFor(host: Host['name']): string {
  const agent = AGENTS[host];
  const blocks: Record<string, string> = {
    setup: agent.setup.map(readPart).join('').trim().replace('{{package}}', agent.package),
    secrets: [...agent.secrets, 'ELVES_SLACK_WEBHOOK'].map((name) => `${name}: \${{ secrets.${name} }}`).join('\n'),
  };
  const elves = [
    'node "$RUNNER_TEMP/elves/scripts/elves" run --job-minutes="$JOB_MINUTES" \\',
    `\${AGENT_COMMAND:+--agent-command="$AGENT_COMMAND"} $([ -n "$AGENT_COMMAND" ] || echo --host=${host}) \\`,
  ].join('\n            ');
  return readPart('workflow.yml')
    .replace(BLOCK, (_line, depth: string, name: string) => (blocks[name] ?? '').replace(/^/gm, depth))
    .replaceAll('{{elves}}', () => elves);
}

export interface WorkflowInstall {
  workflow: string;
  skill: string;
  /** The person's own files, which were left; the newer one is beside each, as NAME.new. */
  kept: string[];
  /** Any one of these signs the agent in. */
  secrets: string[];
}

export function installWorkflow(root: string, host: Host['name']): WorkflowInstall {
  const [file, skill] = [path.join(root, WORKFLOW), path.join(root, COPY)];
  refuseStranger(skill);
  const files = withToolsQuieted(skillFiles(skillPath()));
  // This copy is to be committed, whatever the project ignores, such as dist/.
  files.set('.gitignore', { bytes: Buffer.from('!*\n'), executable: false });
  const kept = copySkill(files, skill).map((name) => `${COPY}/${name}`);
  const text = workflowFor(host);
  const isEdited = (readTextIfPresent(file) ?? text).replaceAll('\r', '') !== text;
  writeFile(isEdited ? `${file}.new` : file, text);
  return {
    workflow: WORKFLOW,
    skill: COPY,
    kept: isEdited ? [WORKFLOW, ...kept] : kept,
    secrets: AGENTS[host].secrets,
  };
}
