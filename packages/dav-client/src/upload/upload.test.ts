import { randomBytes } from 'node:crypto';
import { statSync, utimesSync, writeFileSync } from 'node:fs';
import { NetworkError } from '@sabrewing/client';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { connected } from '../dav-server.test-support.js';
import { isUploadPart } from '../index.js';
import { failure, localFile } from '../server.test-support.js';

const chunkSize = 1000;
const data = randomBytes(5500);

async function interrupted(remote, file, path = 'big') {
  const stop = new AbortController();
  const onProgress = ({ transferred }) => transferred > 2500 && stop.abort();
  await failure(remote.upload(file, path, { chunkSize, onProgress, signal: stop.signal }));
}

/** Uploads, checks that the file is right and that `left` parts remain, and gives what `onStart` heard. */
async function finished(remote, file, { content = data, left = 0, ...options } = {}) {
  const starts = [];
  await remote.upload(file, 'big', { chunkSize, onStart: (start) => starts.push(start), ...options });
  expect(content.equals(await remote.readBytes('big'))).toBe(true);
  expect((await remote.list()).filter(({ name }) => isUploadPart(name))).toHaveLength(left);
  return starts;
}

test('does not join two versions, even of one size and modified time', async () => {
  const { remote } = connected();
  const file = localFile(data);
  utimesSync(file, 1e9, 1e9);
  const before = statSync(file).ctimeMs;
  await interrupted(remote, file);
  const content = Buffer.concat([randomBytes(10), data.subarray(10)]);
  do {
    writeFileSync(file, content);
    utimesSync(file, 1e9, 1e9);
  } while (statSync(file).ctimeMs === before);
  expect(await finished(remote, file, { content })).toMatchObject([
    { offset: 0, restarted: 'the local file has changed' },
  ]);
});

test('a file that changes on the way does not arrive', async () => {
  let deletes = 0;
  const { remote } = connected(async (request, next) =>
    request.method === 'DELETE' && ++deletes === 1 ? new HttpResponse(423) : next(request),
  );
  const file = localFile(data);
  const onProgress = ({ transferred }) => transferred === 2000 && writeFileSync(file, randomBytes(5600));
  expect(await failure(remote.upload(file, 'big', { chunkSize, onProgress }))).toMatchObject({ code: 'FILE_CHANGED' });
  expect(await remote.list()).toEqual([]);
});

test("neither continues nor removes another file's part, nor continues the target", async () => {
  const { remote } = connected();
  await remote.write('big', data.subarray(0, 2000));
  await interrupted(remote, localFile(data));
  expect(await finished(remote, localFile(data), { left: 1 })).toEqual([{ offset: 0, resumable: true }]);
});

test('starts again if the part is damaged', async () => {
  const { remote } = connected();
  const file = localFile(data);
  await interrupted(remote, file);
  await remote.patch((await remote.list())[0], Buffer.alloc(20), { offset: -20 });
  expect(await finished(remote, file)).toMatchObject([{ offset: 0, restarted: expect.stringMatching(/damaged/) }]);
});

test('of two runs at once, the later takes over and the file is right', async () => {
  const file = localFile(data);
  let second = [];
  const { remote, plain } = connected(async (request, next) => {
    if (request.headers.get('x-update-range') === 'bytes=3000-') second = await finished(plain, file);
    return next(request);
  });
  expect(await failure(remote.upload(file, 'big', { chunkSize }))).toMatchObject({ code: 'NOT_FOUND', path: 'big' });
  expect(second).toMatchObject([{ offset: 3000 }]);
  expect(data.equals(await plain.readBytes('big'))).toBe(true);
});

test('goes on within the call after a lost answer', async () => {
  const ranges = [];
  const { remote } = connected(async (request, next) => {
    const response = await next(request);
    if (request.method !== 'PATCH' || ranges.push(request.headers.get('x-update-range')) !== 2) return response;
    throw new NetworkError('CONNECTION_LOST', 'gone', request);
  });
  await finished(remote, localFile(data));
  expect(ranges).toEqual([1, 2, 3, 4, 5].map((n) => `bytes=${n}000-`));
});

test.each([
  ['refuses PATCH after all', async () => new HttpResponse(405)],
  ['stores the part as the whole', (request, next) => next(request.with({ method: 'PUT' }))],
  ['drops the chunk', async () => new HttpResponse(204)],
])('sends the whole file to a server that %s, and says so', async (_, onPatch) => {
  const { remote } = connected((request, next) =>
    request.method === 'PATCH' ? onPatch(request, next) : next(request),
  );
  expect((await finished(remote, localFile(data)))[1]).toMatchObject({
    resumable: false,
    restarted: expect.any(String),
  });
});

test('makes its chunks smaller for a proxy with a limit', async () => {
  const { remote } = connected(async (request, next) =>
    request.body.length > 300_000 ? new HttpResponse(413) : next(request),
  );
  const content = randomBytes(1_200_000);
  await finished(remote, localFile(content), { content, chunkSize: 1_000_000 });
});

test('writes in place where nothing may be moved', async () => {
  const { remote } = connected(async (request, next) =>
    request.method === 'MOVE' ? new HttpResponse(403) : next(request),
  );
  expect(await remote.upload(localFile('x'), 'a')).toMatchObject({ atomic: false });
  expect(await remote.list()).toMatchObject([{ name: 'a', size: 1 }]);
});

