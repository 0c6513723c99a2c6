import { randomBytes } from 'node:crypto';
import zlib, { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { HttpResponse } from '@sabrewing/http-messages';
import { describe, expect, test } from 'vitest';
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

/** What a body reads as, or the code of its error. It must be the same in one piece and byte by byte. */
async function outcome(coding, bytes, options) {
  const read = (body) =>
    mocked([coded(coding, body)], options)
      .client.get()
      .then(
        (response) => response.text(),
        ({ code }) => code,
      );
  const whole = await read(bytes);
  expect(await read(byteByByte(bytes))).toBe(whole);
  return whole;
}
const flipped = (bytes, at) => bytes.map((byte, index) => (index === bytes.length + at ? byte ^ 1 : byte));

describe('with lenient', () => {
  const named = Buffer.concat([
    Buffer.from('1f8b081e0000000000030200abcd6100620000ff', 'hex'),
    gzipSync(TEXT).subarray(10),
  ]);

  test.each([
    ['gzip', gzipSync(TEXT)],
    ['gzip', gzipSync(TEXT).subarray(0, -8)],
    ['gzip', gzipSync(TEXT).subarray(0, -3)],
    ['gzip', named.subarray(0, -8)],
    ['gzip', Buffer.concat([gzipSync(TEXT.slice(0, 9)), gzipSync(TEXT.slice(9)).subarray(0, -8)])],
    ['gzip', Buffer.concat([gzipSync(TEXT), Buffer.from('\r\n')])],
    ['deflate', deflateSync(TEXT)],
    ['deflate', deflateSync(TEXT).subarray(0, -4)],
  ])('whole %s data (%#) is read, with or without its checksum', async (coding, bytes) => {
    expect(await outcome(coding, bytes, { lenient: true })).toBe(TEXT);
  });

  test.each([
    ['gzip', gzipSync(TEXT).subarray(0, -10)],
    ['gzip', gzipSync(TEXT).subarray(0, 10)],
    ['gzip', gzipSync(TEXT, { finishFlush: zlib.constants.Z_SYNC_FLUSH })],
    ['gzip', flipped(gzipSync(TEXT), -6)],
    ['gzip', flipped(gzipSync(TEXT), -1)],
    ['gzip', Buffer.from('plain text, and enough of it')],
    ['deflate', deflateSync(TEXT).subarray(0, -6)],
    ['deflate', flipped(deflateSync(TEXT), -1)],
  ])('%s data that stops short or fails its checksum (%#) is still an error', async (coding, bytes) => {
    expect(await outcome(coding, bytes, { lenient: true })).toBe('DECODING_FAILED');
  });

  test('a large body is read, and one that is cut off on the way says so', async () => {
    const text = randomBytes(1_000_000).toString('hex');
    const head = Buffer.from('HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\nContent-Length: 9999\r\n\r\n');
    const replies = [
      coded('gzip', gzipSync(text).subarray(0, -8)),
      Buffer.concat([head, gzipSync(TEXT).subarray(0, -8)]),
    ];
    const { client } = await wired(replies, { lenient: true });
    expect((await (await client.get()).text()) === text).toBe(true);
    expect(await failure(client.get())).toMatchObject({ code: 'RESPONSE_CUT_OFF' });
  });
});

describe.runIf(zlib.zstdCompressSync)('zstd', () => {
  const frame = (text, checksum = 0) =>
    zlib.zstdCompressSync(text, { params: { [zlib.constants.ZSTD_c_checksumFlag]: checksum } });
  const skippable = Buffer.from('532a4d1802000000aaaa', 'hex');

  test('is decoded, in any number of frames', async () => {
    expect(await outcome('zstd', frame(TEXT))).toBe(TEXT);
    const long = 'a'.repeat(500_000);
    const frames = [skippable, frame('x', 1), frame(''), frame(long), skippable, frame(TEXT, 1)];
    expect((await outcome('zstd', Buffer.concat(frames))) === `x${long}${TEXT}`).toBe(true);
  });

  test('that is cut off or damaged is an error, never a short body', async () => {
    const whole = frame(TEXT, 1);
    const broken = [3, 5, 500, -4, -1].map((end) => whole.subarray(0, end));
    for (const bytes of [...broken, flipped(whole, -1), Buffer.concat([whole, whole.subarray(0, 20)])]) {
      expect(await outcome('zstd', bytes)).toBe('DECODING_FAILED');
    }
  });
});

test.skipIf(zlib.zstdCompressSync)('zstd on a Node without it names the Node that has it', async () => {
  expect((await failure(mocked([coded('zstd', 'xxxx')]).client.get())).message).toContain('Node 22.15');
});
