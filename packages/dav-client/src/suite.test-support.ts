import { randomBytes, randomUUID } from 'node:crypto';
import { readFileSync, statSync, utimesSync } from 'node:fs';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { beforeEach, expect, test } from 'vitest';
import { createDavClient, type DavClient } from './index.js';
import { failure, localFile } from './server.test-support.js';

const NAMES = [
  'a b#1.txt',
  '100%.txt',
  'a%20b',
  'what?.txt',
  'x&amp;y',
  '007',
  '1e3',
  '{id}',
  'a+b;c=d',
  'é€😀',
  "it's",
];
const CHUNK = 200_000;

/**
 * What the client does against any server. `optionsOf` gives a client's options, and `can` says what this server has:
 * `patch`, `properties`, `times` and `quota`.
 */
export function clientSuite(optionsOf, can) {
  let remote: DavClient;
  let connect: (options?: object) => DavClient;
  const names = async (path) => (await remote.list(path)).map(({ name }) => name).sort();

  beforeEach(async () => {
    const options = optionsOf();
    const own = `case ${randomUUID()}`;
    const root = createDavClient(options);
    await root.mkdir(own);
    connect = (more) => createDavClient({ ...options, baseUrl: root.getAbsoluteUrl(own), ...more });
    remote = connect();
    return () => Promise.all([root.close(), remote.close()]);
  });

  test('lists, stats and tells what exists', async () => {
    expect(await remote.list()).toEqual([]);
    await remote.mkdir('d');
    expect(await remote.write('d/a.txt', 'hello')).toMatchObject({ created: true });
    await remote.mkdir('d/sub');
    const entries = (await remote.list('/d/')).sort((a, b) => a.name.localeCompare(b.name));
    expect(entries).toMatchObject([
      { name: 'a.txt', path: 'd/a.txt', isCollection: false, size: 5 },
      { name: 'sub', path: 'd/sub', isCollection: true, size: undefined },
    ]);
    expect(Math.abs(entries[0].modified - Date.now())).toBeLessThan(120_000);
    expect(await remote.stat('d')).toMatchObject({ name: 'd', isCollection: true });
    expect(await remote.stat(entries[0])).toMatchObject({ path: 'd/a.txt', size: 5 });
    expect(await Promise.all(['d', 'd/a.txt', 'd/b', 'e/b'].map((path) => remote.exists(path)))).toEqual([
      true,
      true,
      false,
      false,
    ]);
    expect(await failure(remote.list('none'))).toMatchObject({ code: 'NOT_FOUND', status: 404, path: 'none' });
    expect(await failure(remote.list('d/a.txt'))).toMatchObject({ name: 'DavClientError', code: 'NOT_A_FOLDER' });
  });

  test('takes odd names as names', async () => {
    await remote.mkdir('a #1');
    for (const name of NAMES) await remote.write(`a #1/${name}`, name);
    expect(await names('a #1')).toEqual(NAMES.toSorted());
    for (const entry of await remote.list('a #1')) expect(await remote.readText(entry)).toBe(entry.name);
    for (const name of NAMES) await remote.move(`a #1/${name}`, name);
    for (const name of NAMES) expect(await remote.readText(name)).toBe(name);
  });

  test('makes, walks, copies, moves and deletes trees', async () => {
    expect(await failure(remote.mkdir('a/b/c'))).toMatchObject({ code: 'CONFLICT' });
    await Promise.all(['a/b/c', 'a/b/d'].map((path) => remote.mkdir(path, { recursive: true })));
    await remote.mkdir('a/b', { recursive: true });
    await remote.write('a/b/c/f', 'f');
    expect(await failure(remote.mkdir('a/b/c/f/g', { recursive: true }))).toMatchObject({ code: 'NOT_A_FOLDER' });
    await remote.copy('a', 'copy');
    await remote.move('copy', 'moved');
    await remote.delete('a');
    const paths = [];
    for await (const { path } of remote.walk()) paths.push(path);
    expect(paths.sort()).toEqual(['moved', 'moved/b', 'moved/b/c', 'moved/b/c/f', 'moved/b/d']);
    expect(await failure(remote.delete('a'))).toMatchObject({ code: 'NOT_FOUND' });
  });

  test('replaces nothing unless told to', async () => {
    await remote.write('a', 'A');
    await remote.write('b', 'B');
    const attempts = [
      () => remote.move('a', 'b'),
      () => remote.copy('a', 'b'),
      () => remote.write('b', 'C', { overwrite: false }),
      () => remote.upload(localFile('C'), 'b', { overwrite: false }),
      () => remote.write('b', 'C', { ifMatch: '"other"' }),
      () => remote.delete('b', { ifMatch: '"other"' }),
    ];
    for (const attempt of attempts) expect(await failure(attempt())).toMatchObject({ code: 'PRECONDITION_FAILED' });
    expect(await remote.readText('b')).toBe('B');
    await remote.move('a', 'b', { overwrite: true });
    expect([await names(), await remote.readText('b')]).toEqual([['b'], 'A']);
  });

  test('a source that is missing does not cost the destination', async () => {
    await remote.write('b', 'B');
    for (const relocate of [remote.move, remote.copy]) {
      expect(await failure(relocate('none', 'b', { overwrite: true }))).toMatchObject({ code: 'NOT_FOUND' });
      expect(await remote.readText('b')).toBe('B');
    }
  });

  test('replaces a folder only when told to', async () => {
    for (const name of ['d', 'e']) {
      await remote.mkdir(name);
      await remote.write(`${name}/in ${name}`, name);
    }
    expect(await failure(remote.copy('d', 'e'))).toMatchObject({ code: 'PRECONDITION_FAILED' });
    await remote.move('d', 'e', { overwrite: true });
    expect([await names(), await names('e')]).toEqual([['e'], ['in d']]);
  });

  test('reads a web page that is a file', async () => {
    for (const name of ['a.html', 'page']) {
      await remote.write(name, '<p>Hello', { contentType: 'text/html' });
      expect(await remote.readText(name)).toBe('<p>Hello');
    }
  });

  test('reads and writes on a condition', async () => {
    await remote.write('a.txt', 'one');
    const etagOf = async () => {
      const { etag, body } = await remote.read('a.txt');
      body.release();
      return etag;
    };
    await expect.poll(etagOf, { timeout: 10_000 }).toMatch(/^"/);
    const etag = await etagOf();
    expect(await failure(remote.readText('a.txt', { ifNoneMatch: etag }))).toMatchObject({ code: 'NOT_MODIFIED' });
    expect(await remote.readText('a.txt', { ifMatch: etag })).toBe('one');
    await remote.write('a.txt', 'second', { ifMatch: etag });
    expect(await failure(remote.write('a.txt', 'third', { ifMatch: etag }))).toMatchObject({ status: 412 });
    expect(await remote.readText('a.txt')).toBe('second');
  });

  test('moves streams and ranges, with progress', async () => {
    const data = randomBytes(300_000);
    const seen = [];
    const onProgress = (progress) => seen.push(progress);
    await connect().write('data', Readable.from([data]), { length: data.length, onProgress });
    expect(seen.at(-1)).toEqual({ transferred: data.length, total: data.length });
    expect(data.equals(await buffer(await remote.readStream('data')))).toBe(true);
    const part = async (range) => Buffer.from(await remote.readBytes('data', { range, onProgress }));
    expect(await part({ start: 10, end: 19 })).toEqual(data.subarray(10, 20));
    expect(seen.at(-1)).toEqual({ transferred: 10, total: 10 });
    expect(await part({ start: 299_990 })).toEqual(data.subarray(299_990));
    expect(await part({ start: 299_990, end: 400_000 })).toEqual(data.subarray(299_990));
    expect(await failure(part({ start: 400_000 }))).toMatchObject({ code: 'RANGE_NOT_SATISFIABLE' });
    await remote.write('empty', '');
    expect(await remote.readText('empty')).toBe('');
  });

  test('writes part of a file, or leaves it alone', async () => {
    await remote.write('a', 'abcdefgh');
    if (!can.patch) {
      expect(await failure(remote.patch('a', 'XY', { offset: 3 }))).toMatchObject({ code: 'UNSUPPORTED' });
      return expect(await remote.readText('a')).toBe('abcdefgh');
    }
    for (const [offset, text] of [
      [0, 'XYcdefgh'],
      [3, 'XYcXYfgh'],
      [-1, 'XYcXYfgXY'],
      ['append', 'XYcXYfgXYXY'],
    ]) {
      await remote.patch('a', 'XY', { offset });
      expect(await remote.readText('a')).toBe(text);
    }
  });

  test('uploads and downloads, with the modified time', async () => {
    const [source, target, time] = [localFile('new'), localFile('old'), new Date('2020-02-03T04:05:06Z')];
    utimesSync(source, time, time);
    await remote.write('a b.txt', 'older');
    expect(await remote.upload(source, 'a b.txt')).toEqual({ size: 3, atomic: true, modifiedKept: can.times });
    const { modified } = await remote.stat('a b.txt');
    expect(+modified === +time).toBe(can.times);
    await remote.download('a b.txt', target);
    expect([readFileSync(target, 'utf8'), statSync(target).mtime]).toEqual(['new', modified]);
    await remote.upload(localFile(''), 'empty');
    await remote.mkdir('d/e', { recursive: true });
    expect(await failure(remote.upload(source, 'd'))).toMatchObject({ code: 'NOT_A_FILE' });
    expect([await names(), await names('d')]).toEqual([['a b.txt', 'd', 'empty'], ['e']]);
  });

  test('an interrupted upload keeps the old file, and resumes where it can', async () => {
    const data = randomBytes(5 * CHUNK);
    const source = localFile(data);
    await remote.write('big', 'old');
    const stop = new AbortController();
    const onProgress = ({ transferred }) => transferred > 2.5 * CHUNK && stop.abort();
    const error = await failure(remote.upload(source, 'big', { chunkSize: CHUNK, signal: stop.signal, onProgress }));
    expect([error.code, await remote.readText('big')]).toEqual(['ABORTED', 'old']);
    const starts = [];
    await connect().upload(source, 'big', { chunkSize: CHUNK, onStart: (start) => starts.push(start) });
    expect(starts).toMatchObject([{ resumable: can.patch }]);
    expect(starts[0].offset >= 2 * CHUNK).toBe(can.patch);
    expect(data.equals(await remote.readBytes('big'))).toBe(true);
    expect(await names()).toEqual(['big']);
  });

  test('reads and changes properties', async () => {
    const [color, size] = ['{urn:test}color', '{DAV:}getcontentlength'];
    await remote.write('a', 'abc');
    expect((await remote.propFind('a', [size])).get(size)).toBe('3');
    expect([...(await remote.propFind('', [size], { depth: 1 })).keys()].sort()).toEqual(['', 'a']);
    expect((await remote.options()).includes('2')).toBe(true);
    expect(typeof (await remote.quota()).available).toBe(can.quota ? 'number' : 'undefined');
    if (!can.properties)
      return expect((await failure(remote.propPatch('a', { [color]: 'red' }))).name).toBe('DavClientError');
    await remote.propPatch('a', { [color]: 'red & <b>' });
    expect((await remote.list('', { properties: [color] }))[0].properties.get(color)).toBe('red & <b>');
    const error = await failure(remote.propPatch('a', { [color]: 'blue', '{DAV:}getetag': 'x' }));
    expect(error.code).toBe('MULTI_STATUS');
    expect(error.failures).toContainEqual(expect.objectContaining({ path: 'a', property: color, status: 424 }));
    await remote.propPatch('a', { [color]: null });
    expect((await remote.propFindUnfiltered('a', [color])).get(404)).toEqual(new Map([[color, null]]));
  });

  test('locks a file', async () => {
    await remote.write('a b', 'one');
    await remote.withLock('a b', async (locked, lock) => {
      expect(await failure(remote.write('a b', 'intruder'))).toMatchObject({ code: 'LOCKED' });
      await locked.write('a b', 'two');
      await locked.write('other', 'free');
      await locked.upload(localFile('three'), 'a b');
      expect((await remote.refreshLock(lock)).duration).toBeGreaterThan(1000);
      expect(await failure(remote.delete('a b'))).toMatchObject({ code: 'LOCKED' });
    });
    expect(await remote.readText('a b')).toBe('three');
    await expect(remote.withLock('a b', () => Promise.reject(new Error('mine')))).rejects.toThrow('mine');
    await remote.withLock('a b', (locked) => locked.delete('a b'));
    await remote.write('a b', 'four');
  });

  test("a lock's name can be written again after a delete", async () => {
    await remote.write('a', 'one');
    await remote.withLock('a', async (locked) => {
      await locked.delete('a');
      await locked.write('a', 'two');
    });
    expect(await remote.readText('a')).toBe('two');
  });

  test('a lock that is asked for ever lasts, and a refresh does not shorten it', async () => {
    await remote.write('a', 'one');
    const lock = await remote.lock('a', { duration: Infinity });
    expect(lock.duration).toBeGreaterThan(10_000);
    const refreshed = await remote.refreshLock(JSON.parse(JSON.stringify(lock)));
    expect(refreshed.duration).toBeGreaterThan(Math.min(lock.duration, 3_600_000) / 2);
    await remote.unlock(lock);
  });

  test('locks a folder', async () => {
    await remote.mkdir('d');
    await remote.withLock('d/', async (locked) => {
      expect(await failure(remote.write('d/a', 'intruder'))).toMatchObject({ code: 'LOCKED' });
      await locked.mkdir('d/sub');
      await locked.write('d/a', 'a');
      await locked.move('d/a', 'd/sub/b');
      await locked.upload(localFile('c'), 'd/c');
      await locked.delete('d/sub');
      await locked.upload(localFile('outside'), 'b');
      await locked.move('b', 'd/c', { overwrite: true });
    });
    await remote.write('d/a', 'free');
    expect(await names('d')).toEqual(['a', 'c']);
  });
}
