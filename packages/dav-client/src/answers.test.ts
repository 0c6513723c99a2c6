import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { answering, BASE, bare, failure, file, folder, localFile, multistatus } from './server.test-support.js';

const PAGE = { status: 200, headers: { 'Content-Type': 'text/html' }, body: '<p>Log in' };

test.each([
  ['with a length', () => 'abcdefgh'],
  ['in chunks', () => Readable.from(['abc', 'def', 'gh'].map((text) => Buffer.from(text)))],
])('cuts the range out of a 200 %s', async (_, body) => {
  const remote = answering(() => ({ status: 200, body: body() }));
  expect(await remote.readText('a', { range: { start: 2, end: 4 } })).toBe('cde');
  expect(await remote.readText('a', { range: { start: 6, end: 99 } })).toBe('gh');
  expect(await failure(remote.readText('a', { range: { start: 8 } }))).toMatchObject({ code: 'RANGE_NOT_SATISFIABLE' });
});

test('never takes another range for the one asked for', async () => {
  const remote = answering(() => ({ status: 206, headers: { 'Content-Range': 'bytes 2-4/8' }, body: 'cde' }));
  expect(await remote.readText('a', { range: { start: 3, end: 3 } })).toBe('d');
  for (const range of [{ start: 1, end: 3 }, { start: 2 }, undefined]) {
    expect(await failure(remote.readText('a', { range }))).toMatchObject({ code: 'BAD_RESPONSE' });
  }
});

test('reads text by its byte order mark, and never garbles it', async () => {
  const holding = (body) => answering(() => ({ status: 200, body }));
  expect(await holding(Buffer.from('\ufeffé', 'utf16le')).readText('a')).toBe('é');
  expect(await holding('\ufeffé').readText('a', { encoding: 'latin1' })).toBe('é');
  expect(await holding(Buffer.of(0xe9)).readText('a', { encoding: 'latin1' })).toBe('é');
  expect(await failure(holding(Buffer.of(0xe9)).readText('a'))).toMatchObject({ code: 'NOT_TEXT' });
});

test('an error carries the precondition and its hrefs', async () => {
  const body = '<error xmlns="DAV:"><lock-token-submitted><href>/dav/d/</href></lock-token-submitted></error>';
  const error = await failure(answering(() => ({ status: 423, body })).write('d/\x1ba', 'x'));
  expect(error).toMatchObject({
    code: 'LOCKED',
    status: 423,
    condition: '{DAV:}lock-token-submitted',
    hrefs: ['/dav/d/'],
  });
  expect(error.message).toBe('/d/\ufffda: the server answered PUT with 423 Locked ({DAV:}lock-token-submitted)');
});

test('failures inside a 207 are an error that names each', async () => {
  const remote = answering(multistatus(bare('/dav/d/a%20b', 423), bare('/dav/d/ok', 204), bare('/dav/d/', 424)));
  for (const call of [
    () => remote.delete('d'),
    () => remote.copy('d', 'e'),
    () => remote.move('d', 'e'),
    () => remote.lock('d'),
  ]) {
    expect(await failure(call())).toMatchObject({
      code: 'MULTI_STATUS',
      hrefs: ['/dav/d/a%20b', '/dav/d/'],
      failures: [
        { path: 'd/a b', status: 423 },
        { path: 'd', status: 424 },
      ],
    });
  }
});

test.each([302, 303])('a %i to a login page is neither a success nor a file', async (status) => {
  const remote = answering(({ url }) => (url.endsWith('login') ? PAGE : { status, headers: { Location: '/login' } }));
  expect(await failure(remote.write('a', 'x'))).toMatchObject({ status });
  expect(await failure(remote.delete('a'))).toMatchObject({ status });
  expect(remote.requests).toHaveLength(2);
  const target = localFile('precious');
  expect(await failure(remote.download('a', target))).toMatchObject({ code: 'BAD_RESPONSE' });
  expect(readFileSync(target, 'utf8')).toBe('precious');
});

test('a web page in answer to a change is no success', async () => {
  expect(await failure(answering(() => PAGE).write('a', 'x'))).toMatchObject({ code: 'BAD_RESPONSE' });
});

