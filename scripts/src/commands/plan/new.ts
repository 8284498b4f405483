import path from 'node:path';
import { defineCommand } from '../../cli/command';
import { type Created, createDocument } from '../../setup/new-plan';
import { requireRoot } from '../../system/git';
import { repoPath } from '../../system/layout';
import { findProject } from '../../system/project';
import { skillPath } from '../../system/skill';
import { oneLine, shellWord, shorten } from '../../system/strings';

const NEXT = { plan: 'elves plan', spec: 'elves plan new NAME --implements', prd: 'elves plan new NAME --prd' };

function describe({ path: file, phase, transferred, open_gaps: open }: Created): string[] {
  const offers = open.slice(0, 20).map(({ ref, title }) => `  ${ref}  ${shorten(oneLine(title), 100)}`);
  return [
    `Wrote ${file}${phase ? ` for phase ${phase.label}, ${oneLine(phase.title)}` : ''}.`,
    ...(transferred.length > 0 ? [`Marked as transferred: ${transferred.join(', ')}.`] : []),
    ...(open.length > 0
      ? ['Open gaps that it could take (run this again with --gaps ID while it is unedited):', ...offers]
      : []),
  ];
}

export default defineCommand({
  summary: 'Begin a plan, a spec or a PRD',
  example: 'elves plan new refunds --prd docs/prds/payments.md --gaps DF-1',
  positionals: { name: { type: 'string', required: true, describe: 'Its title, which also names the file' } },
  flags: {
    kind: { type: 'string', choices: ['plan', 'spec', 'prd'], describe: 'What to write; a plan if unset' },
    prd: { type: 'string', describe: 'Plan the next eligible phase of this PRD' },
    phase: { type: 'string', describe: 'With --prd, plan this phase instead' },
    extends: { type: 'string', describe: "An earlier plan, whose run's files, patterns and decisions it gets" },
    implements: { type: 'words', describe: 'The id or path of a document that it carries out' },
    gaps: { type: 'words', describe: 'Open gaps to take, or "all"' },
  },
  async run({ kind = 'plan', ...wanted }) {
    const root = requireRoot();
    const created = await createDocument(root, { ...wanted, kind }, findProject(root, process.cwd()));
    const file = shellWord(repoPath(process.cwd(), path.join(root, created.path)));
    const next = `Next: fill it in by ${skillPath('references', 'planning-guide.md')}, then: ${NEXT[kind]} ${file}`;
    return { data: created, text: [...describe(created), next].join('\n') };
  },
});
