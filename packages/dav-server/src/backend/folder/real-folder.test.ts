import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { serve } from '@sabrewing/http-messages/node';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { lockInfo, setting, share, tempFolder } from '../../harness.test-support.js';
import { accessLog, folderBackend, health } from '../../index.js';

describe.each([true, false])('with blocking %s', (blocking) => {
  function sample() {
    const folder = tempFolder();
    return {
      ...share({ backend: folderBackend(folder, { blocking, fsync: false }) }),
      at: (path) => join(folder, path),
    };
  }

  test("another program's changes show at once, even at the same size and time", async () => {
    const { at, read, properties, status, make } = sample();
    const write = (text) => {
      fs.writeFileSync(at('f'), text);
      fs.utimesSync(at('f'), 1e9, 1e9);
    };
    write('one');
    const { getetag } = await properties('/f');
    const { ctimeMs } = fs.statSync(at('f'));
    await vi.waitFor(() => expect([write('two'), fs.statSync(at('f')).ctimeMs]).not.toEqual([undefined, ctimeMs]));
    expect([await read('/f'), await status('PUT', '/f', { 'If-Match': getetag })]).toEqual(['two', 412]);
    await status('PROPPATCH', '/f', {}, setting('<p/>'));
    fs.rmSync(at('f'));
    fs.rmSync(at('.sabrewing/staging'), { recursive: true });
    await make('/f');
    expect(await properties('/f', '<p/>')).toEqual({ '{}p': 404 });
  });

  test.each([
    ['cut short', (file) => fs.truncateSync(file, 300_000)],
    ['rewritten in place', (file) => fs.writeFileSync(file, 'y', { flag: 'r+' })],
  ])('a download fails, rather than look whole, if the file is %s', async (_, change) => {
    const { at, status, send } = sample();
    await status('PUT', '/f', { 'X-OC-Mtime': 1 }, Buffer.alloc(1_000_000));
    const response = await send('GET', '/f');
    change(at('f'));
    await expect(response.bytes()).rejects.toThrow(/Another program changed the file/);
  });

  test('a name that is too long is refused', async () => {
    const { status, make, move, tree } = sample();
    const long = `/${'é'.repeat(300)}`;
    await make('/f');
    expect([
      await status('GET', long),
      await status('PUT', long),
      await status('MKCOL', long),
      await move('/f', encodeURI(long)),
    ]).toEqual([404, 414, 414, 414]);
    expect(await tree()).toEqual({ '/f': '/f' });
  });

  test.runIf(process.platform === 'linux')('odd entries break no listing, and a copy keeps their bytes', async () => {
    const { at, make, list, status, copy, properties } = sample();
    await make('/d/');
    const socket = createServer().listen(at('d/socket'));
    onTestFinished(() => socket.close());
    fs.symlinkSync('nowhere', at('d/broken'));
    for (const byte of [0xe9, 0xe8]) fs.writeFileSync(Buffer.concat([Buffer.from(at('d/caf')), Buffer.of(byte)]), '');
    const names = ['caf\ufffd', 'n'.repeat(255), 'bell\x07\n<&>', 'back\\slash', '\uffff', 'future'];
    for (const name of names) fs.writeFileSync(at(`d/${name}`), '');
    fs.utimesSync(at('d/future'), 0, new Date(-1e11));
    expect((await list('/d')).map((href) => decodeURIComponent(href.slice(3))).sort()).toEqual(names.toSorted());
    expect((await properties('/d/bell%07%0A%3C%26%3E')).displayname).toBe('bell\ufffd\n<&>');
    expect([await status('GET', '/d/socket'), await status('PUT', '/d/socket'), await copy('/d', '/e')]).toEqual([
      404, 403, 201,
    ]);
    expect(fs.readdirSync(at('e'), 'latin1').sort()).toEqual(
      fs
        .readdirSync(at('d'), 'latin1')
        .filter((name) => name !== 'socket')
        .sort(),
    );
  });

  test.runIf(process.platform === 'linux')('no way of ending a download leaves the file open', async () => {
    const { at, status, send } = sample();
    await status('PUT', '/f', {}, Buffer.alloc(1_000_000));
    for (const Range of [null, 'bytes=0-1,5-999999', 'bytes=2000000-']) {
      await status('GET', '/f', { Range });
      await (await send('GET', '/f', { Range })).bytes();
      for await (const _ of (await send('GET', '/f', { Range })).body) break;
    }
    const leadsToFile = (fd) =>
      fs.existsSync(`/proc/self/fd/${fd}`) && fs.readlinkSync(`/proc/self/fd/${fd}`) === at('f');
    await vi.waitFor(() => expect(fs.readdirSync('/proc/self/fd').filter(leadsToFile)).toEqual([]));
  });
});

