// Where toolchains write outside the project. In a sandbox that denies them, a gate that was green goes red.
// Folders that hold programs or credentials, such as ~/.cargo/bin, are left out.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SECOND } from '../system/clock';
import { git } from '../system/git';
import { runProgramSync } from '../system/process';

interface Machine {
  env: NodeJS.ProcessEnv;
  platform: NodeJS.Platform;
  home: string;
}

/** By the name of a file that shows the toolchain to be in use. */
export function cachesOf(names: Set<string>, { env, platform, home }: Machine): string[] {
  const isMac = platform === 'darwin';
  const xdg = env.XDG_CACHE_HOME || `${home}/.cache`;
  const cache = isMac ? `${home}/Library/Caches` : xdg;
  const data = isMac ? `${home}/Library` : env.XDG_DATA_HOME || `${home}/.local/share`;
  const [cargo, gradle] = [env.CARGO_HOME || `${home}/.cargo`, env.GRADLE_USER_HOME || `${home}/.gradle`];
  const goModules = env.GOMODCACHE || `${env.GOPATH?.split(path.delimiter)[0] || `${home}/go`}/pkg`;
  const table: [RegExp, ...string[]][] = [
    [/^package\.json$/, env.npm_config_cache || `${home}/.npm`, `${xdg}/node/corepack`],
    [/^pnpm-lock\.yaml$/, `${data}/pnpm/store`, `${cache}/pnpm`],
    [/^yarn\.lock$/, env.YARN_CACHE_FOLDER || `${cache}/${isMac ? 'Yarn' : 'yarn'}`, `${home}/.yarn/berry`],
    [/^bun\.lockb?$/, `${home}/.bun/install/cache`],
    [/^deno\.jsonc?$/, env.DENO_DIR || `${cache}/deno`],
    [/^go\.mod$/, env.GOCACHE || `${cache}/go-build`, goModules],
    [/^\.golangci\./, env.GOLANGCI_LINT_CACHE || `${cache}/golangci-lint`],
    [/^Cargo\.toml$/, `${cargo}/registry`, `${cargo}/git`, env.CARGO_TARGET_DIR ?? ''],
    [/^(pyproject\.toml|setup\.py|requirements.*\.txt)$/, env.PIP_CACHE_DIR || `${cache}/pip`],
    [/^uv\.lock$/, env.UV_CACHE_DIR || `${xdg}/uv`],
    [/^poetry\.lock$/, env.POETRY_CACHE_DIR || `${cache}/pypoetry`],
    [/^\.pre-commit-config\.yaml$/, env.PRE_COMMIT_HOME || `${xdg}/pre-commit`],
    [/^pom\.xml$/, `${home}/.m2/repository`, `${home}/.m2/wrapper`],
    [
      /^build\.gradle(\.kts)?$/,
      ...['caches', 'wrapper', 'daemon', 'native', '.tmp'].map((name) => `${gradle}/${name}`),
    ],
    [/\.(cs|fs)proj$/, env.NUGET_PACKAGES || `${home}/.nuget/packages`],
    [/^composer\.json$/, env.COMPOSER_CACHE_DIR || `${cache}/composer`],
    [/^pubspec\.yaml$/, env.PUB_CACHE || `${home}/.pub-cache/hosted`],
  ];
  return table
    .flatMap(([sign, ...folders]) => ([...names].some((name) => sign.test(name)) ? folders : []))
    .filter((folder) => path.isAbsolute(folder));
}

/** `go env -w` keeps these in a file of Go's own. */
function askGo(): NodeJS.ProcessEnv {
  const options = { cwd: os.tmpdir(), timeoutMs: 20 * SECOND };
  const [GOCACHE, GOPATH] = runProgramSync('go', ['env', 'GOCACHE', 'GOPATH'], options).stdout.toString().split('\n');
  return { GOCACHE, GOPATH };
}

function makeFolder(folder: string): string[] {
  try {
    fs.mkdirSync(folder, { recursive: true });
    return [fs.realpathSync(folder)];
  } catch {
    return [];
  }
}

/** The project's caches and the person's `extra` folders. Each is made now, since a worker could not make it. */
export function prepareCaches(root: string, extra: string[]): string[] {
  const files = git(root, ['ls-files', '-z']).split('\0');
  const names = new Set(files.map((file) => path.basename(file)));
  const home = os.homedir();
  const env = { ...(names.has('go.mod') && askGo()), ...process.env };
  const asked = extra.map((folder) => path.resolve(root, folder.replace(/^~(?=\/)/, home)));
  return [...new Set([...cachesOf(names, { env, home, platform: process.platform }), ...asked].flatMap(makeFolder))];
}
