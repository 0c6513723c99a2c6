import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failure, mocked, ok, scratch, wired } from '../test-support.js';

const V1 = 'ETag: "1"\r\n';
const cut = (headers = V1, part = '0123') => `HTTP/1.1 200 OK\r\n${headers}Content-Length: 10\r\n\r\n${part}`;
const partial = (range, body, headers = V1, length = body.length) =>
  `HTTP/1.1 206 Partial Content\r\n${headers}Content-Range: bytes ${range}\r\nContent-Length: ${length}\r\n\r\n${body}`;
const ranges = (server) => server.requests.map(({ headers }) => headers.get('range'));

function place() {
  const folder = scratch();
  const saveTo = join(folder, 'file');
  writeFileSync(saveTo, 'before');
  return { saveTo, content: () => readFileSync(saveTo, 'utf8'), files: () => readdirSync(folder) };
}

test('replaces the file only when the download is whole, and keeps its mode', async () => {
  const { saveTo, content, files } = place();
  chmodSync(saveTo, 0o600);
  const { mode } = statSync(saveTo);
  const { client } = await wired([
    cut(''),
    'HTTP/1.1 404 No\r\nContent-Length: 4\r\n\r\ngone',
    partial('0-1/9', 'ab'),
    'HTTP/1.1 304 Same\r\n\r\n',
    ok(),
    ok('after'),
  ]);
  expect(await failure(client.get('', { saveTo }))).toMatchObject({ code: 'RESPONSE_CUT_OFF' });
  expect(await (await failure(client.get('', { saveTo }))).response.text()).toBe('gone');
  expect(await failure(client.get('', { saveTo }))).toMatchObject({ code: 'MALFORMED_RESPONSE' });
  await client.get('', { saveTo });
  await client.head('', { saveTo });
  expect([content(), files()]).toEqual(['before', ['file']]);
  await client.get('', { saveTo, maxResponseBytes: 1 });
  expect([content(), files(), statSync(saveTo).mode]).toEqual(['after', ['file'], mode]);
});

test('goes on with Range and If-Range, and reports progress over the whole', async () => {
  const { saveTo, content } = place();
  const { client, server } = await wired([
    cut(),
    partial('4-9/10', '45', V1, 6),
    partial('6-7/10', '67'),
    partial('8-9/10', '89'),
  ]);
  const progress = [];
  const response = await client.get('', {
    saveTo,
    onDownloadProgress: ({ transferred, total }) => progress.push(`${transferred}/${total}`),
  });
  expect(content()).toBe('0123456789');
  expect(ranges(server)).toEqual([undefined, 'bytes=4-', 'bytes=6-', 'bytes=8-']);
  expect([server.requests[0].headers.get('accept-encoding'), server.requests[1].headers.get('if-range')]).toEqual([
    'identity',
    '"1"',
  ]);
  expect([response.status, response.headers.get('content-length'), response.headers.has('content-range')]).toEqual([
    200,
    '10',
    false,
  ]);
  expect(progress).toEqual(['4/10', '6/10', '8/10', '10/10']);
});

test.each([
  ['a whole new version', []],
  ['a range of another version', [partial('4-9/10', 'efghij', 'ETag: "2"\r\n')]],
  ['a range with no validator', [partial('4-9/10', 'efghij', '')]],
  ['a range from another place', [partial('3-9/10', 'defghij')]],
  ['a range of another size', [partial('4-10/11', 'efghijk')]],
  ['a range in another coding', [partial('4-9/10', 'efghij', `${V1}Content-Encoding: gzip\r\n`)]],
  [
    'a range of another resource',
    ['HTTP/1.1 302 Found\r\nLocation: /other\r\nContent-Length: 0\r\n\r\n', partial('4-9/10', 'efghij')],
  ],
  ['416', ['HTTP/1.1 416 No\r\nContent-Length: 0\r\n\r\n']],
])('never joins %s to what it has', async (_name, replies) => {
  const { saveTo, content } = place();
  const { client, server } = await wired([cut(), ...replies, ok('new')]);
  await client.get('', { saveTo });
  expect([content(), server.pending]).toEqual(['new', 0]);
});

