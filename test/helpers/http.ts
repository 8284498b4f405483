import http from 'node:http';
import net from 'node:net';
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

/** A proxy for one test, which takes every request to the loopback server at `target`, or refuses with `status`. */
export async function serveProxy(target, status = 200) {
  const asked = [];
  const sockets = new Set();
  const port = Number(new URL(target).port);
  const server = http.createServer((request, response) => {
    const { method, headers, url } = request;
    asked.push({ url, headers });
    if (status !== 200) return response.writeHead(status).end();
    const onward = { host: '127.0.0.1', port, method, headers, path: new URL(url).pathname };
    request.pipe(http.request(onward, (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers))));
  });
  server.on('connection', (socket) => sockets.add(socket.on('error', () => {})));
  server.on('connect', ({ url, headers }, socket) => {
    asked.push({ url, headers });
    socket.write(`HTTP/1.1 ${status} ${http.STATUS_CODES[status]}\r\n\r\n`);
    if (status !== 200) return socket.end();
    const onward = net.connect(port, '127.0.0.1').on('error', () => socket.destroy());
    sockets.add(socket.pipe(onward));
    onward.pipe(socket);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, asked };
}
