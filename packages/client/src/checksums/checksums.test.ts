import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { failure, mocked } from '../test-support.js';

// RFC 9530 §2
const BODY = '{"hello": "world"}\n';
const SHA_256 = 'sha-256=:RK/0qy18MlBSVnWgjwz6lZEWjP/lF5HF9bvEF8FabDg=:';
const md5 = (bytes, encoding = 'base64') => createHash('md5').update(bytes).digest(encoding);

test('adds checksums to a request that has a body', async () => {
  const { client, mock } = mocked([{}, {}, {}], { checksum: true });
  await client.put('', { body: () => Readable.from([BODY]) });
  await client.put('', { body: BODY, checksum: { request: ['sha-256'] } });
  await client.get();
  expect(mock.requests.map(({ headers }) => [headers.get('content-md5'), headers.get('content-digest')])).toEqual([
    [md5(BODY), SHA_256],
    [undefined, SHA_256],
    [undefined, undefined],
  ]);
  expect(await failure(client.put('', { body: Readable.from([BODY]) }))).toMatchObject({ code: 'BODY_NOT_REPLAYABLE' });
});

test.each([
  { 'Content-MD5': md5(BODY) },
  { 'Content-MD5': md5(BODY, 'hex') },
  { 'Content-Digest': `unknown=:AA==:, ${SHA_256}` },
])('checks a response against %j', async (headers) => {
  const replies = [BODY, Readable.from([BODY]), 'other', Readable.from(['other']), ''].map((body) => ({
    headers,
    body,
  }));
  const { client } = mocked(replies, { checksum: true });
  expect(await (await client.get()).text()).toBe(BODY);
  expect(await (await client.get()).text()).toBe(BODY);
  expect(await failure(client.get())).toMatchObject({ code: 'CHECKSUM_MISMATCH' });
  expect(await failure((await client.get('', { stream: true })).text())).toMatchObject({ code: 'CHECKSUM_MISMATCH' });
  expect((await client.head()).status).toBe(200);
});

test('the sum covers the coded bytes, and a response that fails it is not cached', async () => {
  const zipped = gzipSync(BODY);
  const reply = (sum) => ({
    headers: { 'Content-Encoding': 'gzip', 'Content-MD5': sum, 'Cache-Control': 'max-age=99' },
    body: Readable.from([zipped]),
  });
  const { client } = mocked([reply(md5(BODY)), reply(md5(zipped))], { checksum: true, cache: true });
  expect(await failure(client.get())).toMatchObject({ code: 'CHECKSUM_MISMATCH' });
  expect((await client.get()).fromCache).toBe(false);
  expect(await (await client.get()).text()).toBe(BODY);
});
