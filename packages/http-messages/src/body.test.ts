import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { afterAll, expect, test, vi } from 'vitest';
import { createBody, fileBody, HttpRequest, HttpResponse } from './index.js';

const folder = mkdtempSync(join(tmpdir(), 'body-'));
afterAll(() => rmSync(folder, { recursive: true }));
const file = join(folder, 'a.txt');
writeFileSync(file, 'héllo');
async function* chunks() {
  yield 'hé';
  yield Buffer.from('llo');
}
const response = (body, headers) => new HttpResponse(200, { body, headers });

test.each([
  ['a string', () => 'héllo', 6],
  ['bytes', () => new TextEncoder().encode('héllo'), 6],
  ['an ArrayBuffer', () => new TextEncoder().encode('héllo').buffer, 6],
  ['a view', () => new DataView(new TextEncoder().encode('-héllo-').buffer, 1, 6), 6],
  ['a Blob', () => new Blob(['héllo']), 6],
  ['a file', () => fileBody(file), 6],
  ['a factory', () => chunks, undefined],
])('%s can be replayed', async (_, make, length) => {
  const message = response(make());
  expect([message.body.length, message.body.replayable]).toEqual([length, true]);
  expect([await message.text(), await text(message.stream())]).toEqual(['héllo', 'héllo']);
});

test.each([
  ['a Node stream', () => createReadStream(file)],
  ['a web stream', () => new Blob(['héllo']).stream()],
  ['an async iterable', chunks],
])('%s is read once, even through another message', async (_, make) => {
  const source = make();
  const message = response(source);
  expect(message.body.replayable).toBe(false);
  expect(await message.text()).toBe('héllo');
  for (const again of [message, message.with({}), response(source)]) {
    await expect(again.text()).rejects.toMatchObject({ code: 'BODY_USED' });
  }
  const same = make();
  const reopened = response(() => same);
  expect(await reopened.text()).toBe('héllo');
  await expect(reopened.text()).rejects.toMatchObject({ code: 'BODY_USED' });
});

test('a stream is held to its declared length', async () => {
  await expect(createBody(chunks(), { length: 7 }).bytes()).rejects.toThrow('after 6 of its declared 7');
  await expect(createBody(chunks(), { length: 5 }).bytes()).rejects.toThrow('longer than its declared 5');
});

test('a limit stops an endless stream and frees it', async () => {
  const endless = new Readable({
    read() {
      this.push(Buffer.alloc(1000));
    },
  });
  await expect(response(endless).bytes({ maxBytes: 5000 })).rejects.toMatchObject({
    code: 'BODY_TOO_LARGE',
    status: 502,
  });
  expect(endless.destroyed).toBe(true);
});

test('release reaches the source, read or not, through a transform', async () => {
  const cancel = vi.fn();
  createBody(new ReadableStream({ cancel })).release();
  const unread = new Readable({ read() {} });
  createBody(unread)
    .transform(async function* (source) {
      yield* source;
    })
    .release();
  const streamed = new Readable({ read() {} });
  createBody(streamed).stream().destroy();
  const silent = new Readable({ read() {} });
  const body = createBody(silent);
  const reading = body.bytes();
  await new Promise(setImmediate);
  body.release();
  await expect(reading).rejects.toThrow();
  expect([cancel.mock.calls.length, unread.destroyed, streamed.destroyed, silent.destroyed]).toEqual([
    1,
    true,
    true,
    true,
  ]);
});

test('a stream that fails before it is read gives its error to the reader', async () => {
  const source = createReadStream(join(folder, 'missing'));
  const body = createBody(source);
  await new Promise((resolve) => source.on('close', resolve));
  await expect(body.bytes()).rejects.toMatchObject({ code: 'ENOENT' });
});

test('files: a part, a guessed type, and a change', async () => {
  const part = response(fileBody(file, { start: 3, end: 4 }));
  expect([await part.text(), part.headers.get('content-type')]).toEqual(['ll', 'text/plain']);
  expect(() => fileBody(join(folder, 'missing'))).toThrow(/Cannot read .*missing/);
  expect(() => fileBody(folder)).toThrow(/not a regular file/);
  const changing = join(folder, 'b');
  writeFileSync(changing, 'one');
  const body = fileBody(changing);
  writeFileSync(changing, 'three');
  await expect(body.bytes()).rejects.toThrow(/changed/);
});

test.each([
  ['text/plain; charset=windows-1252', [0x80, 0xe9], '€é'],
  ['text/plain; charset=utf8mb4', [0xc3, 0xa9], 'é'],
  [`text/plain; charset="'latin1'"`, [0xe9], 'é'],
  ['text/plain;charset="Shift_JIS"', [0x82, 0xa0], 'あ'],
  ['text/plain; charset=latin1', [0xef, 0xbb, 0xbf, 0xc3, 0xa9], 'é'],
  [undefined, [0xff, 0xfe, 0xe9, 0], 'é'],
  [undefined, [0xfe, 0xff, 0, 0xe9], 'é'],
])('text in %s', async (type, bytes, expected) => {
  expect(await response(Uint8Array.from(bytes), { 'Content-Type': type }).text()).toBe(expected);
});

test('what cannot be read says why, without quoting the body', async () => {
  expect(await response('\ufeff{"a":1}').json()).toEqual({ a: 1 });
  await expect(response('s3cret', { 'Content-Type': 'text/html' }).json()).rejects.toThrow(
    /^The body is not valid JSON[^3]*text\/html/,
  );
  const request = new HttpRequest('PUT', '/', { body: 'x', headers: { 'Content-Type': 'a/b; charset=nope' } });
  await expect(request.text()).rejects.toMatchObject({ status: 415, message: 'The charset "nope" is not supported' });
  expect(() => response({ a: 1 })).toThrow(/JSON.stringify/);
});

test('a web stream that was read or cancelled elsewhere is an error, never an empty body', async () => {
  const [read, cancelled] = [new Blob(['a']).stream(), new Blob(['a']).stream()];
  for await (const _ of read);
  await cancelled.cancel();
  for (const source of [read, cancelled]) {
    await expect(createBody(source).bytes()).rejects.toMatchObject({ code: 'BODY_USED' });
  }
  expect(await createBody(new ReadableStream({ start: (controller) => controller.close() })).bytes()).toHaveLength(0);
});
