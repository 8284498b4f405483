import { expect, test } from 'vitest';
import { requestReview } from '../../scripts/src/review/custom-api';
import { serve } from '../helpers/http';

const REQUEST = { batch: { id: 1, name: 'Cart' }, diff: '+x', contract: {}, criteria: [], commits: [] };
const ENV = { REVIEW_KEY: 'made-up-key' };
const ask = (api_url, api_header = 'x-api-key: ${REVIEW_KEY}') => requestReview({ api_url, api_header }, REQUEST, ENV);

test('the batch is posted with the configured header, and the findings come back', async () => {
  const review = { findings: [{ severity: 'note', summary: 'Fine' }] };
  const { url, received } = await serve(() => ({ body: review }));
  expect(await ask(url)).toEqual(review);
  expect(received).toMatchObject([{ headers: { 'x-api-key': 'made-up-key' }, json: REQUEST }]);
});

test.each([
  [{ status: 500 }, 'HTTP 500'],
  [{ status: 307, headers: { location: '/elsewhere' } }, 'HTTP 307'],
  [{ body: '<html>' }, 'not JSON'],
  [{ body: { ok: true } }, 'no list of findings'],
  [{ body: 'x'.repeat(3_000_000) }, 'larger than 2 MB'],
  [{ drop: true }, 'no answer'],
])('a failing service is never a clean review (%#)', async (answer, reason) => {
  const { url } = await serve(() => answer);
  await expect(ask(url)).rejects.toMatchObject({ code: 3, message: expect.stringContaining(reason) });
});

test.each([
  ['x-api-key: ${ABSENT}', 'ABSENT, which is not set'],
  ['made-up-key', 'is not a header'],
])('the header %j is bad input, and nothing is sent', async (header, reason) => {
  const { url, received } = await serve();
  await expect(ask(url, header)).rejects.toMatchObject({ code: 2, message: expect.stringContaining(reason) });
  expect(received).toEqual([]);
});
