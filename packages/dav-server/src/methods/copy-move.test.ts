import { describe, expect, test } from 'vitest';
import { backends, share } from '../harness.test-support.js';

describe.each(backends)('on %s', (_, open) => {
  test.each([
    ['/d/f', { Destination: '/d/f' }, 403],
    ['/d/f', { Destination: '/d/./x/../%66' }, 403],
    ['/d', { Destination: '/d/' }, 403],
    ['/d', { Destination: '/d/e' }, 403],
    ['/d/e', { Destination: '/d' }, 403],
    ['/d/f', { Destination: '/' }, 403],
    ['/', { Destination: '/x' }, 403],
    ['/missing', { Destination: '/g' }, 404],
    ['/d', { Destination: '/g', Overwrite: 'f' }, 412],
    ['/d', { Destination: '/g', Overwrite: 'yes' }, 400],
    ['/d', { Destination: '/g', Depth: 1 }, 400],
    ['/d/f', { Destination: '/g', 'If-Match': '"x"' }, 412],
    ['/d/f', { Destination: '/g', If: '</g> (["x"])' }, 412],
    ['/d', { Destination: '/no/x' }, 409],
    ['/d', { Destination: '/g/x' }, 409],
    ['/d', { Destination: 'http://elsewhere.example/g' }, 502],
    ['/d', { Destination: '//elsewhere.example/g' }, 502],
    ['/d', { Destination: 'g' }, 400],
    ['/d', { Destination: '/g#1' }, 400],
    ['/d', { Destination: '/../g' }, 400],
    ['/d', { Destination: '/a%2Fb' }, 400],
    ['/d', { Destination: '/.sabrewing' }, 403],
    ['/d', {}, 400],
  ])('%s with %j is a %i that changes nothing', async (path, headers, expected) => {
    const { make, status, tree } = share({ backend: open() });
    await make('/d/', '/d/f', '/d/e/', '/g');
    const before = await tree();
    expect([await status('COPY', path, headers), await status('MOVE', path, headers)]).toEqual([expected, expected]);
    expect(await tree()).toEqual(before);
  });

  test('a destination may be a URL, a path, or raw UTF-8', async () => {
    const { make, send, move, copy, tree } = share({ backend: open() });
    await make('/a');
    expect(
      (await send('COPY', '/a', { Destination: 'https://LOCALHOST:443/b%20c?ignored' })).headers.get('location'),
    ).toBe('/b%20c');
    expect([await move('/a', Buffer.from('/à b').toString('latin1')), await copy('/b%20c', '/%C3%A0%20b')]).toEqual([
      201, 204,
    ]);
    expect(await tree()).toEqual({ '/b%20c': '/a', '/%C3%A0%20b': '/a' });
  });

  test('a move may change just the case or the normal form of a name', async () => {
    const { make, move, tree } = share({ backend: open() });
    await make('/a', '/e%CC%81/', '/e%CC%81/f');
    expect([await move('/a', '/A'), await move('/e%CC%81', '/%C3%A9')]).toEqual([201, 201]);
    expect(await tree()).toEqual({ '/A': '/a', '/%C3%A9/': '', '/%C3%A9/f': '/e%CC%81/f' });
  });
});
