import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient, createCookieJar, createDiskCacheStore } from '@sabrewing/client';
import { createDavClient } from '@sabrewing/dav-client';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { fixture, MADE_AT, stopClock } from './fixtures.test-support.js';

const baseUrl = 'https://example.org/';

test('the cookie file, version 1', async () => {
  stopClock();
  const jarIn = (folder) => createCookieJar({ file: join(folder, 'cookies.json') });
  const folder = await fixture('cookies-1', async (made) => {
    const jar = jarIn(made);
    await jar.setCookie('session=abc; HttpOnly; Secure', baseUrl);
    await jar.setCookie('theme=dark; Domain=example.org; Path=/app; Expires=Fri, 02 Jan 2026 00:00:00 GMT', baseUrl);
  });
  const [domain, expires] = ['example.org', Date.parse('2026-01-02')];
  expect(await jarIn(folder).list()).toEqual([
    { name: 'session', value: 'abc', domain, path: '/', hostOnly: true, secure: true, httpOnly: true },
    { name: 'theme', value: 'dark', domain, path: '/app', expires, hostOnly: false, secure: false, httpOnly: false },
  ]);
});

test('the disk cache, version 1', async () => {
  stopClock();
  const get = (folder, response, language, token = 'ann') => {
    const cache = { store: createDiskCacheStore(folder) };
    const client = createClient({ baseUrl, cache, auth: { token }, transport: async () => response });
    return client.get('greeting', { headers: { 'Accept-Language': language } });
  };
  const folder = await fixture('cache-1', async (made) => {
    const headers = {
      'Cache-Control': 'max-age=600',
      Date: MADE_AT.toUTCString(),
      ETag: '"1"',
      Vary: 'Accept-Language',
    };
    await get(made, new HttpResponse(200, { headers, body: 'Grüß dich\r\n' }), 'de');
  });
  const network = () => new HttpResponse(200, { headers: { 'Cache-Control': 'no-store' }, body: 'network' });
  const stored = await get(folder, network(), 'de');
  expect([stored.status, stored.headers.get('etag'), await stored.text()]).toEqual([200, '"1"', 'Grüß dich\r\n']);
  expect(await (await get(folder, network(), 'fr')).text()).toBe('network');
  expect(await (await get(folder, network(), 'de', 'bob')).text()).toBe('network');
});

async function makePart(made) {
  const stop = new AbortController();
  async function* body() {
    yield Buffer.from('01234');
    await expect.poll(() => readFileSync(join(made, 'file.sabrewing-part'), 'utf8')).toBe('01234');
    stop.abort();
    throw stop.signal.reason;
  }
  const transport = async () =>
    new HttpResponse(200, { headers: { ETag: '"1"', 'Content-Length': '10' }, body: body() });
  const options = { saveTo: join(made, 'file'), resume: true, signal: stop.signal };
  await expect(createClient({ baseUrl, transport }).get('file', options)).rejects.toThrow();
  await expect.poll(() => readdirSync(made)).toHaveLength(2);
}

test.each([
  ['the client', (options, saveTo) => createClient(options).get('file', { saveTo, resume: true })],
  ['the download behind `sabrewing get`', (options, file) => createDavClient(options).download('file', file)],
])('a download part, format 1, is continued by %s', async (_, download) => {
  const folder = await fixture('download-part-1', makePart);
  const asked = [];
  const transport = async ({ headers }) => {
    asked.push([headers.get('range'), headers.get('if-range')]);
    return new HttpResponse(206, { headers: { ETag: '"1"', 'Content-Range': 'bytes 5-9/10' }, body: '56789' });
  };
  await download({ baseUrl, transport }, join(folder, 'file'));
  expect(asked).toEqual([['bytes=5-', '"1"']]);
  expect([readdirSync(folder), readFileSync(join(folder, 'file'), 'utf8')]).toEqual([['file'], '0123456789']);
});
