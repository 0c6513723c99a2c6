import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { HttpResponse } from '@sabrewing/http-messages';
import { describe, expect, test, vi } from 'vitest';
import { createClient } from '../index.js';
import { failure, mocked, served, wired } from '../test-support.js';

async function site(request) {
  const [first, second] = request.segments;
  if (first === 'status') return new HttpResponse(Number(second), { headers: { Location: '/echo' }, body: null });
  if (first === 'hops') return new HttpResponse(302, { headers: { Location: second > 1 ? `${second - 1}` : '/echo' } });
  if (first === 'gzip') return new HttpResponse(200, { headers: { 'Content-Encoding': 'gzip' }, body: gzipSync('é') });
  const { method, target, headers } = request;
  const type = headers.get('content-type')?.replace(/boundary=.*/, '');
  const isForm = type?.startsWith('multipart/');
  const body = isForm ? [...(await request.form())].map(([name, v]) => [name, v.name ?? v]) : await request.text();
  const length = isForm ? headers.has('content-length') : headers.get('content-length');
  const seen = [
    method,
    target,
    type,
    length,
    headers.get('accept'),
    headers.get('cache-control'),
    headers.get('expect'),
    body,
  ];
  return HttpResponse.json(seen, { headers: { 'Set-Cookie': ['a=1', 'b=2'] } });
}

function form() {
  const data = new FormData();
  data.append('title', 'x');
  data.append('file', new File(['y'], 'y.txt'));
  return data;
}

const post = (body) => ({ method: 'POST', body, duplex: 'half' });
const sha = (name, text) => `${name}-${createHash(name).update(text).digest('base64')}`;
const web = (text) => Readable.toWeb(Readable.from([Buffer.from(text)]));

describe("gives what Node's fetch gives for", () => {
  test.each([
    ['a GET', (url) => [`${url}/echo?a={b}#c`]],
    ['a URL with braces', (url) => [new URL(`${url}/echo/{id}`)]],
    ['HEAD', (url) => [`${url}/echo`, { method: 'head' }]],
    ['text', (url) => [`${url}/echo`, post('é')]],
    ['an object as the body', (url) => [`${url}/echo`, post({})]],
    ['bytes, with no guess at a type', (url) => [`${url}/echo/a.png`, post(Uint8Array.of(97))]],
    ['a Blob', (url) => [`${url}/echo`, post(new Blob(['a'], { type: 'a/b' }))]],
    ['URLSearchParams', (url) => [`${url}/echo`, post(new URLSearchParams({ a: 'b c' }))]],
    ['FormData', (url) => [`${url}/echo`, post(form())]],
    ['a web stream', (url) => [`${url}/echo`, post(web('a'))]],
    ['a Node stream', (url) => [`${url}/echo`, post(Readable.from([Buffer.from('a')]))]],
    ['a Request', (url) => [new Request(`${url}/echo`, { ...post('a'), method: 'PUT' })]],
    ['a Request with a form', (url) => [new Request(`${url}/echo`, post(form()))]],
    ['a Request with a stream', (url) => [new Request(`${url}/echo`, post(web('a')))]],
    ['a Request and changes', (url) => [new Request(`${url}/echo`, post('a')), { headers: { Accept: 'a/b' } }]],
    ['a Request as the options', (url) => [`${url}/echo`, new Request(`${url}/other`, { method: 'DELETE' })]],
    ...[204, 205, 304, 404, 500, 999].map((status) => [`status ${status}`, (url) => [`${url}/status/${status}`]]),
    ...[302, 303, 307].map((status) => [`a POST and ${status}`, (url) => [`${url}/status/${status}`, post('a')]]),
    ['a Request and 308', (url) => [new Request(`${url}/status/308`, post('a'))]],
    ['a stream and 307', (url) => [`${url}/status/307`, post(web('a'))]],
    ...['manual', 'error'].map((redirect) => [`redirect: ${redirect}`, (url) => [`${url}/status/302`, { redirect }]]),
    ...[20, 21].map((count) => [`${count} redirects`, (url) => [`${url}/hops/${count}`]]),
    ...['no-store', 'reload', 'no-cache'].map((cache) => [`cache: ${cache}`, (url) => [`${url}/echo`, { cache }]]),
    ['the right integrity', (url) => [`${url}/gzip`, { integrity: `${sha('sha256', 'x')} ${sha('sha512', 'é')}` }]],
    ['a wrong integrity', (url) => [`${url}/gzip`, { integrity: `${sha('sha256', 'é')} ${sha('sha512', 'x')}` }]],
    ['an aborted signal', (url) => [url, { signal: AbortSignal.abort() }]],
    ['a GET with a body', (url) => [url, { body: 'a' }]],
    ['a relative URL', () => ['echo']],
    ['a data: URL', () => ['data:text/plain,a']],
    ['another scheme', () => ['ftp://127.0.0.1/']],
  ])('%s', async (_, argumentsFor) => {
    const url = await served(site);
    const outcome = (send) =>
      send(...argumentsFor(url)).then(
        async (response) => {
          const { status, statusText, ok, url, redirected, type, body, headers } = response.clone();
          const facts = { status, statusText, ok, url, redirected, type, hasBody: body !== null };
          return { ...facts, cookies: headers.getSetCookie(), text: await response.text() };
        },
        ({ name, message }) => ({ name, message }),
      );
    expect(await outcome(createClient().fetch)).toEqual(await outcome(fetch));
  });
});

