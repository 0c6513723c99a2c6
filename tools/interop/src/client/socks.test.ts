import { randomBytes } from 'node:crypto';
import { createClient } from '@sabrewing/client';
import { HttpResponse } from '@sabrewing/http-messages';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { certificate, failure, served } from '../../../../packages/client/src/test-support.js';
import { type Daemon, freePort, run, startDaemon } from '../programs.js';
import { SABREWING } from '../sabrewing.js';

let [microsocks, address]: [Daemon?, string?] = [];
const as = (password) => `socks5://ada:${password}@${address}`;
const echo = async (request) => new HttpResponse(200, { body: await request.bytes() });

beforeAll(async () => {
  const port = await freePort();
  microsocks = await startDaemon('microsocks', ['-i', '127.0.0.1', '-p', `${port}`, '-u', 'ada', '-P', 'p@ss'], {
    port,
  });
  address = `127.0.0.1:${port}`;
});
afterAll(() => microsocks?.stop());

test('small and large bodies go through microsocks, with and without TLS', async () => {
  const identity = await certificate('server');
  const client = createClient({ proxy: as('p%40ss'), tls: { ca: identity.cert } });
  for (const url of [await served(echo), await served(echo, { tls: identity })]) {
    for (const body of [randomBytes(10), randomBytes(3_000_000)]) {
      expect(body.equals(await (await client.put(url, { body })).bytes())).toBe(true);
    }
    expect(microsocks.output()).toContain(new URL(url).host);
  }
});

test('its refusals are named', async () => {
  const get = (proxy, url) => failure(createClient({ proxy }).get(url));
  const url = await served(echo);
  expect((await get(as('wrong'), url)).message).toContain('refused the login');
  expect((await get(`socks5://${address}`, url)).message).toContain('wants a login');
  expect(await get(as('p%40ss'), `http://127.0.0.1:${await freePort()}`)).toMatchObject({ code: 'CONNECT_FAILED' });
});

test('a command takes it from ALL_PROXY', async () => {
  const url = await served(echo);
  const unset = ['http_proxy', 'all_proxy', 'no_proxy'].flatMap((name) => [name, name.toUpperCase()]);
  const env = { ...Object.fromEntries(unset.map((name) => [name, ''])), ALL_PROXY: as('p%40ss') };
  const { code, stdout } = await run(process.execPath, [SABREWING, 'request', 'POST', url, '-d', 'Hello'], { env });
  expect([code, stdout]).toEqual([0, 'Hello']);
  expect(microsocks.output()).toContain(new URL(url).host);
});
