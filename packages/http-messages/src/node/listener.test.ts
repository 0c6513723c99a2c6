import { once } from 'node:events';
import { createServer } from 'node:http';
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
