// The files of Elves that run, and the manual that their messages cite: what an install copies and the zip holds.
import fs from 'node:fs';
import path from 'node:path';

export interface SkillFile {
  bytes: Buffer;
  executable: boolean;
}

/** By path from the skill's folder, with forward slashes. */
export type SkillFiles = Map<string, SkillFile>;

const PARTS = ['SKILL.md', 'AGENTS.md', 'LICENSE', 'config.json.example', 'docs', 'references', 'schemas', 'scripts'];
// Codex would list a SKILL.md further down as another skill.
const LEFT_OUT = /^scripts\/(src|build|dist\.\w+)$|\/(SKILL\.md|node_modules|\.DS_Store)$|\.new$/;

function filesAt(source: string, name: string): [string, SkillFile][] {
  const file = path.join(source, name);
  const stat = fs.statSync(file, { throwIfNoEntry: false });
  if (!stat || LEFT_OUT.test(name)) return [];
  if (stat.isDirectory())
    return fs
      .readdirSync(file)
      .sort()
      .flatMap((child) => filesAt(source, `${name}/${child}`));
  const bytes = fs.readFileSync(file);
  // Judged by content, because a zip or Windows may have dropped the mode on the way here.
  return [[name, { bytes, executable: bytes.toString('latin1', 0, 2) === '#!' }]];
}

export const skillFiles = (source: string): SkillFiles => new Map(PARTS.flatMap((name) => filesAt(source, name)));
