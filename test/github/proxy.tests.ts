import { expect, test } from 'vitest';
import { githubCheck } from '../../scripts/src/preflight/github';
import { proxyFor } from '../../scripts/src/system/http-proxy';
import { NO_GRAPHQL, repositoryOnGitHub } from '../helpers/github-server';
import { serve, serveProxy } from '../helpers/http';
import { folder, ok } from '../helpers/repo';

const PROXY = 'http://proxy.example:3128';
const API = 'https://api.hub.example/graphql';

test.each([
  [API, {}, undefined],
  [API, { HTTPS_PROXY: PROXY }, PROXY],
  [API, { https_proxy: 'proxy.example:3128' }, PROXY],
  [API, { HTTP_PROXY: PROXY }, undefined],
  [API, { HTTPS_PROXY: PROXY, NO_PROXY: 'localhost, hub.example' }, undefined],
  [API, { HTTPS_PROXY: PROXY, no_proxy: '*.HUB.example:443' }, undefined],
  [API, { HTTPS_PROXY: PROXY, NO_PROXY: '*' }, undefined],
  [API, { HTTPS_PROXY: PROXY, NO_PROXY: 'ub.example,hub.example:8443,::1' }, PROXY],
  ['http://[::1]:9/graphql', { HTTP_PROXY: 'http://localhost:1', NO_PROXY: '::1' }, undefined],
  ['http://127.0.0.1:9/graphql', { HTTP_PROXY: PROXY }, undefined],
])('%s with %j goes through %s', (address, env, proxy) => {
  expect(proxyFor(address, env)).toBe(proxy);
});

test('GitHub is reached through the proxy, with its credentials', async () => {
  const { dir, hub } = await repositoryOnGitHub();
  const proxy = await serveProxy(hub.vars.GITHUB_GRAPHQL_URL);
  const env = { ...hub.vars, HTTP_PROXY: proxy.url.replace('//', '//me:made-up@') };
  expect((await githubCheck(dir, env)).status).toBe('pass');
  expect(proxy.asked).toMatchObject([{ headers: { 'proxy-authorization': `Basic ${btoa('me:made-up')}` } }]);
});

test.each([403, 407])(
  'a proxy that refuses the tunnel with %i is a warning, and never sees the token',
  async (status) => {
    const { dir, hub } = await repositoryOnGitHub();
    const endpoint = hub.vars.GITHUB_GRAPHQL_URL.replace('http:', 'https:');
    const proxy = await serveProxy(endpoint, status);
    const check = await githubCheck(dir, { ...hub.vars, GITHUB_GRAPHQL_URL: endpoint, HTTPS_PROXY: proxy.url });
    expect(check).toMatchObject({ status: 'warn', message: expect.stringContaining(`from here: HTTP ${status}`) });
    expect(proxy.asked.map(({ url, headers }) => [url, headers.authorization])).toEqual([
      [new URL(endpoint).host, undefined],
    ]);
  },
);

test.each([
  ['GraphQL is refused', { wall: NO_GRAPHQL }, 'goes on without a pull request'],
  [
    'the token cannot see checks',
    { hidesChecks: true, checks: new Proxy({}, { get: () => [{ __typename: 'CheckRun' }] }) },
    'cannot see CI',
  ],
])('preflight warns where %s', async (_what, world, words) => {
  const { dir, hub } = await repositoryOnGitHub();
  Object.assign(hub, world);
  expect(await githubCheck(dir, hub.vars)).toMatchObject({ status: 'warn', message: expect.stringContaining(words) });
});

test('the bundle sends a notification through the proxy', async () => {
  const slack = await serve();
  const proxy = await serveProxy(slack.url);
  const vars = { ELVES_SLACK_WEBHOOK: slack.url, http_proxy: proxy.url };
  expect(await ok(folder(), ['notify', 'Done', 'All of it'], { vars })).toMatchObject({ channel: 'slack' });
  expect([proxy.asked.length, slack.received.length]).toEqual([1, 1]);
});
