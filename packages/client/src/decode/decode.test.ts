import { randomBytes } from 'node:crypto';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { failure, mocked, wired } from '../test-support.js';

const TEXT = randomBytes(2000).toString('hex');
const coded = (coding, body) => new HttpResponse(200, { headers: { 'Content-Encoding': coding }, body });
async function* byteByByte(bytes) {
  for (const byte of bytes) yield Uint8Array.of(byte);
}

test.each([
  ['gzip', gzipSync(TEXT)],
  ['X-GZIP', gzipSync(TEXT)],
  ['deflate', deflateSync(TEXT)],
  ['deflate', deflateRawSync(TEXT)],
  ['br', brotliCompressSync(TEXT)],
  ['deflate, identity, gzip, br', brotliCompressSync(gzipSync(deflateSync(TEXT)))],
  ['gzip', Buffer.concat([gzipSync(TEXT.slice(0, 9)), gzipSync(TEXT.slice(9))])],
])('decodes %s (%#), however it is cut up, and corrects the headers', async (coding, bytes) => {
  const { client, server } = await wired([coded(coding, bytes)]);
  const response = await client.get();
  expect(server.requests[0].headers.get('accept-encoding')).toBe('gzip, deflate, br');
  expect([
    await response.text(),
    response.headers.has('content-encoding'),
    response.headers.has('content-length'),
  ]).toEqual([TEXT, false, false]);
  expect(await (await mocked([coded(coding, byteByByte(bytes))]).client.get()).text()).toBe(TEXT);
});

test('an empty body labelled gzip is empty', async () => {
  const head = 'HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\n';
  const { client } = await wired([
    `${head}Content-Length: 0\r\n\r\n`,
    `${head}Transfer-Encoding: chunked\r\n\r\n0\r\n\r\n`,
    `${head}\r\n`,
    `${head}Content-Length: 50\r\n\r\n`,
  ]);
  for (const method of ['GET', 'GET', 'GET', 'HEAD']) expect(await (await client.request(method)).text()).toBe('');
});

test.each([
  ['gzip', gzipSync(TEXT).subarray(0, -4)],
  ['gzip', Buffer.from('plain text')],
  ['deflate', deflateSync(TEXT).subarray(0, 500)],
  ['deflate', deflateRawSync(TEXT).subarray(0, 500)],
  ['br', brotliCompressSync(TEXT).subarray(0, 500)],
  ['compress', Buffer.from('xx')],
  [Array(6).fill('gzip').join(), gzipSync(TEXT)],
])('a broken %s body (%#) is an error, never a short body', async (coding, bytes) => {
  const { client } = await wired([coded(coding, bytes)]);
  expect(await failure(client.get())).toMatchObject({ code: 'DECODING_FAILED' });
});

test('a coded body that is cut off says so', async () => {
  const head = Buffer.from('HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\nContent-Length: 9999\r\n\r\n');
  const { client } = await wired([
    Buffer.concat([head, gzipSync(TEXT).subarray(0, 500)]),
    Buffer.concat([head, gzipSync(TEXT)]),
  ]);
  expect(await failure(client.get())).toMatchObject({ code: 'RESPONSE_CUT_OFF' });
  expect(await failure(client.get())).toMatchObject({ code: 'RESPONSE_CUT_OFF' });
});

test('the size limit counts decoded bytes', async () => {
  const { client } = await wired([coded('gzip', gzipSync(Buffer.alloc(20_000_000)))], { maxResponseBytes: 100_000 });
  expect(await failure(client.get())).toMatchObject({ code: 'RESPONSE_TOO_LARGE' });
});

test('decode: false neither asks nor decodes, a range asks for no coding, and a label that is no coding stays', async () => {
  const { client, mock } = mocked([coded('gzip', gzipSync(TEXT)), coded('UTF-8', 'text')]);
  expect(await (await client.get('', { decode: false })).bytes()).toEqual(gzipSync(TEXT));
  expect(await (await client.get('', { headers: { Range: 'bytes=0-' } })).text()).toBe('text');
  expect(mock.requests.map(({ headers }) => headers.get('accept-encoding'))).toEqual([undefined, 'identity']);
});
