import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { createBody } from '@sabrewing/http-messages';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Bucket } from './bucket.js';
import { Transport } from './transport.js';

const KEYS = { accessKeyId: 'id', secretAccessKey: 'key', sessionToken: 't0ken' };
const errorXml = (code) => `<Error><Code>${code}</Code><Message>t0ken</Message></Error>`;
const failing = (status, code) => (response) => response.writeHead(status).end(errorXml(code));
const ok = (response) => response.end();
const partial = (range, text) => (response) =>
  response.writeHead(206, { 'Content-Range': `bytes ${range}/9` }).end(text);
const textOf = async (chunks) => Buffer.from(await createBody(chunks).bytes()).toString();

/** A server that gives the answers in turn, and the last one ever after. */
async function scripted(answers, { credentials = () => KEYS, timeout = 20_000 } = {}) {
  const seen = [];
  const server = createServer(async (request, response) => {
    const answer = answers[seen.length] ?? answers.at(-1);
    seen.push({ method: request.method, url: request.url, headers: request.headers });
    await once(request.resume(), 'end');
    answer(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = new URL(`http://127.0.0.1:${server.address().port}/files/`);
  const transport = new Transport({ url, bucket: 'files', region: 'here', credentials }, timeout);
  onTestFinished(() => {
    transport.close();
    server.close();
  });
  return { bucket: new Bucket(transport, 'folder'), seen };
}

test('signs the body and the session token', async () => {
  const { bucket, seen } = await scripted([ok]);
  await bucket.put('a', Buffer.from('abc'));
  expect(seen).toMatchObject([{ method: 'PUT', url: '/files/folder/a' }]);
  expect(seen[0].headers).toMatchObject({
    authorization: expect.stringMatching(/Credential=id\/\d{8}\/here\/s3\/.*content-md5.*x-amz-security-token/),
    'content-length': '3',
    'content-md5': createHash('md5').update('abc').digest('base64'),
    'x-amz-content-sha256': createHash('sha256').update('abc').digest('hex'),
  });
});

test.each([
  [500, 'InternalError'],
  [503, 'SlowDown'],
  [400, 'RequestTimeout'],
  [429, ''],
])('tries again after %i %s', async (status, code) => {
  const { bucket, seen } = await scripted([failing(status, code), ok]);
  await bucket.put('a', Buffer.from('abc'));
  expect(seen).toHaveLength(2);
});

test.each([
  [503, 'SlowDown', 4, { status: 503, cause: { code: 'UNAVAILABLE' } }],
  [403, 'AccessDenied', 1, { status: 503, cause: { code: 'ACCESS_DENIED' } }],
  [400, 'ExpiredToken', 1, { status: 503, cause: { code: 'ACCESS_DENIED' } }],
  [301, 'PermanentRedirect', 1, { status: 503, cause: { code: 'WRONG_SETTING' } }],
  [403, 'QuotaExceeded', 1, { status: 507 }],
  [400, 'XMinioAdminBucketQuotaExceeded', 1, { status: 507 }],
  [507, 'XMinioStorageFull', 1, { status: 507 }],
  [400, 'StorageQuotaExceeded', 1, { status: 507 }],
  [429, 'RequestQuotaExceeded', 4, { status: 503, cause: { code: 'UNAVAILABLE' } }],
])('gives up on %i %s after %i, and keeps no word of the answer', async (status, code, tries, expected) => {
  const { bucket, seen } = await scripted([failing(status, code)]);
  const error = await bucket.put('a', Buffer.from('abc')).catch((reason) => reason);
  expect([error, seen.length]).toMatchObject([expected, tries]);
  expect(inspect(error, { depth: 9 })).not.toContain('t0ken');
});

test('knows a full bucket that says so only in words', async () => {
  const body = '<Error><Code>AccessDenied</Code><Message>Forbidden: Bucket size quota is reached</Message></Error>';
  const { bucket } = await scripted([(response) => response.writeHead(403).end(body)]);
  await expect(bucket.startUpload('a')).rejects.toMatchObject({ status: 507 });
});

test('sends a request again whose keys were replaced while it was on its way', async () => {
  let sessionToken = 'old';
  const expire = (response) => {
    sessionToken = 'new';
    failing(400, 'ExpiredToken')(response);
  };
  const { bucket, seen } = await scripted([expire, ok], { credentials: () => ({ ...KEYS, sessionToken }) });
  await bucket.put('a', Buffer.from('abc'));
  expect(seen.map(({ headers }) => headers['x-amz-security-token'])).toEqual(['old', 'new']);
});

test('asks for versions only after a delete marker, and removes those of no other key', async () => {
  const row = (tag, key, id) => `<${tag}><Key>folder/${key}</Key><VersionId>${id}</VersionId></${tag}>`;
  const rows = row('DeleteMarker', 'a', 'm') + row('Version', 'a', 'v+1') + row('Version', 'ab', 'other');
  const marked = (response) =>
    response.writeHead(204, { 'x-amz-delete-marker': 'true', 'x-amz-version-id': 'm' }).end();
  const listed = (response) => response.end(`<ListVersionsResult>${rows}</ListVersionsResult>`);
  const { bucket, seen } = await scripted([ok, marked, listed, ok]);
  for (const name of ['plain', 'a']) await bucket.delete(name);
  expect(seen.map(({ method, url }) => `${method} ${url}`)).toEqual([
    'DELETE /files/folder/plain',
    'DELETE /files/folder/a',
    expect.stringMatching(/^GET \/files\/\?prefix=folder%2Fa&versions/),
    'DELETE /files/folder/a?versionId=v%2B1',
    'DELETE /files/folder/a?versionId=m',
  ]);
});

test('does not take a 200 with an error, or with no result, for a completed upload', async () => {
  const result = (response) => response.end('  \n<?xml version="1.0"?><CompleteMultipartUploadResult xmlns="s3"/>');
  const { bucket, seen } = await scripted([failing(200, 'InternalError'), (response) => response.end('  '), result]);
  await bucket.completeUpload('a', 'u+/=', ['"1"'], 5);
  expect(seen.map(({ url }) => url)).toEqual(Array(3).fill('/files/folder/a?uploadId=u%2B%2F%3D'));
});

test('takes an upload that is gone for completed only if the object is there', async () => {
  const head = (status, length) => (response) => response.writeHead(status, { 'Content-Length': length }).end();
  const complete = async (answer) =>
    (await scripted([failing(404, 'NoSuchUpload'), answer])).bucket.completeUpload('a', 'u', ['"1"'], 5);
  await complete(head(200, 5));
  for (const answer of [head(200, 4), head(404, 0)])
    await expect(complete(answer)).rejects.toMatchObject({ status: 503 });
});

test.each([
  ['breaks', (response) => response.destroy()],
  ['stalls', () => {}],
])('goes on where a download %s', async (_, interrupt) => {
  let first = {};
  const begin = (response) => {
    first = response.writeHead(206, { 'Content-Range': 'bytes 2-7/9', 'Content-Length': 6 });
    first.write('cde');
  };
  const { bucket, seen } = await scripted([begin, partial('5-7', 'fgh')], { timeout: 2000 });
  const chunks = bucket.read('a', { start: 2, end: 7 });
  const { value } = await chunks.next();
  interrupt(first);
  expect(`${value}${await textOf(chunks)}`).toBe('cdefgh');
  expect(seen.map(({ headers }) => headers.range)).toEqual(['bytes=2-7', 'bytes=5-7']);
});

test('does not count the pause of a reader against S3, and hangs up when the reader leaves', async () => {
  let held = {};
  const begin = (response) => {
    held = response.writeHead(206, { 'Content-Range': 'bytes 0-8/9' });
    held.write('a');
  };
  const { bucket, seen } = await scripted([begin], { timeout: 1000 });
  const chunks = bucket.read('a', { start: 0, end: 8 });
  await chunks.next();
  await sleep(1200);
  held.write('b');
  expect([String((await chunks.next()).value), seen.length]).toEqual(['b', 1]);
  await Promise.all([once(held, 'close'), chunks.return()]);
});

test.each([
  ['the whole object', (response) => response.end('abcdefghi')],
  ['another range', partial('0-2', 'abc')],
  ['too many bytes', partial('2-4', 'cdef')],
])('passes on nothing when it asked for a range and got %s', async (_, answer) => {
  const { bucket } = await scripted([answer]);
  await expect(bucket.read('a', { start: 2, end: 4 }).next()).rejects.toMatchObject({ status: 503 });
});

test.each([
  ['gives nothing', () => undefined],
  ['gives half', () => ({ accessKeyId: 'id' })],
  ['throws', () => Promise.reject(new Error('vault'))],
  ['hangs', () => new Promise(() => {})],
])('sends nothing, and uses no keys from the environment, if the credentials function %s', async (_, credentials) => {
  vi.stubEnv('AWS_ACCESS_KEY_ID', 'ambient').stubEnv('AWS_SECRET_ACCESS_KEY', 'ambient');
  onTestFinished(() => void vi.unstubAllEnvs());
  const { bucket, seen } = await scripted([ok], { credentials, timeout: 100 });
  await expect(bucket.delete('a')).rejects.toMatchObject({ status: 503 });
  expect(seen).toEqual([]);
});