const MODIFIED = 'Last-Modified: Sun, 06 Nov 1994 08:49:37 GMT\r\n';

test.each([
  ['ETag: W/"1"\r\n', {}, false],
  [`${MODIFIED}Date: Sun, 06 Nov 1994 08:49:37 GMT\r\n`, {}, false],
  [`${MODIFIED}Date: Sun, 06 Nov 1994 08:59:37 GMT\r\n`, {}, true],
  [V1, { resume: false }, false],
  [`${V1}Content-MD5: AAAA\r\n`, { checksum: true }, false],
])('with %j and %j, resuming is %s', async (headers, options, resumes) => {
  const { client } = await wired([cut(headers), partial('4-9/10', '456789', headers)]);
  const [{ status }] = await Promise.allSettled([client.get('', { saveTo: place().saveTo, ...options })]);
  expect(status).toBe(resumes ? 'fulfilled' : 'rejected');
});

test('a decoded body is saved but not resumed, and a server that gets nowhere is given up', async () => {
  const { saveTo, content } = place();
  const zipped = gzipSync('x'.repeat(100));
  const head = Buffer.from(
    `HTTP/1.1 200 OK\r\n${V1}Content-Encoding: gzip\r\nContent-Length: ${zipped.length}\r\n\r\n`,
  );
  const { client, server } = await wired([
    Buffer.concat([head, zipped]),
    Buffer.concat([head, zipped.subarray(0, -2)]),
    ...Array(9).fill(cut()),
  ]);
  await client.get('', { saveTo });
  await failure(client.get('', { saveTo }));
  expect([content(), server.pending]).toEqual(['x'.repeat(100), 9]);
  expect(await failure(client.get('', { saveTo }))).toMatchObject({ code: 'RESPONSE_CUT_OFF' });
  expect(server.pending).toBe(5);
});

/** Leaves the first four bytes behind, as an aborted call does. */
async function interrupted(replies) {
  const spot = place();
  const { client, server } = await wired([(socket) => socket.write(cut()), ...replies], { resume: true });
  const controller = new AbortController();
  const call = failure(client.get('a', { saveTo: spot.saveTo, signal: controller.signal }));
  const part = `${spot.saveTo}.sabrewing-part`;
  await expect.poll(() => existsSync(part) && statSync(part).size, { timeout: 20_000 }).toBe(4);
  const stop = async () => {
    controller.abort();
    expect(await call).toMatchObject({ code: 'ABORTED' });
  };
  return { ...spot, client, server, part, stop };
}

test('with resume: true a later call goes on, even past a failure and the lock of a process that died', async () => {
  const { client, server, saveTo, content, files, part, stop } = await interrupted([
    'HTTP/1.1 503 Busy\r\nContent-Length: 0\r\n\r\n',
    partial('4-9/10', '456789'),
  ]);
  await stop();
  await failure(client.get('a', { saveTo }));
  expect(content()).toBe('before');
  writeFileSync(`${part}.lock`, `${process.pid} 1 ${hostname()}`);
  await client.get('a', { saveTo });
  expect([content(), files(), ranges(server).at(-1)]).toEqual(['0123456789', ['file'], 'bytes=4-']);
});

test('a part is not taken up for another URL, or while another call writes it', async () => {
  const { client, server, saveTo, content, part, stop } = await interrupted([ok('beside'), ok('b')]);
  await client.get('a', { saveTo });
  expect([content(), readFileSync(part, 'utf8')]).toEqual(['beside', '0123']);
  await stop();
  await client.get('b', { saveTo });
  expect([content(), ranges(server)]).toEqual(['b', [undefined, undefined, undefined]]);
});

