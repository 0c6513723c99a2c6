import { once } from 'node:events';
import { createServer } from 'node:http';
import http2 from 'node:http2';
import { setTimeout as sleep } from 'node:timers/promises';
import connect from 'connect';
import express from 'express';
import { expect, onTestFinished, test, vi } from 'vitest';
import { HttpResponse } from '../index.js';
import { toNodeListener } from './index.js';

async function listen(app) {
  const server = createServer(app).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

const show = async (request) =>
  HttpResponse.json([request.target, request.baseUrl, request.path, await request.text()], {
    headers: { 'Set-Cookie': ['a=1', 'b=2'] },
  });

test.each([
  ['Express', express],
  ['Connect', connect],
])('under a mount path of %s', async (_, createApp) => {
  const url = await listen(createApp().use('/api/dav', toNodeListener(show)));
  const response = await fetch(`${url}/api/dav/a%20b?q`, { method: 'PUT', body: 'hi' });
  expect(await response.json()).toEqual(['/api/dav/a%20b?q', '/api/dav/', 'a b', 'hi']);
  expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2']);
  expect(await (await fetch(`${url}/api/dav`)).json()).toEqual(['/api/dav', '/api/dav/', '', '']);
});

test('a body that a parser took first is an error, never an empty body', async () => {
  const onError = vi.fn();
  const url = await listen(express().use(express.text()).use(toNodeListener(show, { onError })));
  expect((await fetch(url, { method: 'PUT', body: 'hi' })).status).toBe(500);
  expect(onError.mock.calls[0][0].message).toMatch(/before any body parser/);
});

test("a framework's own answer, given while a stream is slow to start, stands", async () => {
  const onError = vi.fn();
  const url = await listen((incoming, outgoing) => {
    async function* body() {
      outgoing.writeHead(503).end('timeout');
      // Past the time at which the head would be sent on its own.
      await sleep(150);
      yield 'late';
    }
    toNodeListener(async () => new HttpResponse(200, { body }), { onError })(incoming, outgoing);
  });
  const response = await fetch(url);
  expect([response.status, await response.text()]).toEqual([503, 'timeout']);
  await vi.waitFor(() => expect(onError).toHaveBeenCalledOnce(), 10_000);
});

test('a request from node:http2 is refused, never read as empty', async () => {
  const server = http2.createServer(toNodeListener(show)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const session = http2.connect(`http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => {
    session.destroy();
    server.close();
  });
  const [headers] = await once(session.request({ ':method': 'PUT' }).end('hi'), 'response');
  expect(headers[':status']).toBe(505);
});
