// What an install changes in files that are not its own. Each edit is worked out before any is made, so a file that
// cannot be understood stops the whole install.
import fs from 'node:fs';
import path from 'node:path';
import { hookEntries } from '../hosts/hooks';
import type { Host } from '../hosts/host';
import { git, tryGit } from '../system/git';
import { repoPath } from '../system/layout';
import { encodeText, type TextFile, writeTextFile } from '../system/text';
import { type Markers, withBlock, withoutBlock } from './marked-block';
import { readOrEmpty, withHooks, withoutHooks } from './settings';

export interface Edit {
  file: string;
  before: TextFile;
  text: string;
}

const POINTER: Markers = { begin: '<!-- elves:begin -->', end: '<!-- elves:end -->' };
/** Codex reads only the first 32 KiB of its instructions. */
const ROOM_FOR_POINTER = 31 * 1024;
const FIRST_INDENT = /^[ \t]+(?=")/m;
const NOTHING_LEFT = /^\s*(\{\}\s*)?$/;

const exclusionOf = (host: Host): Markers => ({ begin: `# elves:begin ${host.name}`, end: `# elves:end ${host.name}` });
const excludeFile = (root: string): string =>
  path.resolve(root, git(root, ['rev-parse', '--git-path', 'info/exclude']));

function edit(file: string, change: (before: TextFile, file: string) => string): Edit {
  const before = readOrEmpty(file);
  return { file, before, text: change(before, file) };
}

const pointerTo = (skill: string, isWholeFile: boolean): string[] => [
  '',
  isWholeFile ? '# Elves' : '## Elves',
  '',
  'When asked to run a plan overnight or unattended, and whenever',
  '`.elves-session.json` exists, read and follow the Elves skill:',
  `\`${skill}/SKILL.md\`. During a run, and after any compaction,`,
  `\`node "${skill}/scripts/elves" next\` says what to do.`,
  '',
];

/** A new file is indented as the project's package.json is, which is what its formatter expects. */
function indentFor({ text }: TextFile, root?: string): string {
  const manifest = root && path.join(root, 'package.json');
  const model = text.trim() || (manifest && fs.existsSync(manifest) ? fs.readFileSync(manifest, 'utf8') : '');
  return FIRST_INDENT.exec(model)?.[0] ?? '  ';
}

export function installEdits(host: Host, root?: string): Edit[] {
  const {
    skills: [skill],
    settings: [settings],
    instructions,
  } = host.places(root);
  const hooks = hookEntries(path.join(skill, 'scripts/elves'));
  const edits = [
    edit(settings, (before) =>
      withHooks(before.text, settings, hooks, { indent: indentFor(before, root), eol: before.eol }),
    ),
  ];
  if (instructions) {
    edits.push(
      edit(instructions, (before, file) => {
        const pointer = pointerTo(root ? repoPath(root, skill) : skill, withoutBlock(before, file, POINTER) === '');
        return withBlock(before, file, POINTER, pointer, encodeText(before).length > ROOM_FOR_POINTER);
      }),
    );
  }
  if (root) {
    // The settings name a path on this machine, so they are not for committing.
    const local = [settings, skill].map((file) => `/${repoPath(root, file)}`);
    edits.push(edit(excludeFile(root), (before, file) => withBlock(before, file, exclusionOf(host), local)));
  }
  return edits;
}

export function uninstallEdits(host: Host, root?: string): Edit[] {
  const {
    settings: [settings],
    instructions,
  } = host.places(root);
  return [
    edit(settings, ({ text }) => withoutHooks(text, settings)),
    ...(instructions ? [edit(instructions, (before, file) => withoutBlock(before, file, POINTER))] : []),
    ...(root ? [edit(excludeFile(root), (before, file) => withoutBlock(before, file, exclusionOf(host)))] : []),
  ];
}

function wasOnlyOurs({ file, text }: Edit): boolean {
  if (!NOTHING_LEFT.test(text) || fs.lstatSync(file).isSymbolicLink()) return false;
  return tryGit(path.dirname(file), ['ls-files', '--error-unmatch', '--', path.basename(file)]) === undefined;
}

/** Returns the files that changed. */
export function applyEdits(edits: Edit[]): string[] {
  const changes = edits.filter(({ before, text }) => text !== before.text);
  for (const change of changes) {
    if (wasOnlyOurs(change)) fs.rmSync(change.file);
    else writeTextFile(change.file, { ...change.before, text: change.text });
  }
  return changes.map(({ file }) => file);
}
