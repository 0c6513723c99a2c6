import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createClient } from '../index.js';
import { certificate, failure, listening, served } from '../test-support.js';

const identity = await certificate('server');
const echo = async (request) => {
  await request.bytes();
  return HttpResponse.json([request.target, request.headers.get('proxy-authorization') ?? null]);
};
const OPENED = ['0500', '0500000303612e620000'];

/** Gives these answers in turn, a byte at a time. After the last it leads to `url`, whatever was asked for, or hangs up. */
async function scripted(answers, url) {
  const heard = [];
  const server = createServer(async (socket) => {
    socket.setNoDelay();
    for (const answer of answers) {
      heard.push((await once(socket, 'data'))[0].toString('hex'));
      for (const byte of Buffer.from(answer, 'hex')) await sleep(1).then(() => socket.write(Buffer.of(byte)));
    }
    if (!url) return socket.end();
    const onward = connect(new URL(url).port, '127.0.0.1').on('error', () => {});
    socket
      .on('close', () => onward.destroy())
      .pipe(onward)
      .pipe(socket);
  });
  return { address: new URL((await listening(server)).url).host, heard };
}

test.each([{}, { expect: true }, { httpVersion: '1.0' }, { httpVersion: '2' }])(
  'with %j, both schemes go through a tunnel, and the server gets no proxy header',
  async (wire) => {
    for (const tls of [undefined, identity]) {
      const url = await served(echo, { tls });
      const { address, heard } = await scripted(OPENED, url);
      const client = createClient({ proxy: `socks5://${address}`, tls: { ca: identity.cert }, ...wire });
      const response = await client.put(`${url}/a?b`, { body: 'x', headers: { 'Proxy-Authorization': 'Basic eA==' } });
      expect(await response.json()).toEqual(['/a?b', null]);
      expect(heard.slice(0, 2)).toEqual([
        '050100',
        `050100017f000001${Number(new URL(url).port).toString(16).padStart(4, '0')}`,
      ]);
    }
  },
);

test.each([
  ['socks5', 'localhost:258', `0309${Buffer.from('localhost').toString('hex')}0102`],
  ['socks5h', '[::1]', `04${'0'.repeat(31)}10050`],
  ['socks', '[::ffff:127.0.0.1]', `04${'0'.repeat(20)}ffff7f0000010050`],
])('%s:// is given %s as it is', async (scheme, host, written) => {
  const { address, heard } = await scripted(OPENED, await served(echo));
  await createClient({ proxy: `${scheme}://${address}` }).get(`http://${host}/`);
  expect(heard[1]).toBe(`050100${written}`);
});

test('logs in, keeps the tunnel, and lends it to no other login', async () => {
  const url = await served(echo);
  const { address, heard } = await scripted(['0502', '0100', OPENED[1]], url);
  const client = createClient({ proxy: `socks5://a:%C3%A9%40@${address}` });
  for (const proxy of [undefined, undefined, `socks5://b:c@${address}`]) await client.get(url, { proxy });
  expect([heard.length, heard[0], heard[1], heard[4]]).toEqual([6, '05020002', '01016103c3a940', '0101620163']);
});

test.each([
  [['05ff'], 'PROXY_REFUSED', 'takes no password'],
  [['0502', '0101'], 'PROXY_REFUSED', 'refused the login'],
  [[Buffer.from('HTTP/1.1 400').toString('hex')], 'PROXY_REFUSED', 'does not speak SOCKS5'],
  [['0500', '0502'], 'PROXY_REFUSED', 'its rules do not allow it'],
  [['0500', '0505'], 'CONNECT_FAILED', 'the connection was refused'],
  [['0500', '0500000100'], 'CONNECT_FAILED', 'it closed the connection'],
  [[''], 'CONNECT_FAILED', 'it closed the connection'],
])('the answers %j are %s, and the error holds no password', async (answers, code, words) => {
  const { address } = await scripted(answers);
  const error = await failure(createClient({ proxy: `socks5://me:hunter2@${address}` }).get(await served(echo)));
  expect(error).toMatchObject({ code, message: expect.stringContaining(words) });
  expect(inspect(error)).not.toContain('hunter2');
});

test('a proxy that stays silent is given up at connectTimeout', async () => {
  const { url, sockets } = await listening(
    createServer((socket) => socket.resume()),
    'socks5',
  );
  const client = createClient({ proxy: url, connectTimeout: 100 });
  expect(await failure(client.get(await served(echo)))).toMatchObject({ code: 'CONNECT_TIMEOUT' });
  await expect.poll(() => sockets.size).toBe(0);
});

test('a proxy in the environment that cannot be used fails only the requests that need it', async () => {
  const [near, far] = [await served(echo), await served(echo)];
  onTestFinished(() => vi.unstubAllEnvs());
  vi.stubEnv('http_proxy', far.replace('http', 'socks4')).stubEnv('no_proxy', new URL(near).host);
  const client = createClient({ proxy: 'env' });
  expect((await client.get(near)).status).toBe(200);
  expect(await failure(client.get(far))).toMatchObject({ code: 'INVALID_OPTION' });
});
