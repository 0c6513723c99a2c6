import { inspect } from 'node:util';
import { HttpRequest } from '@sabrewing/http-messages';
import { expect, expectTypeOf, test } from 'vitest';
import { z } from 'zod';
import {
  ClientStatusError,
  createClient,
  isNetworkError,
  isRequestError,
  isSchemaError,
  isStatusError,
  ServerStatusError,
} from '../index.js';
import { failure, mocked, ok, wired } from '../test-support.js';

test('a status error holds the request and the readable response, also when streaming', async () => {
  const { client } = await wired([
    `HTTP/1.1 404 Nope\r\nContent-Length: 400000\r\n\r\n${'x'.repeat(400_000)}`,
    'HTTP/1.1 503 Busy\r\nContent-Length: 9\r\n\r\ncut',
  ]);
  const missing = await failure(client.get('a', { stream: true }));
  expect(missing).toBeInstanceOf(ClientStatusError);
  expect(missing.message).toMatch(/^GET http:\/\/127.0.0.1:\d+\/a: the server answered 404 Nope$/);
  expect([missing.code, missing.request.method, missing.response.body.buffered.length]).toEqual([
    'HTTP_STATUS',
    'GET',
    400_000,
  ]);
  expect([
    isRequestError(missing),
    isStatusError(missing, 404, 410),
    isStatusError(missing, 500),
    isNetworkError(missing),
  ]).toEqual([true, true, false, false]);
  const busy = await failure(client.get('a', { stream: true }));
  expect(busy).toBeInstanceOf(ServerStatusError);
  await expect(busy.response.text()).rejects.toMatchObject({ code: 'RESPONSE_CUT_OFF' });
});

test.each([
  'HTTP/1.1 401 No\r\nSet-Cookie: s=hunter2\r\nContent-Length: 7\r\n\r\nhunter2',
  'HTTP/1.1 200 OK\r\nBad Header\r\nSet-Cookie: s=hunter2\r\n\r\n',
  'HTTP/1.1 302 Found\r\nLocation: ftp://me:hunter2@127.0.0.1/?token=hunter2\r\nContent-Length: 0\r\n\r\n',
  '',
])('the error for %j prints briefly and without a credential', async (reply) => {
  const { server } = await wired([reply]);
  const options = { query: { key: 'hunter2' }, headers: { 'X-Api-Key': 'hunter2' }, json: 'hunter2' };
  const error = await failure(createClient().post(server.url.replace('//', '//me:hunter2@'), options));
  // As Node prints an uncaught error.
  const printed = inspect(error, { depth: 10, customInspect: false });
  expect(isRequestError(error)).toBe(true);
  expect(printed + JSON.stringify(error)).not.toContain('hunter2');
  expect(printed.split('\n').filter((line) => !/^\s+at /.test(line)).length).toBeLessThan(9);
});

test('a response above maxResponseBytes is an error, with or without a length, unless it is streamed', async () => {
  const big = 'x'.repeat(500_000);
  const { client } = await wired([ok(big), `HTTP/1.1 200 OK\r\n\r\n${big}`, ok('12345'), ok('1234'), ok(big)], {
    maxResponseBytes: 4,
  });
  for (let count = 0; count < 3; count++) {
    expect(await failure(client.get())).toMatchObject({
      code: 'RESPONSE_TOO_LARGE',
      message: expect.stringContaining('maxResponseBytes'),
    });
  }
  expect(await (await client.get()).text()).toBe('1234');
  expect(await (await client.get('', { stream: true })).text()).toBe(big);
});

test('json(schema) validates, transforms and infers', async () => {
  const User = z.object({ id: z.coerce.number(), tags: z.array(z.string()) });
  const { client } = mocked([{ json: { id: '7', tags: [] } }, { json: { id: 1, tags: ['a', 2] } }]);
  const user = await (await client.get()).json(User);
  expectTypeOf(user).toEqualTypeOf<{ id: number; tags: string[] }>();
  expect(user).toEqual({ id: 7, tags: [] });
  const error = await failure((await client.get()).json(User.refine(async () => true)));
  expect(isSchemaError(error)).toBe(true);
  expect(error.message).toContain('at "tags.1"');
  expect(error.issues).toHaveLength(1);
});

test("the request of a call that timed out can be sent again, unless the request's own signal has aborted", async () => {
  const { client, mock } = mocked([() => new Promise(() => {}), {}]);
  const controller = new AbortController();
  const first = client.createRequest('GET').with({ signal: controller.signal });
  const { request } = await failure(client.send(first, { timeout: 50 }));
  expect((await client.send(request)).status).toBe(200);
  controller.abort();
  expect([(await failure(client.send(request))).code, mock.requests.length]).toEqual(['ABORTED', 2]);
});

test.each([
  ['no middleware', {}],
  ['headers that were replaced', { use: [(request, next) => next(request.with({ headers: [...request.headers] }))] }],
  ['a header from auth', { auth: (request, next) => next(request.with({ headers: { 'X-Signed': 'hunter2' } })) }],
])('requests and responses print and serialise without secret headers, with %s', async (_name, options) => {
  const reply = (status, more = '') =>
    `HTTP/1.1 ${status} X\r\nSet-Cookie: s=hunter2\r\nX-Own: hunter2\r\n${more}Connection: close\r\nContent-Length: 0\r\n\r\n`;
  const headers = { 'X-Own': 'hunter2', 'X-Api-Key': 'hunter2', Authorization: 'hunter2', Cookie: 'a=hunter2' };
  const { client } = await wired([reply(302, 'Location: /b\r\n'), reply(200), reply(401), '', reply(200)], {
    secretHeaders: ['X-Own'],
    headers,
    ...options,
  });
  const response = await client.get();
  const refused = await failure(client.get());
  const lost = await failure(client.post());
  const results = await client.sendAll([new HttpRequest('GET', response.url, { headers })]);
  const requests = [response.request, refused.request, lost.request, results[0].request, client.createRequest('GET')];
  for (const message of [response, refused.response, results[0].response, ...requests]) {
    expect(message.headers.get('x-own')).toBe('hunter2');
    for (const text of [String(message), inspect(message), JSON.stringify(message)]) {
      expect(text).toContain('[hidden]');
      expect(text).not.toContain('hunter2');
    }
  }
});
