import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { apiOf, parseAddress } from '../../scripts/src/github/address';
import { locateRepository, tokenFor } from '../../scripts/src/github/locate';
import { folder, git, repository, write } from '../helpers/repo';

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['https://github.com/acme/app.git', 'github.com'],
  ['https://user:secret@GitHub.com/acme/app/', 'github.com'],
  ['git@github.com:acme/app.git', 'github.com'],
  ['git@github.com:/acme/app', 'github.com'],
  ['ssh://git@ssh.github.com:443/acme/app.git', 'ssh.github.com'],
  ['org-1@git.corp.example:acme/app.git', 'git.corp.example'],
])('%s is acme/app on %s', (address, host) => {
  expect(parseAddress(address)).toMatchObject({ host, owner: 'acme', name: 'app' });
});

test.each(['/srv/acme/app.git', '../app', 'file:///acme/app', 'C:/acme/app', 'https://gitlab.com/group/sub/app', ''])(
  '"%s" names no repository on GitHub',
  (address) => expect(parseAddress(address)).toBeUndefined(),
);

const STAND_IN = 'http://127.0.0.1:1/graphql';
const ACTIONS = { GITHUB_GRAPHQL_URL: 'https://api.github.com/graphql', GITHUB_SERVER_URL: 'https://github.com' };

test.each([
  ['github.com', {}, 'https://api.github.com/graphql'],
  ['acme.ghe.com', {}, 'https://api.acme.ghe.com/graphql'],
  ['git.corp.example:8443', { GH_HOST: 'git.corp.example' }, 'https://git.corp.example:8443/api/graphql'],
  ['github.com', { GITHUB_GRAPHQL_URL: STAND_IN }, STAND_IN],
  ['git.corp.example', { GITHUB_GRAPHQL_URL: STAND_IN }, STAND_IN],
  ['gitlab.com', { GITHUB_GRAPHQL_URL: STAND_IN }, undefined],
  ['git.corp.example', ACTIONS, undefined],
  ['github.corp.example', {}, undefined],
  ['github.com.example', {}, undefined],
  ['notgithub.com', { GH_HOST: 'git.corp.example' }, undefined],
])('the API for %s with %o is %s', (host, env, endpoint) => {
  expect(apiOf(parseAddress(`https://${host}/acme/app`), env)?.endpoint).toBe(endpoint);
});

/** A repository with this remote, and stand-ins for `gh` and `ssh` ahead on the PATH. */
function cloneOf(address) {
  const bin = write(folder(), {
    gh: '#!/bin/sh\n[ -n "$GH_ENTERPRISE_TOKEN" ] && echo leaked && exit\ncase $4 in github.com|git.corp.example) echo "stored-for-$4";; *) exit 1;; esac\n',
    ssh: '#!/bin/sh\n[ "$3" = work ] && echo "hostname github.com" || echo "hostname $3"\n',
  });
  for (const name of ['gh', 'ssh']) fs.chmodSync(path.join(bin, name), 0o755);
  vi.stubEnv('PATH', `${bin}${path.delimiter}${process.env.PATH}`);
  vi.stubEnv('GH_ENTERPRISE_TOKEN', 'made-up');
  const dir = repository();
  git(dir, 'remote', 'add', 'origin', address);
  return dir;
}

test.each([
  ['git@github.com:acme/app', { GH_TOKEN: 'first', GITHUB_TOKEN: 'second' }, 'first'],
  ['git@github.com:acme/app', { GH_TOKEN: '', GITHUB_TOKEN: 'second' }, 'second'],
  ['git@work:acme/app', {}, 'stored-for-github.com'],
  ['git@git.corp.example:acme/app', { GH_TOKEN: 'meant for github.com' }, 'stored-for-git.corp.example'],
])('%s with %o uses the token %s', async (address, env, token) => {
  const dir = cloneOf(address);
  expect(await tokenFor(dir, (await locateRepository(dir, env)).api, env)).toBe(token);
});

test('a host that nothing vouches for is not GitHub, whatever tokens are set', async () => {
  expect(await locateRepository(cloneOf('git@unknown.example:acme/app'), { GH_TOKEN: 'made-up' })).toBeUndefined();
});

test('an address that git rewrites into one on GitHub is found, and so is the upstream', async () => {
  const dir = cloneOf('hub:me/app');
  git(dir, 'config', 'url.https://github.com/.insteadOf', 'hub:');
  git(dir, 'remote', 'add', 'upstream', 'https://github.com/acme/app');
  const expected = { owner: 'me', api: { host: 'github.com' }, upstream: { owner: 'acme', name: 'app' } };
  expect(await locateRepository(dir, {})).toMatchObject(expected);
});
