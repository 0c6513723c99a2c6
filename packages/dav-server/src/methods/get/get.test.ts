import { describe, expect, test } from 'vitest';
import { backends, errorOf, share } from '../../harness.test-support.js';

describe.each(backends)('on %s', (_, open) => {
  async function withFile(content = '0123456789') {
    const dav = share({ backend: open() });
    const etag = (await dav.send('PUT', '/a.txt', { 'X-OC-Mtime': 1_000_000_000 }, content)).headers.get('etag');
    return { ...dav, etag, get: (headers) => dav.send('GET', '/a.txt', headers) };
  }
  const [BEFORE, AT] = ['Sun, 09 Sep 2001 01:46:39 GMT', 'Sun, 09 Sep 2001 01:46:40 GMT'];

  test('GET and HEAD describe the file, and keep a page from running', async () => {
    const { send, etag } = await withFile();
    const expected = {
      etag,
      'content-type': 'text/plain',
      'last-modified': AT,
      'x-content-type-options': 'nosniff',
      'content-security-policy': 'sandbox',
    };
    const [get, head] = [await send('GET', '/a.txt'), await send('HEAD', '/a.txt', { Range: 'bytes=0-1' })];
    expect([get.headers.toJSON(), await get.text()]).toMatchObject([expected, '0123456789']);
    expect([head.status, head.headers.toJSON(), head.body.length]).toMatchObject([
      200,
      { ...expected, 'content-length': '10' },
      0,
    ]);
  });

  test.each([
    ['bytes=2-4', 206, 'bytes 2-4/10', '234'],
    ['bytes=-2', 206, 'bytes 8-9/10', '89'],
    ['bytes=8-99, 20-', 206, 'bytes 8-9/10', '89'],
    ['bytes=0-5,2-,0-', 206, 'bytes 0-9/10', '0123456789'],
    ['bytes=5-2', 200, undefined, '0123456789'],
    ['bytes=10-', 416, 'bytes */10', expect.stringContaining('outside')],
  ])('Range: %s', async (range, ...expected) => {
    const response = await (await withFile()).get({ range });
    expect([response.status, response.headers.get('content-range'), await response.text()]).toEqual(expected);
  });

  test('several ranges of a large file come as multipart', async () => {
    const response = await (await withFile('0123456789'.repeat(20_000))).get({ Range: 'bytes=199998-,1-3' });
    const boundary = /^multipart\/byteranges; boundary=(.+)$/.exec(response.headers.get('content-type'))[1];
    const part = (range, text) =>
      `--${boundary}\r\nContent-Type: text/plain\r\nContent-Range: bytes ${range}/200000\r\n\r\n${text}\r\n`;
    expect(await response.text()).toBe(`${part('199998-199999', '89')}${part('1-3', '123')}--${boundary}--\r\n`);
  });

  test('too many ranges are refused by name', async () => {
    const response = await (await withFile()).get({ Range: `bytes=${Array(101).fill('0-0')}` });
    expect(await errorOf(response)).toMatchObject({ status: 416, message: 'One request is limited to 100 ranges' });
  });

  test('conditional headers follow RFC 9110', async () => {
    const { status, etag } = await withFile();
    const cases = [
      [{ 'If-None-Match': `"x", W/${etag}` }, 304],
      [{ 'If-None-Match': '*' }, 304],
      [{ 'If-None-Match': '"x"', 'If-Modified-Since': AT }, 200],
      [{ 'If-Modified-Since': AT }, 304],
      [{ 'If-Modified-Since': BEFORE }, 200],
      [{ 'If-Modified-Since': 'soon' }, 200],
      [{ 'If-Match': `W/${etag}` }, 412],
      [{ 'If-Match': etag, 'If-Unmodified-Since': BEFORE }, 200],
      [{ 'If-Unmodified-Since': BEFORE }, 412],
      [{ 'If-Unmodified-Since': AT }, 200],
      [{ Range: 'bytes=0-1', 'If-Range': etag }, 206],
      [{ Range: 'bytes=0-1', 'If-Range': AT }, 206],
      [{ Range: 'bytes=0-1', 'If-Range': `W/${etag}` }, 200],
      [{ Range: 'bytes=99-', 'If-Range': BEFORE }, 200],
    ];
    for (const [headers, expected] of cases)
      expect(await status('GET', '/a.txt', headers), JSON.stringify(headers)).toBe(expected);
    expect(await status('GET', '/missing', { 'If-Match': '*' })).toBe(404);
  });

  test('an empty file, and a folder', async () => {
    const { read, make, get } = await withFile('');
    await make('/d/');
    expect([await read('/a.txt'), (await get({ Range: 'bytes=-1' })).status]).toEqual(['', 200]);
    expect((await read('/')).split('\n').sort()).toEqual(['', 'a.txt', 'd/']);
  });
});
