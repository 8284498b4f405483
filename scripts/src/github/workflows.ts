import fs from 'node:fs';
import path from 'node:path';
import { isRecord, parseData } from '../system/data';

async function runsOnPullRequests(file: string): Promise<boolean> {
  const text = fs.readFileSync(file, 'utf8');
  const workflow = text.includes('pull_request') ? await parseData(text, file).catch(() => undefined) : undefined;
  const on = isRecord(workflow) ? workflow.on : undefined;
  return (isRecord(on) ? Object.keys(on) : [on].flat()).includes('pull_request');
}

/** Whether a pull request here should start a workflow, so that silence means that CI did not run. */
export async function hasPullRequestWorkflow(root: string): Promise<boolean> {
  const folder = path.join(root, '.github/workflows');
  const isFolder = fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  for (const entry of isFolder ? fs.readdirSync(folder, { withFileTypes: true }) : [])
    if (entry.isFile() && /\.ya?ml$/.test(entry.name) && (await runsOnPullRequests(path.join(folder, entry.name))))
      return true;
  return false;
}
