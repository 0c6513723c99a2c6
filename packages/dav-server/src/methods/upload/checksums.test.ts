import { createHash, randomBytes } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { describe, expect, test, vi } from 'vitest';
import { backends, errorOf, heldBody, share } from '../../harness.test-support.js';

const sum = (algorithm, content, encoding = 'base64') => createHash(algorithm).update(content).digest(encoding);
/** A zlib stream ends with it. */
const adler = (content) => deflateSync(content).subarray(-4);
const digest = (content) => `sha-256=:${sum('sha256', content)}:`;
const ownCloud = (content) => `SHA1:${sum('sha1', content, 'hex')}`;

const FORMS = [
  ['Content-MD5', (content) => sum('md5', content)],
  ['Content-MD5', (content) => sum('md5', content, 'hex')],
  ...['Content-Digest', 'Repr-Digest'].flatMap((header) => [
    [header, digest],
    [header, (content) => `sha-512=:${sum('sha512', content)}:;note="a, b"`],
    [header, (content) => `unixsum=12, md5=:${sum('md5', content)}:,sha=:${sum('sha1', content)}:`],
    [header, (content) => `adler=:${adler(content).toString('base64')}:`],
  ]),
  ['OC-Checksum', ownCloud],
  ['OC-Checksum', (content) => `md5:${sum('md5', content, 'hex').toUpperCase()}`],
  ['OC-Checksum', (content) => `XXH:1 SHA256:${sum('sha256', content, 'hex')}`],
  ['OC-Checksum', (content) => `SHA3-256:${sum('sha3-256', content, 'hex')}`],
  ['OC-Checksum', (content) => `Adler32:${adler(content).readUInt32BE().toString(16)}`],
];

