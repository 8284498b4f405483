import { defineCommand } from '../../cli/command';
import { describePlan, mermaidOf } from '../../plan/describe';
import { findPlan } from '../../plan/find';
import { readPlan } from '../../plan/read';
import { scoreReadiness } from '../../plan/readiness';
import { findRoot, repoPath } from '../../system/layout';
import { findProject } from '../../system/project';
import { shellWord } from '../../system/strings';

export default defineCommand({
  summary: 'Read a plan and show what was understood',
  example: 'elves plan docs/plans/payments.md',
  positionals: { path: { type: 'string', describe: 'A plan file or folder; the usual folders are searched if unset' } },
  flags: {
    headings: { type: 'string', describe: 'How the batch headings begin, such as "Part" or "###"' },
    mermaid: { type: 'boolean', describe: 'Print the dependency graph as Mermaid' },
  },
  async run({ path, headings, mermaid }) {
    const here = findRoot('.') ?? process.cwd();
    const plan = await readPlan(path ?? (await findPlan(here, findProject(here, process.cwd()))), { headings });
    const readiness = scoreReadiness(findRoot(plan.path) ?? here, plan);
    if (mermaid) return { data: { ...plan, readiness, mermaid: mermaidOf(plan) }, text: mermaidOf(plan) };
    const words = [path ?? repoPath(process.cwd(), plan.path), ...(headings ? ['--headings', headings] : [])];
    const verb = plan.batches.every(({ status }) => status === 'complete') ? 'plan archive' : 'preflight';
    const next = `Next: elves ${verb} ${words.map(shellWord).join(' ')}`;
    return { data: { ...plan, readiness }, text: `${describePlan(plan, readiness)}\n\n${next}` };
  },
});
