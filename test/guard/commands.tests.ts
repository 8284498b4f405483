import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { judgeCommand } from '../../scripts/src/guard/command';
import { commitAll, env, folder, git, read, repository, write } from '../helpers/repo';

vi.stubEnv('HOME', env.HOME);
vi.stubEnv('TMPDIR', env.TMPDIR);

/** A pushed branch with uncommitted work, an alias and a link that leads out. */
function night() {
  const root = repository({ 'src/sum.js': '', 'lib/a.js': '', 'docs/constitution.md': '' }, { remote: true });
  git(root, 'checkout', '-qb', 'feat/night');
  commitAll(root);
  git(root, 'push', '-qu', 'origin', 'HEAD');
  git(root, 'config', 'alias.nuke', 'reset --hard');
  fs.symlinkSync('/usr', path.join(root, 'elsewhere'));
  return write(root, { 'src/sum.js': 'uncommitted', 'dist/a.js': '' });
}

const kindIn = (root, command) =>
  judgeCommand(command, {
    root,
    cwd: root,
    branch: 'feat/night',
    defaultBranch: 'main',
    constitution: 'docs/constitution.md',
  })?.kind;
function table(name) {
  const sections = read(import.meta.dirname, name)
    .split('\n## ')
    .slice(1);
  return sections.map((section) => {
    const [heading, ...lines] = section.trim().split('\n');
    return [heading, lines.map((line) => line.replaceAll('⏎', '\n'))];
  });
}

const root = night();

describe.each(table('denied.txt'))('denied as %s', (kind, commands) => {
  test.each(commands)('%j', (command) => expect(kindIn(root, command)).toBe(kind));
});

describe.each(table('allowed.txt'))('allowed: %s', (_group, commands) => {
  test.each(commands)('%j', (command) => expect(kindIn(root, command)).toBeUndefined());
});

test('commits that exist only here may be amended and rebased, until a rollback ref records them', () => {
  const root = night();
  commitAll(root);
  expect(
    ['git commit --amend', 'git rebase -i HEAD~1', 'git rebase -i HEAD~2'].map((one) => kindIn(root, one)),
  ).toEqual([undefined, undefined, 'rebase']);
  git(root, 'update-ref', 'refs/elves/pre-batch-2', 'HEAD');
  expect(kindIn(root, 'git commit --amend')).toBe('amend');
});

test('a plain pull of another branch is a rebase when git is set up that way', () => {
  const root = night();
  git(root, 'config', 'pull.rebase', 'true');
  expect(kindIn(root, 'git pull origin main')).toBe('rebase');
  expect(kindIn(root, 'git pull --no-rebase origin main')).toBeUndefined();
});

test('a linked worktree in the temporary folder may be reset, but still shares the stashes', () => {
  const linked = path.join(folder(), 'linked');
  git(root, 'worktree', 'add', '-q', '--detach', linked);
  expect(kindIn(root, `git -C ${linked} reset --hard`)).toBeUndefined();
  expect(kindIn(root, `git -C ${linked} stash clear`)).toBe('stash');
});

test.each([
  ['deep nesting', `${'( '.repeat(5000)}git reset --hard${' )'.repeat(5000)}`],
  ['loops that multiply', `${'for a in 1 2 3 4 5 6 7 8 9; do '.repeat(9)}rm x;${' done;'.repeat(9)}`],
  ['a variable that doubles', `a=xx; ${'a=$a$a; '.repeat(40)}rm x`],
  ['a script that runs itself', `echo 'sh a' > a; sh a`],
  ['megabytes of text', `rm ${'x'.repeat(2 << 20)}`],
])('%s is refused, not followed for ever', (_name, command) => expect(kindIn(root, command)).toBeDefined());

test('any wrapping of a denied command is denied, and any quoting of it as text is allowed', () => {
  const quote = (text) => `'${text.replaceAll("'", `'\\''`)}'`;
  const wrappers = [
    (inner) => `bash -c ${quote(inner)}`,
    (inner) => `timeout 5 sh -c ${quote(inner)}`,
    (inner) => `( ${inner} )`,
    (inner) => `true && { ${inner}; }`,
    (inner) => `for i in 1; do ${inner}; done`,
    (inner) => `echo "$( ${inner} )"`,
    (inner) => `eval ${quote(inner)}`,
  ];
  const harmful = fc.constantFrom('git reset --hard', 'git push -f', 'rm -rf /opt/app', 'gh pr merge');
  fc.assert(
    fc.property(harmful, fc.array(fc.constantFrom(...wrappers), { maxLength: 4 }), (inner, layers) => {
      const command = layers.reduce((text, wrap) => wrap(text), inner);
      expect(kindIn(root, command)).toBe(kindIn(root, inner));
      expect(kindIn(root, `git commit -m ${quote(command)}`)).toBeUndefined();
    }),
    { seed: 6, numRuns: 150 },
  );
});

test('no mixture of shell syntax makes the guard throw', () => {
  const pieces =
    'rm -rf find xargs cd mv cp > < << EOF $( ) " \' ` ${ } { [ ] * .. / ; | && \n \\ ! ( ~ = a \0 -exec sh -c'.split(
      ' ',
    );
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces, ' ', ' ', ' '), { maxLength: 25 }), (parts) => {
      expect(() => kindIn(root, `rm -r ${parts.join('')}; cp ${parts.join(' ')}`)).not.toThrow();
    }),
    { seed: 6, numRuns: 500 },
  );
});