test("has the client's base, credentials, retries, cookies and cache behind it", async () => {
  const fresh = { headers: { 'Cache-Control': 'max-age=60' }, body: 'kept' };
  const { client, mock } = mocked([{ status: 503 }, { headers: { 'Set-Cookie': 'a=1' } }, fresh, {}, {}, {}], {
    auth: { token: 't' },
    headers: { Accept: 'a/b' },
    params: { id: 1 },
    retry: { baseDelay: 0 },
    cookies: true,
    cache: true,
  });
  expect((await client.fetch(new Request('https://api.test/in', { method: 'PUT', body: 'x' }))).status).toBe(200);
  for (const _ of [1, 2]) expect(await (await client.fetch('{id}')).text()).toBe('kept');
  await client.fetch('{id}', { cache: 'no-store' });
  await client.fetch('a', { credentials: 'omit' });
  await client.fetch('https://other.test/');
  const seen = ({ url, headers, body }) => [url, headers.get('authorization'), headers.get('cookie'), body.length];
  expect(mock.requests.map(seen)).toEqual([
    ['https://api.test/in', 'Bearer t', undefined, 1],
    ['https://api.test/in', 'Bearer t', undefined, 1],
    ['https://api.test/v1/%7Bid%7D', 'Bearer t', 'a=1', 0],
    ['https://api.test/v1/%7Bid%7D', 'Bearer t', 'a=1', 0],
    ['https://api.test/v1/a', undefined, undefined, 0],
    ['https://other.test/', undefined, undefined, 0],
  ]);
  expect(mock.requests[0].headers.get('accept')).toBe('a/b');
});

test("keeps to the client's own rules for redirects", async () => {
  const moved = { status: 302, headers: { Location: 'http://api.test/' } };
  expect((await mocked([moved], { redirects: false }).client.fetch('a')).status).toBe(302);
  const { client } = mocked([moved], { redirects: { protocols: ['https'] } });
  expect(await failure(client.fetch('a'))).toMatchObject({ name: 'TypeError', cause: { code: 'BAD_REDIRECT' } });
});

test("a Request's body that is too large to copy arrives whole", async () => {
  const { client, mock } = mocked([{}]);
  const body = new Blob(Array.from({ length: 20 }, (_, index) => Buffer.alloc(1024 * 1024, index)));
  await client.fetch(new Request('https://api.test/', post(body)));
  expect(Buffer.from(await body.arrayBuffer()).equals(mock.requests[0].body.buffered)).toBe(true);
});

describe('a body that is still arriving', () => {
  async function begin(init = undefined) {
    let socket = null;
    const reply = (given) => {
      socket = given;
      socket.write('HTTP/1.1 200 OK\r\nContent-Length: 1000000\r\n\r\nfirst');
    };
    const { client } = await wired([reply]);
    const reader = (await client.fetch('', init)).body.getReader({ mode: 'byob' });
    const read = () => reader.read(new Uint8Array(64));
    expect(Buffer.from((await read()).value).toString()).toBe('first');
    return { socket, reader, read };
  }

  test("fails with the signal's own reason", async () => {
    const controller = new AbortController();
    const { read } = await begin({ signal: controller.signal });
    const reading = failure(read());
    controller.abort('enough');
    expect(await reading).toBe('enough');
  });

  test('fails with a TypeError if it is cut off', async () => {
    const { socket, read } = await begin();
    socket.destroy();
    expect(await failure(read())).toMatchObject({ name: 'TypeError', cause: { code: 'RESPONSE_CUT_OFF' } });
  });

  test('gives up its connection when it is cancelled', async () => {
    const { socket, reader, read } = await begin();
    const reading = read();
    await reader.cancel();
    expect((await reading).done).toBe(true);
    await vi.waitFor(() => expect(socket.destroyed).toBe(true));
  });
});
