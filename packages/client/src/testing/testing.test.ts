import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { failure, mocked, ok, scratch, wired } from '../test-support.js';
import { createHistory } from './index.js';

test('the mock plays every kind of reply in order, and fails at once when it is empty', async () => {
  const file = join(scratch(), 'reply.http');
  writeFileSync(file, '\ufeffHTTP/1.1 200 OK\n\n4');
  const echo = async (request) => new HttpResponse(200, { body: await request.text() });
  const { client, mock } = mocked([HttpResponse.json(1), { json: 2 }, ok('3'), { file }, echo], { retry: 5 });
  const bug = new Error('planned');
  mock.enqueue(bug);
  for (const expected of [1, 2, 3, 4, 5]) expect(await (await client.put('', { json: 5 })).json()).toBe(expected);
  expect(await failure(client.get())).toBe(bug);
  expect(await failure(client.get('x'))).toMatchObject({
    code: 'QUEUE_EMPTY',
    message: expect.stringContaining('GET https://api.test/v1/x'),
  });
  expect(mock.requests).toHaveLength(7);
  mock.reset();
  expect([mock.requests, mock.pending]).toEqual([[], 0]);
});

test('a history records calls or hops, with errors, up to its limit', async () => {
  const calls = createHistory();
  const hops = createHistory({ limit: 2 });
  const replies = [{ status: 302, headers: { Location: 'b' } }, { json: 1 }, { status: 500 }];
  const { client } = mocked(replies, { use: [calls.middleware], network: [hops.middleware] });
  await client.get('a');
  await failure(client.get('c'));
  expect(hops.entries.map(({ request, response }) => `${request.path} ${response.status}`)).toEqual([
    'v1/b 200',
    'v1/c 500',
  ]);
  expect([await calls.entries[0].response.json(), calls.last.error.status]).toEqual([1, 500]);
  calls.clear();
  expect(calls.last).toBeUndefined();
});

test('the test server plays raw replies, records what came, and answers 500 when it is empty', async () => {
  const { client, server } = await wired([
    'HTTP/1.1 200 Custom\r\nX-CaSe: kept\r\n\r\nuntil the end',
    HttpResponse.json('no body for HEAD'),
  ]);
  const response = await client.post('a?b', { body: 'sent', headers: { 'X-MiXed': '1' } });
  expect([response.statusText, [...response.headers], await response.text()]).toEqual([
    'Custom',
    [['X-CaSe', 'kept']],
    'until the end',
  ]);
  const [received] = server.requests;
  expect([received.method, received.target, await received.text()]).toEqual(['POST', '/a?b', 'sent']);
  expect([...received.headers]).toContainEqual(['X-MiXed', '1']);
  await client.head();
  expect((await failure(client.get())).message).toContain('500 The test server has no reply left');
});

test('a history prints its exchanges in order, without credentials', async () => {
  const history = createHistory();
  const { client } = mocked([{ status: 201 }, new Error('broken')], {
    network: [history.middleware],
    auth: { token: 'very-private' },
  });
  await client.post('notes', { body: 'text' });
  await failure(client.delete('notes/7'));
  expect(String(history)).toMatch(/^> POST \/v1\/notes .*text\n\n< HTTP\/1.1 201.*> DELETE .*< Error: broken\n$/s);
  expect(String(history)).not.toContain('very-private');
});

test('the test server answers Expect on a connection that it has used before', async () => {
  const { server } = await wired([ok(), ok()]);
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1').setEncoding('latin1');
  const send = async (text) => socket.write(text) && (await once(socket, 'data'))[0];
  for (const _ of [1, 2]) {
    expect(await send('PUT / HTTP/1.1\r\nHost: h\r\nExpect: 100-continue\r\nContent-Length: 1\r\n\r\n')).toMatch(
      /^HTTP\/1.1 100/,
    );
    expect(await send('a')).toMatch(/^HTTP\/1.1 200/);
  }
  socket.destroy();
});
