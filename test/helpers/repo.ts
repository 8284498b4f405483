import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export const project = path.resolve(import.meta.dirname, '../..');
export const launcher = path.join(project, 'scripts/elves');

export const folder = () => fs.mkdtempSync(path.join(process.env.ELVES_TEST_SCRATCH, 'd-'));

/** Built from nothing, so that no test sees the variables, settings or credentials of whoever runs it. */
export const env = {
  PATH: process.env.PATH,
  HOME: folder(),
  TMPDIR: folder(),
  LANG: 'C.UTF-8',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'Test',
  GIT_AUTHOR_EMAIL: 'test@example.invalid',
  GIT_COMMITTER_NAME: 'Test',
  GIT_COMMITTER_EMAIL: 'test@example.invalid',
};

export const git = (cwd, ...args) => execFileSync('git', args, { cwd, env, encoding: 'utf8', stdio: 'pipe' }).trim();
export const read = (dir, name) => fs.readFileSync(path.join(dir, name), 'utf8');
export const exists = (dir, name) => fs.existsSync(path.join(dir, name));

/** Writes a map of paths to contents. An object becomes JSON, and null deletes. */
export function write(dir, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(dir, name);
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (content === null) fs.rmSync(file, { force: true });
    else fs.writeFileSync(file, isRaw ? content : `${JSON.stringify(content, null, 2)}\n`);
  }
  return dir;
}

export function commitAll(dir, message = 'Change') {
  git(dir, 'add', '-A');
  git(dir, 'commit', '-q', '--allow-empty', '-m', message);
  return git(dir, 'rev-parse', 'HEAD');
}

/** A committed repository on main. With `remote`, it is pushed to a bare one beside it, `../origin.git`. */
export function repository(files = {}, { remote = false } = {}) {
  const dir = path.join(folder(), 'app');
  fs.mkdirSync(dir);
  git(write(dir, files), 'init', '-q', '-b', 'main');
  commitAll(dir, 'Start');
  if (remote) {
    git(dir, 'init', '-q', '--bare', '-b', 'main', '../origin.git');
    git(dir, 'remote', 'add', 'origin', path.join(dir, '../origin.git'));
    git(dir, 'push', '-qu', 'origin', 'main');
  }
  return dir;
}

/** Runs the real launcher. The promise has the process as `child`; `text` is both streams. */
export function elves(cwd, args, { input = '', vars = {}, bin = launcher } = {}) {
  const child = spawn(process.execPath, [bin, ...args], { cwd, env: { ...env, ...vars } });
  let out = '';
  let err = '';
  child.stdout.setEncoding('utf8').on('data', (chunk) => {
    out += chunk;
  });
  child.stderr.setEncoding('utf8').on('data', (chunk) => {
    err += chunk;
  });
  child.stdin
    .on('error', () => {})
    .end(typeof input === 'string' || Buffer.isBuffer(input) ? input : JSON.stringify(input));
  const done = new Promise((resolve) => child.on('close', resolve)).then((code) => {
    const json = args.includes('--json') && code !== null ? JSON.parse(out) : undefined;
    return { code, out, err, text: out + err, json };
  });
  return Object.assign(done, { child });
}

/** Runs a command that has to succeed, and returns its JSON. */
export async function ok(cwd, args, options?) {
  const { code, text, json } = await elves(cwd, [...args, '--json'], options);
  if (code !== 0) throw new Error(`elves ${args.join(' ')} ended with ${code}:\n${text}`);
  return json;
}
