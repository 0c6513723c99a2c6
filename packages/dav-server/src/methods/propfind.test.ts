import { describe, expect, test, vi } from 'vitest';
import { asking, backends, errorOf, lockInfo, propertiesOf, setting, share } from '../harness.test-support.js';
import { memoryBackend, quota } from '../index.js';

describe.each(backends)('on %s', (_, open) => {
  async function sample(options) {
    const dav = share({ backend: open(), plugins: [quota()], ...options });
    await dav.make('/d/', '/d/a%20b.png', '/d/e/', '/d/e/f');
    await dav.send('PROPPATCH', '/d', {}, setting('<x xmlns="n">1</x>'));
    return { ...dav, find: async (headers, body) => propertiesOf(await dav.send('PROPFIND', '/d', headers, body)) };
  }

  test('prop gives what is asked, and 404 for the rest', async () => {
    expect(
      await (await sample()).find({ Depth: 1 }, asking('<d:getcontentlength/><d:getcontenttype/><x xmlns="n"/>')),
    ).toEqual({
      '/d/': { getcontentlength: 404, getcontenttype: 404, '{n}x': '1' },
      '/d/a%20b.png': { getcontentlength: '12', getcontenttype: 'image/png', '{n}x': 404 },
      '/d/e/': { getcontentlength: 404, getcontenttype: 404, '{n}x': 404 },
    });
  });

  test('allprop leaves out costly properties unless they are included, and propname has no values', async () => {
    const { find } = await sample();
    const all = (await find({ Depth: 0 }))['/d/'];
    expect(all).toMatchObject({ '{n}x': '1', displayname: 'd', resourcetype: '{DAV:}collection', lockdiscovery: '' });
    expect(all).not.toHaveProperty('quota-used-bytes');
    const included = await find(
      { Depth: 0 },
      '<propfind xmlns="DAV:"><allprop/><include><quota-used-bytes/><nope/></include></propfind>',
    );
    expect(included['/d/']).toEqual({ ...all, 'quota-used-bytes': expect.stringMatching(/^\d+$/), nope: 404 });
    const names = (await find({ Depth: 0 }, '<propfind xmlns="DAV:"><propname/></propfind>'))['/d/'];
    expect([new Set(Object.values(names)), Object.keys(names)]).toEqual([
      new Set(['']),
      expect.arrayContaining(Object.keys(all)),
    ]);
  });

  test('Prefer drops the 404s and the root', async () => {
    const response = await (await sample()).send(
      'PROPFIND',
      '/d',
      { Depth: 1, Prefer: 'return=minimal, depth-noroot' },
      asking('<d:getcontentlength/>'),
    );
    expect(response.headers.get('preference-applied')).toBe('return=minimal, depth-noroot');
    expect(await propertiesOf(response)).toEqual({ '/d/a%20b.png': { getcontentlength: '12' }, '/d/e/': {} });
  });

  test('Depth: infinity is refused on a folder unless it is switched on', async () => {
    const { send, status } = await sample();
    expect(await errorOf(await send('PROPFIND', '/d'))).toMatchObject({
      status: 403,
      condition: '{DAV:}propfind-finite-depth',
    });
    expect([await status('PROPFIND', '/d/e/f'), await status('PROPFIND', '/d', { Depth: 2 })]).toEqual([207, 400]);
    expect(Object.keys(await (await sample({ depthInfinity: true })).find()).sort()).toEqual([
      '/d/',
      '/d/a%20b.png',
      '/d/e/',
      '/d/e/f',
    ]);
  });
});

test('a long listing streams, with one query of each kind for a batch', async () => {
  const backend = memoryBackend();
  for (let index = 0; index < 2560; index++) await backend.files.makeFolder(`f${index}`);
  const [properties, locks] = [vi.spyOn(backend.properties, 'get'), vi.spyOn(backend.locks, 'at')];
  const response = await share({ backend }).send('PROPFIND', '/', { Depth: 1 });
  expect([response.body.length, properties.mock.calls.length]).toEqual([undefined, 2]);
  expect(Object.keys(await propertiesOf(response))).toHaveLength(2561);
  expect([properties.mock.calls.length, locks.mock.calls.length]).toEqual([11, 11]);
});

test.each([
  ['<propfind xmlns="DAV:">\n<prop>', 400, /line 2/],
  [asking('<a/>'.repeat(100_000)), 413, /maxNodes \(100000\)/],
  [asking(`<${'a'.repeat(1024)}/>`), 413, /1024 characters/],
  ['<other/>', 400, /Expected the element \{DAV:\}propfind/],
  ['<!DOCTYPE a [<!ENTITY b "c">]><a/>', 400, /DTD|DOCTYPE/],
  [asking(`${'<a>'.repeat(300)}${'</a>'.repeat(300)}`), 400, /256/],
  [asking(Array.from({ length: 2001 }, (_, index) => `<p${index}/>`).join('')), 413, /2000 properties/],
  [' '.repeat(10 * 2 ** 20 + 1), 413, /10485760 bytes/],
  [
    async function* () {
      yield '<a>';
      for (;;) yield 'x'.repeat(2 ** 20);
    },
    413,
    /10485760/,
  ],
])('bad body %# is refused with its cause', async (body, status, message) => {
  expect(await errorOf(await share().send('PROPFIND', '/', { Depth: 0 }, body))).toMatchObject({
    status,
    message: expect.stringMatching(message),
  });
});

test('large values come in pieces of bounded size', async () => {
  const dav = share();
  for (let index = 0; index < 40; index++) await dav.make(`/f${index}`);
  for (let index = 0; index < 20; index++)
    await dav.status('LOCK', '/', {}, lockInfo('shared', `<owner>${'x'.repeat(4000)}</owner>`));
  const sizes = [];
  for await (const chunk of (await dav.send('PROPFIND', '/', { Depth: 1 })).body) sizes.push(chunk.length);
  expect([sizes.length > 40, Math.max(...sizes) < 100_000]).toEqual([true, true]);
});
