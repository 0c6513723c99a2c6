import { PassThrough } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createReverseProxy, fromFetchHandler, HttpRequest, HttpResponse, toFetchHandler } from './index.js';
import { serve } from './node/index.js';

test.each([
  ['/in', 'http://up/api/'],
  ['/in/a%2Fb;c=@/?q=%2f', 'http://up/api/a%2Fb;c=@/?q=%2f'],
  ['/in/in//b//', 'http://up/api/in//b//'],
  ['/in/a/%2e%2e/b', 'http://up/api/b'],
])('%s goes to %s, without hop-by-hop headers', async (url, expected) => {
  const hop = { Connection: 'X-Hop', 'X-Hop': '1', 'Keep-Alive': '1', 'X-End': '1' };
  const send = vi.fn(async () => new HttpResponse(200, { headers: hop }));
  const init = { baseUrl: '/in/', headers: { ...hop, Host: 'front' }, connection: { remoteAddress: '::1' } };
  const response = await createReverseProxy({ target: 'http://up/api/', send })(new HttpRequest('GET', url, init));
  const [[sent]] = send.mock.calls;
  expect(sent.url).toBe(expected);
  expect(sent.headers.toJSON()).toEqual({
    'x-end': '1',
    'x-forwarded-for': '::1',
    'x-forwarded-host': 'front',
    'x-forwarded-proto': 'http',
  });
  expect(response.headers.toJSON()).toEqual({ 'x-end': '1' });
});

test('a path cannot leave the target, and a dead upstream is a 502', async () => {
  const proxy = createReverseProxy({ target: 'http://up/api', send: () => Promise.reject(new Error('down')) });
  await expect(proxy(new HttpRequest('GET', '/..%2fadmin'))).rejects.toMatchObject({ status: 400 });
  expect((await proxy(new HttpRequest('GET', '/'))).status).toBe(502);
});

test('a body streams through both Fetch adapters before it has ended', async () => {
  const echo = async (request) =>
    new HttpResponse(201, { statusText: 'Made', headers: { 'Set-Cookie': ['a=1', 'b=2'] }, body: request.body });
  const source = new PassThrough();
  const response = await fromFetchHandler(toFetchHandler(echo))(new HttpRequest('PUT', 'http://h/', { body: source }));
  expect([response.status, response.statusText, response.headers.getAll('set-cookie')]).toEqual([
    201,
    'Made',
    ['a=1', 'b=2'],
  ]);
  source.write('early');
  const { value } = await response.body[Symbol.asyncIterator]().next();
  expect(Buffer.from(value).toString()).toBe('early');
});

test('a proxy over fetch does not label decoded bytes as gzip', async () => {
  const upstream = await serve(
    async (request) =>
      new HttpResponse(200, { headers: { 'Content-Encoding': 'gzip' }, body: gzipSync(await request.bytes()) }),
  );
  const front = await serve(createReverseProxy({ target: upstream.url, send: fromFetchHandler(fetch) }));
  onTestFinished(() => Promise.all([front.close(), upstream.close()]));
  expect(await (await fetch(front.url, { method: 'POST', body: 'hello' })).text()).toBe('hello');
});

test.each(['localhost:3000', 'http://u:p@up/', 'http://up/?key=1'])('the target %s is refused', (target) => {
  expect(() => createReverseProxy({ target, send: vi.fn() })).toThrow('The target must be');
});