test('a folder that cannot be served is named', () => {
  const folder = tempFolder();
  fs.writeFileSync(join(folder, 'file'), '');
  expect(() => folderBackend(join(folder, 'missing'))).toThrow(/missing does not exist$/);
  expect(() => folderBackend(join(folder, 'file'))).toThrow(/file is not a folder$/);
  expect(() => folderBackend(folder, { stateDir: folder })).toThrow(/cannot be the served folder/);
});

test('setting the time does not cut off a download', async () => {
  const { status, send } = share({ backend: folderBackend(tempFolder()) });
  await status('PUT', '/f', {}, Buffer.alloc(1_000_000));
  const response = await send('GET', '/f');
  await status('PROPPATCH', '/f', {}, setting('<d:getlastmodified>Sat, 01 Jan 2000 00:00:00 GMT</d:getlastmodified>'));
  expect(await response.bytes()).toHaveLength(1_000_000);
});

test.runIf(process.platform !== 'win32')(
  'nothing can be put beyond the longest path, and the deepest tree can be deleted',
  async () => {
    const folder = tempFolder();
    const { status, make, move, copy } = share({ backend: folderBackend(folder, { fsync: false }) });
    await make('/d/', `/d/${'f'.repeat(250)}`);
    let deep = '';
    while ((await status('MKCOL', `${deep}/${'x'.repeat(20)}`)) === 201) deep += `/${'x'.repeat(20)}`;
    const near = deep.slice(0, -21);
    expect([
      await move('/d', `${near}/d`),
      await copy('/d', `${near}/d`),
      await status('DELETE', deep.slice(0, 21)),
    ]).toEqual([414, 414, 204]);
    expect(fs.readdirSync(join(folder, '.sabrewing', 'staging'))).toEqual([]);
  },
);

test.runIf(process.platform !== 'win32')(
  'state that is removed under the server is a 503 that changes nothing',
  async () => {
    const folder = tempFolder();
    const dav = share({ backend: folderBackend(folder), plugins: [health()] });
    await dav.make('/f');
    fs.rmSync(join(folder, '.sabrewing'), { recursive: true });
    expect([
      await dav.status('LOCK', '/f', {}, lockInfo()),
      await dav.status('GET', '/.sabrewing-health'),
      await dav.status('PUT', '/f'),
    ]).toEqual([503, 503, 204]);
    expect(dav.takeErrors()).toHaveLength(2);
  },
);

test('a large download over a socket is whole, also for middleware that keeps its chunks', async () => {
  const { dav, status } = share({
    backend: folderBackend(tempFolder(), { fsync: false }),
    plugins: [accessLog({ write() {} })],
  });
  const content = randomBytes(20_000_000);
  await status('PUT', '/f', {}, content);
  const kept = [];
  async function* keep(chunks) {
    for await (const chunk of chunks) yield kept[kept.push(chunk) - 1];
  }
  const keeping = async (request) =>
    dav.handle(request).then((response) => response.with({ body: response.body.transform(keep) }));
  for (const handler of [dav.handle, keeping]) {
    const server = await serve(handler);
    onTestFinished(() => server.close());
    expect(content.equals(Buffer.from(await (await fetch(`${server.url}/f`)).arrayBuffer()))).toBe(true);
  }
  expect(content.equals(Buffer.concat(kept))).toBe(true);
});