test('a part in a newer format is left alone, and one with a damaged note starts again', async () => {
  const { client, saveTo, content, files, part, stop } = await interrupted([ok('one'), ok('two')]);
  await stop();
  writeFileSync(`${part}.json`, '{"format":2}');
  await client.get('a', { saveTo });
  expect([content(), readFileSync(part, 'utf8')]).toEqual(['one', '0123']);
  writeFileSync(`${part}.json`, '{"form');
  await client.get('a', { saveTo });
  expect([content(), files()]).toEqual(['two', ['file']]);
});

test('a stream is resumed and ended, but destroyed if the version changes', async () => {
  const { client } = await wired([cut(), partial('4-9/10', '456789'), cut(), ok('new')]);
  const whole = new PassThrough();
  expect((await Promise.all([text(whole), client.get('', { saveTo: whole })]))[0]).toBe('0123456789');
  const broken = new PassThrough().resume();
  expect(await failure(client.get('', { saveTo: broken }))).toMatchObject({ code: 'RESPONSE_CUT_OFF' });
  expect([broken.destroyed, broken.writableEnded]).toEqual([true, false]);
});

test('a place that cannot be written is a clear error, before the request if possible', async () => {
  const { client, mock } = mocked([{ body: 'x' }]);
  expect((await failure(client.get('', { saveTo: join(scratch(), 'no', 'file') }))).message).toContain(
    'its folder does not exist',
  );
  expect((await failure(client.get('', { saveTo: scratch() }))).message).toContain('it is a folder');
  expect((await failure(client.get('', { saveTo: `${scratch()}/new/` }))).message).toContain('it is a folder');
  expect(mock.requests).toEqual([]);
  const full = new Writable({ write: (_chunk, _encoding, done) => done(new Error('disk full')) });
  expect(await failure(client.get('', { saveTo: full }))).toMatchObject({
    code: 'SAVE_FAILED',
    message: expect.stringContaining('disk full'),
  });
});

test('a response that middleware supplies is saved too, under any length of name', async () => {
  const saveTo = join(scratch(), 'n'.repeat(250));
  await mocked([], { use: [async () => new HttpResponse(200, { body: Readable.from(['supplied']) })] }).client.get('', {
    saveTo,
  });
  expect(readFileSync(saveTo, 'utf8')).toBe('supplied');
});

test('a download that stalls goes on, like one that is cut off', async () => {
  const { saveTo, content } = place();
  const { client } = await wired([(socket) => socket.write(cut()), partial('4-9/10', '456789')]);
  await client.get('', { saveTo, idleTimeout: 1000 });
  expect(content()).toBe('0123456789');
});

test("a listener's retry does not add a second body to standard output", async () => {
  const { client } = await wired([cut(), ok('0123456789')], { on: { networkError: (event) => event.retry() } });
  const stdout = new PassThrough();
  const spy = vi.spyOn(process, 'stdout', 'get').mockReturnValue(stdout);
  onTestFinished(() => spy.mockRestore());
  expect(await failure(client.get('', { saveTo: stdout }))).toMatchObject({ code: 'SAVE_FAILED' });
  expect(String(stdout.read())).toBe('0123');
});

test.skipIf(process.platform === 'win32')('a link stays a link, also before its target is there', async () => {
  const folder = scratch();
  symlinkSync('real', join(folder, 'link'));
  const { client } = mocked([{ body: 'one' }, { body: 'two' }]);
  for (const body of ['one', 'two']) {
    await client.get('', { saveTo: join(folder, 'link') });
    expect(readFileSync(join(folder, 'real'), 'utf8')).toBe(body);
  }
});

test.skipIf(process.platform === 'win32')('a device is closed after a call that wrote nothing', async () => {
  const { client } = mocked(Array(20).fill({ status: 404 }), { throwOnError: false });
  const before = readdirSync('/dev/fd').length;
  for (let count = 0; count < 20; count++) await client.get('', { saveTo: '/dev/null' });
  await expect.poll(() => readdirSync('/dev/fd').length - before).toBeLessThan(10);
});
