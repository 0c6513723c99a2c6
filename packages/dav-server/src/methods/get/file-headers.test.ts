import { describe, expect, test, vi } from 'vitest';
import { backends, share } from '../../harness.test-support.js';

const MEBIBYTE = 2 ** 20;
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe.each(backends)('on %s', (_, open) => {
  test.each([
    ['UTF-8', Buffer.from('Café, 3 €'), '; charset=utf-8'],
    ['UTF-8 with a mark', Buffer.from('\ufeffplain'), '; charset=utf-8'],
    ['UTF-8 after much ASCII', Buffer.from(`${'a'.repeat(200_000)}é`), '; charset=utf-8'],
    ['UTF-8 that the sample cuts', Buffer.from(`a${'🐦'.repeat(MEBIBYTE / 4)}`), '; charset=utf-8'],
    ['UTF-16LE', utf16('\ufeffCafé'), '; charset=utf-16le'],
    ['UTF-16BE', utf16('\ufeffCafé').swap16(), '; charset=utf-16be'],
    ['UTF-16 with no mark', utf16('a\ua9c3'), ''],
    ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 65, 0, 0, 0]), ''],
    ['Latin-1', Buffer.from('Café', 'latin1'), ''],
    ['Latin-1 past the sample', Buffer.from(`${'a'.repeat(MEBIBYTE)}é`, 'latin1'), ''],
    ['ASCII', Buffer.from('plain'), ''],
  ])('%s gets one label from HEAD, GET and ranges, whichever is first', async (_, content, parameter) => {
    const { send, status } = share({ backend: open() });
    const type = `text/plain${parameter}`;
    const asks = [['HEAD'], ['GET'], ['GET', { Range: 'bytes=1-2' }]];
    const bodies = [Buffer.alloc(0), content, content.subarray(1, 3)];
    for (const first of asks.keys()) {
      await status('PUT', '/a.txt', {}, content);
      for (const index of [first, ...asks.keys()]) {
        const response = await send(asks[index][0], '/a.txt', asks[index][1]);
        expect([response.headers.get('content-type'), bodies[index].equals(await response.bytes())]).toEqual([
          type,
          true,
        ]);
      }
    }
    expect(await (await send('GET', '/a.txt', { Range: 'bytes=0-0,2-2' })).text()).toContain(
      `Content-Type: ${type}\r\n`,
    );
  });

  test('the label follows the version, and only text gets one', async () => {
    const { send, status } = share({ backend: open() });
    const typeOf = async (path, content) => {
      await status('PUT', path, { 'X-OC-Mtime': 1 }, content);
      return (await send('HEAD', path)).headers.get('content-type');
    };
    expect([
      await typeOf('/a.md', 'é'),
      await typeOf('/a.md', Buffer.from('éé', 'latin1')),
      await typeOf('/a.md', ''),
      await typeOf('/a.bin', 'é'),
    ]).toEqual(['text/markdown; charset=utf-8', 'text/markdown', 'text/markdown', 'application/octet-stream']);
  });

  test('a time in the future is sent as the present, and no condition takes it for a version', async () => {
    const { send, status, properties } = share({ backend: open() });
    const future = new Date('2099-01-01Z');
    const put = (content, headers) => status('PUT', '/f', { 'X-OC-Mtime': future / 1000, ...headers }, content);
    await put('old');
    const dates = [];
    for (const method of ['GET', 'HEAD']) {
      const { headers } = await send(method, '/f');
      expect(headers.get('last-modified')).toBe(headers.get('date'));
      dates.push(headers.get('last-modified'));
    }
    const given = dates[1];
    expect([Date.parse(given) <= Date.now(), (await properties('/f')).getlastmodified]).toEqual([
      true,
      future.toUTCString(),
    ]);
    await put('new');
    expect([
      await status('GET', '/f', { 'If-Modified-Since': given }),
      await status('GET', '/f', { 'If-Range': given, Range: 'bytes=1-' }),
      await put('lost', { 'If-Unmodified-Since': given }),
      await put('newer', { 'If-Unmodified-Since': new Date(Date.now() + 3_600_000).toUTCString() }),
    ]).toEqual([200, 200, 412, 204]);
  });
});

test('a version is looked at once', async () => {
  const { dav, status } = share();
  await status('PUT', '/a.txt', {}, 'é');
  const opened = vi.spyOn(dav.backend.files, 'open');
  for (let round = 0; round < 3; round++) await status('HEAD', '/a.txt');
  expect(opened).toHaveBeenCalledOnce();
});

test.each([
  [undefined, 'sandbox allow-same-origin', 'sandbox'],
  ['sandbox', 'sandbox', 'sandbox'],
  ["default-src 'none'", "default-src 'none'", "default-src 'none'"],
  [false, undefined, undefined],
])('with the policy %s, media gets %s and the rest %s', async (contentSecurityPolicy, media, rest) => {
  const { make, send } = share({ contentSecurityPolicy });
  const expected = { '/a.mp4': media, '/a.flac': media, '/a.html': rest, '/a.svg': rest, '/a.pdf': rest, '/a': rest };
  for (const [path, policy] of Object.entries(expected)) {
    await make(path);
    for (const method of ['GET', 'HEAD'])
      expect((await send(method, path)).headers.get('content-security-policy'), path).toBe(policy);
  }
});
