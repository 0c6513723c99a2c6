import { createBody, HttpRequest } from '@sabrewing/http-messages';
import { describe, expect, test } from 'vitest';
import { backends, PATCH_TYPE, share } from '../harness.test-support.js';
import { createDavServer, memoryBackend } from '../index.js';

const chunked = (text) => () => createBody(text);

describe.each(backends)('on %s', (_, open) => {
  async function sample() {
    const dav = share({ backend: open() });
    await dav.status('PUT', '/f', {}, 'abcdefgh');
    return dav;
  }

  test.each([
    ['bytes=0-1', 'XYcdefgh'],
    ['bytes=0-', 'XYcdefgh'],
    ['bytes=3-', 'abcXYfgh'],
    ['bytes=-2', 'abcdefXY'],
    ['bytes=-1', 'abcdefgXY'],
    ['append', 'abcdefghXY'],
    ['bytes=10-', 'abcdefgh\0\0XY'],
  ])('%s', async (range, expected) => {
    const { send, read, properties } = await sample();
    const response = await send('PATCH', '/f', { ...PATCH_TYPE, 'X-Update-Range': range }, 'XY');
    expect([response.status, await read('/f'), response.headers.get('etag')]).toEqual([
      204,
      expected,
      (await properties('/f')).getetag,
    ]);
  });

  test('refusals come in their order, and change nothing', async () => {
    const { patch, make, lock, tree } = await sample();
    await make('/d/', '/locked/');
    await lock('/locked');
    const before = await tree();
    const plain = { 'Content-Type': 'text/plain' };
    const statuses = [
      await patch('/d', 'junk', 'XY', { ...plain, 'If-Match': '"x"' }),
      await patch('/locked', 'junk', 'XY', plain),
      await patch('/d', 'junk', 'XY', plain),
      ...(await Promise.all(
        [null, 'bytes=0-1x', 'xappend', 'bytes=-', 'bytes=0-1,3-4'].map((range) => patch('/f', range, 'XY', plain)),
      )),
      await patch('/f', 'bytes=5-1', chunked('XY'), plain),
      await patch('/f', 'bytes=5-1', chunked('XY')),
      ...(await Promise.all(
        ['bytes=5-4', 'bytes=0-2', 'bytes=-9', `bytes=${'9'.repeat(30)}-`].map((range) => patch('/f', range, 'XY')),
      )),
      await patch('/new', 'bytes=1-', 'XY'),
      await patch('/f', 'bytes=0-', createBody(chunked('X'), { length: 2 })),
    ];
    expect(statuses).toEqual([412, 423, 405, 400, 400, 400, 400, 400, 415, 411, 416, 416, 416, 416, 404, 400]);
    expect(await tree()).toEqual(before);
  });

  test('a missing file is created from 0, and racing appends all land', async () => {
    const { patch, read } = await sample();
    const statuses = await Promise.all([...'abcdefgh'].map((letter) => patch('/log', 'append', letter)));
    expect([statuses.sort(), [...(await read('/log'))].sort().join('')]).toEqual([
      [201, ...Array(7).fill(204)],
      'abcdefgh',
    ]);
  });

  test('PUT applies a Content-Range, or refuses it', async () => {
    const { status, read } = await sample();
    const put = (range, body) => status('PUT', '/f', { 'Content-Range': range }, body);
    const statuses = [
      await put('bytes 8-9/12', 'XY'),
      await put('bytes 10-11/*', chunked('Z!')),
      await put('bytes 0-5/12', 'X'),
      await put('bytes 0-5/12', chunked('X')),
      await put('bytes */12', 'X'),
    ];
    expect([statuses, await read('/f')]).toEqual([[204, 204, 416, 400, 400], 'abcdefghXYZ!']);
    expect([await put('bytes 0-1/4', 'ab'), await put('bytes 0-1/2', 'ab'), await read('/f')]).toEqual([
      409,
      204,
      'ab',
    ]);
  });
});

test('Accept-Patch is only for a file', async () => {
  const { make, send } = share();
  await make('/f');
  expect([
    (await send('OPTIONS', '/f')).headers.get('accept-patch'),
    (await send('OPTIONS', '/')).headers.get('accept-patch'),
  ]).toEqual([PATCH_TYPE['Content-Type'], undefined]);
});

test('without the plugin, a range is refused and never stored as the whole', async () => {
  const request = new HttpRequest('PUT', '/f', { headers: { 'Content-Range': 'bytes 1-1/2' }, body: 'x' });
  expect((await createDavServer({ backend: memoryBackend() }).handle(request)).status).toBe(400);
});