test.each([
  ['a login at its own URL', 'a.txt', 'BAD_RESPONSE', () => PAGE],
  ['a login at the URL of a page', 'a.html', 'BAD_RESPONSE', () => PAGE],
  [
    'a login that a page redirects to',
    'a.html',
    'BAD_RESPONSE',
    ({ method, url }) => {
      if (method === 'PROPFIND') return { body: multistatus(file('/dav/a.html', 500)) };
      return url.endsWith('login') ? PAGE : { status: 302, headers: { Location: '/login' } };
    },
  ],
  [
    "a folder's index",
    'd',
    'NOT_A_FILE',
    ({ method }) => (method === 'GET' ? PAGE : { body: multistatus(folder('d/')) }),
  ],
])('%s does not replace a local file', async (_, path, code, answer) => {
  const target = localFile('precious');
  expect(await failure(answering(answer).download(path, target))).toMatchObject({ code });
  expect(readFileSync(target, 'utf8')).toBe('precious');
});

test.each([
  ['a body of no length that ends early', 200, () => Readable.from([Buffer.from('half')]), 4],
  ['a 202', 202, () => 'wait', 4],
  ['a 204', 204, () => undefined, 0],
])('%s counts only if the file is listed with that size', async (_, status, body, size) => {
  const listedWith = (listed) =>
    answering(({ method }) => (method === 'GET' ? { status, body: body() } : { body: multistatus(file('a', listed)) }));
  const target = localFile('precious');
  expect(await failure(listedWith(8).download('a', target))).toMatchObject({ code: 'BAD_RESPONSE' });
  expect(await failure(listedWith(8).readText('a'))).toMatchObject({ code: 'BAD_RESPONSE' });
  expect(readFileSync(target, 'utf8')).toBe('precious');
  await listedWith(size).download('a', target);
  expect(readFileSync(target)).toHaveLength(size);
});

test('a web page is the file if PROPFIND agrees, or is not allowed', async () => {
  const stored = answering(({ method, url }) => {
    if (method === 'PROPFIND') return { body: multistatus(file('/dav/page', PAGE.body.length)) };
    return url.endsWith('blob') ? PAGE : { status: 302, headers: { Location: '/blob' } };
  });
  expect(await stored.readText('page')).toBe(PAGE.body);
  expect(await answering(({ method }) => (method === 'GET' ? PAGE : { status: 405 })).readText('page')).toBe(PAGE.body);
});

test.each([
  [['a'], 'F'],
  [['a', 'A'], 'T'],
])('a move to another case of the name, in a folder of %j, has Overwrite: %s', async (names, overwrite) => {
  const listing = multistatus(...names.map((name) => file(`/dav/${name}`)));
  const remote = answering(({ method }) => (method === 'MOVE' ? { status: 201 } : { body: listing }));
  await remote.move('a', 'A', { overwrite: true });
  expect(remote.requests.at(-1).headers.get('overwrite')).toBe(overwrite);
});

test("another client's entry is known by its URL", async () => {
  const remote = answering('');
  for (const call of [
    () => remote.delete({ path: 'dav', url: BASE }),
    () => remote.move({ path: 'dav/a', url: `${BASE}a` }, 'a', { overwrite: true }),
    () => remote.delete({ path: 'a', url: `${BASE}../a` }),
  ]) {
    expect(await failure(call())).toMatchObject({ code: 'INVALID_PATH' });
  }
  expect(remote.requests).toEqual([]);
});

test('a change follows a redirect that adds a slash', async () => {
  const remote = answering(({ url }) =>
    url.endsWith('/') ? { status: 204 } : { status: 301, headers: { Location: `${url}/` } },
  );
  await remote.delete('d');
  expect(remote.requests[1]).toMatchObject({ method: 'DELETE', url: `${BASE}d/` });
});

test('a download says when it cannot resume, and when it had to start again', async () => {
  const starts = [];
  const [target, options] = [localFile('old'), { onStart: (start) => starts.push(start) }];
  await answering(() => ({ status: 200, body: Buffer.alloc(9 * 2 ** 20) })).download('a', localFile(), options);
  async function* cutOff() {
    yield Buffer.from('half');
    throw new Error('gone');
  }
  const headers = { ETag: '"1"', 'Content-Length': 8 };
  await failure(answering(() => ({ status: 200, headers, body: cutOff() })).download('a', target));
  expect(readFileSync(target, 'utf8')).toBe('old');
  await answering(() => ({ status: 200, headers: { ETag: '"2"' }, body: 'new' })).download('a', target, options);
  expect(starts).toMatchObject([{ resumable: false }, { offset: 0, restarted: expect.stringContaining('changed') }]);
  expect(readFileSync(target, 'utf8')).toBe('new');
});

test('missing data does not empty a file', async () => {
  const remote = answering('');
  expect(await failure(remote.write('a', undefined))).toMatchObject({ code: 'INVALID_OPTION' });
  expect(remote.requests).toEqual([]);
});
