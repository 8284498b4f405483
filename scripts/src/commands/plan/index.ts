import { defineCommand } from '../../cli/command';
import { describePlan, mermaidOf } from '../../plan/describe';
import { findPlan } from '../../plan/find';
import { readPlan } from '../../plan/read';
import { findRoot } from '../../system/layout';

export default defineCommand({
  summary: 'Read a plan and show what was understood',
  example: 'elves plan docs/plans/payments.md',
  positionals: { path: { type: 'string', describe: 'A plan file or folder; the usual folders are searched if unset' } },
  flags: {
    headings: { type: 'string', describe: 'How the batch headings begin, such as "Part" or "###"' },
    mermaid: { type: 'boolean', describe: 'Print the dependency graph as Mermaid' },
  },
  async run({ path, headings, mermaid }) {
    const plan = await readPlan(path ?? (await findPlan(findRoot('.') ?? process.cwd())), { headings });
    return { data: plan, text: mermaid ? mermaidOf(plan) : describePlan(plan) };
  },
});
