import { createBody } from '@sabrewing/http-messages';
import { describe, expect, test, vi } from 'vitest';
import { backends, heldBody, share } from '../harness.test-support.js';

describe.each(backends)('on %s', (_, open) => {
  test('conditions', async () => {
    const { send, status, read } = share({ backend: open() });
    expect(await status('PUT', '/f', { 'If-Match': '*' }, 'x')).toBe(412);
    const etag = (await send('PUT', '/f', { 'If-None-Match': '*' }, 'one')).headers.get('etag');
    for (const headers of [
      { 'If-None-Match': '*' },
      { 'If-Match': '"x"' },
      { 'If-Match': 'bare' },
      { If: '(["x"])' },
      { 'If-Unmodified-Since': 'Sat, 01 Jan 2000 00:00:00 GMT' },
    ]) {
      expect(await status('PUT', '/f', headers, 'two')).toBe(412);
    }
    expect([await read('/f'), await status('PUT', '/f', { 'If-Match': etag }, 'two'), await read('/f')]).toEqual([
      'one',
      204,
      'two',
    ]);
  });

  test('a refusal comes before the body is read', async () => {
    const { status, make, lock } = share({ backend: open() });
    await make('/f', '/d/');
    await lock('/f');
    const body = vi.fn();
    const refusals = [
      ['/f', {}, 423],
      ['/d', {}, 405],
      ['/new/', {}, 405],
      ['/no/f', {}, 409],
      ['/f/g', {}, 409],
      ['/g', { 'If-Match': '*' }, 412],
      ['/g', { 'Content-Encoding': 'gzip' }, 415],
      ['/g', { 'X-OC-Mtime': 'today' }, 400],
    ];
    for (const [path, headers, expected] of refusals) expect(await status('PUT', path, headers, body)).toBe(expected);
    expect(body).not.toHaveBeenCalled();
  });

  test('a short or broken upload leaves the old file, and a reader sees no part of one', async () => {
    const dav = share({ backend: open() });
    await dav.make('/f');
    expect(
      await dav.status(
        'PUT',
        '/f',
        {},
        createBody(() => createBody('ab'), { length: 3 }),
      ),
    ).toBe(400);
    const upload = heldBody('x'.repeat(3_000_000));
    const putting = dav.status('PUT', '/f', {}, upload.body);
    await upload.started;
    expect(await dav.tree()).toEqual({ '/f': '/f' });
    upload.release(new Error('cable'));
    expect([await putting, await dav.tree(), dav.takeErrors()]).toEqual([500, { '/f': '/f' }, [new Error('cable')]]);
  });

  test.each([
    ['another write', (dav) => dav.status('PUT', '/d/f', {}, 'theirs'), true, 412, 'theirs'],
    ['a lock', (dav) => dav.lock('/d'), false, 423, '/d/f'],
    ['the removal of its folder', (dav) => dav.status('DELETE', '/d'), false, 409, 404],
  ])('%s during an upload counts at commit', async (_, meanwhile, conditional, status, content) => {
    const dav = share({ backend: open() });
    await dav.make('/d/', '/d/f');
    const upload = heldBody();
    const putting = dav.status(
      'PUT',
      '/d/f',
      { 'If-Match': conditional ? (await dav.properties('/d/f')).getetag : null },
      upload.body,
    );
    await upload.started;
    await meanwhile(dav);
    upload.release();
    expect([await putting, await dav.read('/d/f')]).toEqual([status, content]);
  });

  test('readers never get a mix of two writes', async () => {
    const { status, read } = share({ backend: open() });
    const version = (letter) => letter.repeat(600_000);
    await status('PUT', '/f', {}, version('a'));
    const writers = [...'bcd'].map(async (letter) => {
      for (let round = 0; round < 10; round++) expect(await status('PUT', '/f', {}, version(letter))).toBe(204);
    });
    for (let round = 0; round < 30; round++) {
      const text = await read('/f');
      expect(text === version(text[0])).toBe(true);
    }
    await Promise.all(writers);
  });
});