describe.each(backends)('on %s', (_, open) => {
  async function withFile() {
    const dav = share({ backend: open() });
    await dav.status('PUT', '/f', {}, 'abcdefgh');
    return dav;
  }

  test('only content that fits is stored, whether it is small, large, chunked or empty', async () => {
    const { status, read, list } = await withFile();
    const large = randomBytes(100_000).toString('hex');
    const chunked = (text) =>
      async function* () {
        yield* text.match(/.{1,70000}/g) ?? [];
      };
    for (const [header, of] of FORMS) {
      for (const [content, wrap] of [
        ['good', String],
        ['', String],
        [large, String],
        [large, chunked],
        ['', chunked],
      ]) {
        const before = await read('/f');
        const wrong = { [header]: of(`${content}x`) };
        const refusals = [
          await status('PUT', '/f', wrong, wrap(content)),
          await status('PUT', '/new', wrong, wrap(content)),
        ];
        expect([refusals, (await read('/f')) === before], of('')).toEqual([[400, 400], true]);
        expect(await status('PUT', '/f', { [header]: of(content) }, wrap(content)), of('')).toBe(204);
        expect((await read('/f')) === content).toBe(true);
      }
    }
    expect(await list('/')).toEqual(['/f']);
  });

  test.each([
    ['bytes 0-1/8', 'XYcdefgh'],
    ['bytes 3-4/*', 'abcXYfgh'],
    ['bytes 7-8/9', 'abcdefgXY'],
    ['bytes 10-11/12', 'abcdefgh\0\0XY'],
  ])('in a PUT of %s, two headers cover the part and two the file', async (range, result) => {
    const { status, read } = await withFile();
    const put = (headers) => status('PUT', '/f', { 'Content-Range': range, ...headers }, 'XY');
    const headersOf = (part, whole) => ({
      'Content-MD5': sum('md5', part),
      'Content-Digest': digest(part),
      'Repr-Digest': digest(whole),
      'OC-Checksum': ownCloud(whole),
    });
    for (const [name, value] of Object.entries(headersOf(result, 'XY')))
      expect(await put({ [name]: value }), name).toBe(400);
    expect(await read('/f')).toBe('abcdefgh');
    expect([await put(headersOf('XY', result)), await read('/f')]).toEqual([204, result]);
  });

  test('a file that comes in parts is held to its checksum by the last one', async () => {
    const { status, read } = share({ backend: open() });
    const put = (range, body) => status('PUT', '/f', { 'Content-Range': range, 'Repr-Digest': digest('abcdef') }, body);
    const statuses = [await put('bytes 0-1/6', 'ab'), await put('bytes 2-3/6', 'cd'), await put('bytes 4-5/6', 'eX')];
    expect([statuses, await read('/f')]).toEqual([[201, 204, 400], 'abcd']);
    expect([await put('bytes 4-5/6', 'ef'), await read('/f')]).toEqual([204, 'abcdef']);
  });

  test('in a PATCH, only OC-Checksum covers the file', async () => {
    const { patch, read } = await withFile();
    expect([
      await patch('/f', 'append', 'XY', { 'Repr-Digest': digest('abcdefghXY') }),
      await patch('/f', 'append', 'XY', { 'Content-MD5': sum('md5', 'XZ') }),
      await patch('/f', 'append', 'XY', { 'OC-Checksum': ownCloud('XY') }),
      await patch('/f', 'append', '', { 'OC-Checksum': ownCloud(''), 'Content-Length': 0 }),
      await patch('/f', 'bytes=99999999999-', 'XY', { 'OC-Checksum': ownCloud('XY') }),
      await patch('/f', 'bytes=2-', '', { 'OC-Checksum': ownCloud('abcdefgh'), 'Content-Length': 0 }),
      await patch('/f', 'bytes=-3', 'XY', { 'Repr-Digest': digest('XY'), 'OC-Checksum': ownCloud('abcdeXYh') }),
      await read('/f'),
    ]).toEqual([400, 400, 400, 400, 416, 204, 204, 'abcdeXYh']);
  });

  test('a part is not put into another version than the one that was hashed', async () => {
    const { status, read } = await withFile();
    const { body, started, release } = heldBody('X', 'Y');
    const slow = status('PUT', '/f', { 'Content-Range': 'bytes 8-9/10', 'Repr-Digest': digest('abcdefghXY') }, body);
    await started;
    await status('PUT', '/f', {}, 'ABCDEFGH');
    release();
    expect([await slow, await read('/f')]).toEqual([409, 'ABCDEFGH']);
  });
});

test('every value must fit, and the refusal names the one that does not', async () => {
  const { send, status } = share();
  const headers = {
    'Content-MD5': sum('md5', 'a'),
    'Content-Digest': `${digest('a')}, sha-512=:${sum('sha512', 'b')}:`,
  };
  expect(await errorOf(await send('PUT', '/f', headers, 'a'))).toMatchObject({
    status: 400,
    message: expect.stringContaining('sha512 in Content-Digest'),
  });
  expect(await status('PUT', '/f', { 'Repr-Digest': 'blake9=:AAAA:', 'OC-Checksum': 'CRC7:1' }, 'a')).toBe(201);
});

test.each([
  ['Content-MD5', 'AAAA'],
  ['Content-MD5', `${'!'.repeat(22)}==`],
  ['Content-Digest', 'sha-256'],
  ['Content-Digest', `sha-256=${sum('sha256', 'a')}`],
  ['Repr-Digest', `sha-256=:${sum('sha256', 'a', 'hex')}:`],
  ['Repr-Digest', `${digest('a')}x`],
  ['OC-Checksum', sum('sha1', 'a', 'hex')],
  ['OC-Checksum', 'SHA1:'],
  ['OC-Checksum', `${ownCloud('a')}0`],
  ['OC-Checksum', 'ADLER32:123456789a'],
])('%s: %s is refused before the body is read', async (header, value) => {
  const body = vi.fn(async function* () {});
  const refusal = await errorOf(await share().send('PUT', '/f', { [header]: value }, body));
  expect(refusal).toMatchObject({ status: 400, message: expect.stringContaining(`${header} is malformed`) });
  expect(body).not.toHaveBeenCalled();
});
