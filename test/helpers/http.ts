import http from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A loopback server for one test. `answer` returns `{status, headers, body}`, or `{drop: true}` to cut the line. */
export async function serve(answer = (_request) => ({})) {
  const received = [];
  const server = http.createServer(async (request, response) => {
    const raw = await text(request);
    received.push({ url: request.url, headers: request.headers, json: raw && JSON.parse(raw) });
    const { status = 200, headers, body = 'ok', drop } = await answer(received.at(-1));
    if (drop) return request.destroy() && response.destroy();
    const isText = typeof body === 'string';
    response.writeHead(status, { 'content-type': isText ? 'text/plain' : 'application/json', ...headers });
    response.end(isText ? body : JSON.stringify(body));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, received };
}