test('leaves one part at most in a drop box, and names it', async () => {
  const { remote } = connected(async (request, next) =>
    /MOVE|DELETE/.test(request.method) ? new HttpResponse(403) : next(request),
  );
  const reasons = [];
  for (const name of ['a', 'b'])
    await remote.upload(localFile('x'), name, { onStart: ({ restarted }) => reasons.push(restarted) });
  const [a, b, part, ...rest] = (await remote.list()).map(({ name }) => name).sort();
  expect([a, b, rest, reasons.filter(Boolean)]).toEqual(['a', 'b', [], [expect.stringContaining(part)]]);
});

/** A client whose requests are noted, and get the answer of `interfere` if it has one. */
function watched(interfere) {
  const seen = [];
  const clients = connected(async (request, next) => {
    seen.push(request.method);
    const answer = await interfere(request, next, isUploadPart(request.url.split('/').at(-1)));
    return typeof answer === 'number' ? new HttpResponse(answer) : answer || next(request);
  });
  return { ...clients, seen };
}
const lost = (request) => Promise.reject(new NetworkError('CONNECTION_LOST', 'gone', request));

test.each([400, 401, 403, 404, 409, 413, 423, 500, 507, 'no answer'])(
  'sends no DELETE after a PUT that got %s and made nothing',
  async (status) => {
    for (const content of ['x', data]) {
      const { remote, seen } = watched((request) => request.method === 'PUT' && (Number(status) || lost(request)));
      await failure(remote.upload(localFile(content), 'a', { chunkSize, resume: status !== 'no answer' }));
      expect(seen).toContain('PUT');
      expect(seen).not.toContain('DELETE');
    }
  },
);

test.each([
  ['will not tell what is there', () => 403],
  ['takes the name for the whole share', (request, next) => next(request.with({ url: 'http://dav.test/' }))],
])('sends no DELETE after a refused PUT to a server that %s', async (_, onPropFind) => {
  const { remote, seen } = watched((request, next, isPart) =>
    request.method === 'PUT' ? 409 : isPart && onPropFind(request, next),
  );
  expect(await failure(remote.upload(localFile('x'), 'a'))).toMatchObject({ code: 'CONFLICT', path: 'a' });
  expect(seen).not.toContain('DELETE');
});

test('sends no DELETE for a part that has been renamed, or that only an old listing has', async () => {
  const { remote, seen } = watched(async (request, next) => {
    if (request.method === 'MOVE') return next(request).then(() => lost(request));
  });
  const file = localFile(data);
  await interrupted(remote, file);
  const siblings = await remote.list();
  await remote.delete(siblings[0]);
  seen.length = 0;
  await failure(remote.upload(file, 'big', { siblings }));
  expect(seen).toContain('MOVE');
  expect(seen).not.toContain('DELETE');
});

test.each([
  ['a PUT that failed left behind', async (request, next) => request.method === 'PUT' && (await next(request)) && 507],
  ['it stored and may neither see nor move', ({ method }) => /PROPFIND|MOVE/.test(method) && 403],
  ['it stored in a drop box that hides it', ({ method }) => ({ PROPFIND: 404, MOVE: 403 })[method]],
])('removes a part that %s', async (_, interfere) => {
  const { remote, plain, seen } = watched(interfere);
  await remote.upload(localFile('x'), 'a').catch(() => {});
  expect(seen).toContain('DELETE');
  expect((await plain.list()).filter(({ name }) => isUploadPart(name))).toEqual([]);
});

test.each([
  ...[400, 403, 404, 409, 415, 422].map((status) => ['PUT', status]),
  ...[400, 409, 415, 502].map((status) => ['MOVE', status]),
])('writes in place when the %s of the temporary name gets %i', async (method, status) => {
  const { remote, plain } = watched((request, _, isPart) => isPart && request.method === method && status);
  await plain.write('a', 'old');
  expect(await remote.upload(localFile(data), 'a', { chunkSize })).toMatchObject({ atomic: false });
  expect(await plain.list()).toMatchObject([{ name: 'a', size: data.length }]);
});

test.each([413, 423, 500, 507])('leaves the old file alone when the temporary name gets %i', async (status) => {
  const { remote, plain } = watched(({ method }, _, isPart) => isPart && method === 'PUT' && status);
  await plain.write('a', 'old');
  expect(await failure(remote.upload(localFile('new'), 'a'))).toMatchObject({ status });
  expect(await plain.readText('a')).toBe('old');
});

test('does not replace a file that appeared meanwhile, unless it may', async () => {
  const { remote, plain } = connected(async (request, next) => {
    if (request.method === 'MOVE') await plain.write('a', 'theirs');
    return next(request);
  });
  expect(await failure(remote.upload(localFile('x'), 'a', { overwrite: false }))).toMatchObject({
    code: 'PRECONDITION_FAILED',
  });
  expect(await remote.list()).toMatchObject([{ name: 'a', size: 6 }]);
});

test('a time that the server cannot store does not stand for all times', async () => {
  const { remote } = connected(async (request, next) => {
    if (request.method === 'PROPPATCH') return new HttpResponse(403);
    const isEarly = request.headers.get('x-oc-mtime')?.startsWith('-');
    const response = await next(isEarly ? request.with({ headers: { 'X-OC-Mtime': null } }) : request);
    return response.with({ headers: { 'X-OC-Mtime': null } });
  });
  const early = localFile('x');
  utimesSync(early, new Date(-1e9), new Date(-1e9));
  expect(await remote.upload(early, 'a')).toMatchObject({ modifiedKept: false });
  expect(await remote.upload(localFile('x'), 'b')).toMatchObject({ modifiedKept: true });
});

test('names a local file that is missing', async () => {
  expect(await failure(connected().remote.upload(localFile(), 'a'))).toMatchObject({ code: 'FILE_UNREADABLE' });
});
