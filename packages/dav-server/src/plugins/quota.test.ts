import { describe, expect, test } from 'vitest';
import { backends, errorOf, share } from '../harness.test-support.js';
import { quota } from '../index.js';

const QUOTA = '<d:quota-used-bytes/><d:quota-available-bytes/>';

describe.each(backends)('on %s', (_, open) => {
  async function sample() {
    const dav = share({ backend: open(), plugins: [quota({ limits: [{ path: '/p/q', bytes: 100 }] })] });
    await dav.make('/p/', '/p/q/', '/big/', '/big/q/');
    const put = (path, size) => dav.status('PUT', path, {}, 'x'.repeat(size));
    await Promise.all([put('/p/q/f', 60), put('/big/q/f', 101)]);
    return { ...dav, put, report: async () => Object.values(await dav.properties('/p/q', QUOTA)) };
  }

  test('it is reported, and enforced for every way of adding bytes', async () => {
    const dav = await sample();
    expect(await errorOf(await dav.send('PUT', '/p/q/g', {}, 'x'.repeat(41)))).toMatchObject({
      status: 507,
      condition: '{DAV:}quota-not-exceeded',
    });
    const attempts = [
      dav.copy('/p/q/f', '/p/q/g'),
      dav.move('/big', '/p/q/big'),
      dav.copy('/big', '/p'),
      dav.patch('/p/q/f', 'append', 'x'.repeat(41)),
      dav.patch('/p/q/f', 'bytes=100-', 'x'),
    ];
    expect([await Promise.all(attempts), await dav.report()]).toEqual([attempts.map(() => 507), ['60', '40']]);
    expect([
      await dav.put('/p/q/f', 100),
      await dav.move('/p/q/f', '/p/q/g'),
      await dav.patch('/p/q/g', 'bytes=0-', 'y'),
      await dav.report(),
    ]).toEqual([204, 201, 204, ['100', '0']]);
    expect([await dav.status('DELETE', '/p/q/g'), await dav.report()]).toEqual([204, ['0', '100']]);
  });

  test('racing uploads cannot pass it together', async () => {
    const { put, report } = await sample();
    const statuses = await Promise.all([1, 2, 3, 4, 5].map((name) => put(`/p/q/${name}`, 20)));
    expect([statuses.sort(), await report()]).toEqual([
      [201, 201, 507, 507, 507],
      ['100', '0'],
    ]);
  });

  test('an endless upload is stopped early', async () => {
    let sent = 0;
    async function* endless() {
      for (; sent < 100; sent++) yield Buffer.alloc(2 ** 20);
    }
    expect([await (await sample()).status('PUT', '/p/q/g', {}, endless()), sent]).toEqual([507, 3]);
  });
});

test('a file that a program copies without `recursive` counts', async () => {
  const { dav, make } = share({ plugins: [quota({ limits: [{ path: '/', bytes: 6 }] })] });
  await make('/file');
  const { tree } = await dav.open();
  await expect(tree.copy('file', 'copy', { recursive: false })).rejects.toMatchObject({ status: 507 });
});
