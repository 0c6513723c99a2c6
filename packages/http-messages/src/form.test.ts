import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { createBody, HttpRequest, multipartBody } from './index.js';

const post = (body, headers) => new HttpRequest('POST', 'http://h/', { body, headers });
const big = Buffer.alloc(3_000_000, 'x');
const inPieces = (bytes) =>
  Readable.from(Array.from({ length: bytes.length / 999 + 1 }, (_, i) => bytes.subarray(i * 999, i * 999 + 999)));

function sample() {
  const form = new FormData();
  form.append('tïtle "x"', '@not a file');
  form.append('photo', new File([big], 'é "1".png'));
  form.append('tïtle "x"', '');
  return form;
}

async function expectSample(form) {
  expect(form.getAll('tïtle "x"')).toEqual(['@not a file', '']);
  expect(form.get('photo').name).toBe('é "1".png');
  expect(big.equals(Buffer.from(await form.get('photo').arrayBuffer()))).toBe(true);
}

test('Fetch reads what we write, and we read what it writes', async () => {
  const ours = post(sample());
  expect([ours.body.replayable, ours.body.length]).toEqual([true, (await ours.bytes()).length]);
  await expectSample(await new Response(await ours.bytes(), { headers: [...ours.headers] }).formData());
  const theirs = new Response(sample());
  await expectSample(await post(theirs.body, theirs.headers).form());
  expect((await ours.form()).get('photo').type).toBe('image/png');
});

test('parts stream, and unread or half-read files are skipped', async () => {
  const file = (name) => ({ name, filename: name, body: big });
  const body = multipartBody([file('unread'), file('half'), file('whole'), { name: 'last', body: 'v' }]);
  const seen = [];
  for await (const part of post(inPieces(await body.bytes()), { 'Content-Type': body.type }).formParts()) {
    if (part.name === 'half') await part.body[Symbol.asyncIterator]().next();
    seen.push(part.name === 'whole' ? (await part.body.bytes()).length : part.name);
  }
  expect(seen).toEqual(['unread', 'half', big.length, 'last']);
});

test('a bare stream makes the whole form unreplayable, and is released with it', () => {
  const source = new Readable({ read() {} });
  const body = multipartBody([{ name: 'a', body: source }]);
  expect([body.replayable, body.length]).toEqual([false, undefined]);
  body.release();
  expect(source.destroyed).toBe(true);
});

test('a name cannot add a header', async () => {
  const body = multipartBody([{ name: 'a\r\nX: y', body: 'v' }]);
  expect([...(await post(body).form())]).toEqual([['a\r\nX: y', 'v']]);
});

test('a URL-encoded form', async () => {
  expect([...(await post(new URLSearchParams('a=1+2&a=%C3%A9')).form())]).toEqual([
    ['a', '1 2'],
    ['a', 'é'],
  ]);
});

test.each([0, 10, 150, 1000, -10])('a form cut off at %i is an error', async (end) => {
  const body = createBody(sample());
  const cut = post((await body.bytes()).subarray(0, end), { 'Content-Type': body.type });
  await expect(cut.form()).rejects.toMatchObject({ code: 'INVALID_FORM', status: 400 });
});

test('limits and wrong types are named', async () => {
  await expect(post(sample()).form({ maxParts: 2 })).rejects.toThrow('limit of 2 parts');
  await expect(post(sample()).form({ maxFieldBytes: 3 })).rejects.toThrow('limit of 3 bytes');
  await expect(post(sample()).form({ maxBytes: 99 })).rejects.toThrow('limit of 99 bytes');
  await expect(post(new URLSearchParams('a&b&c')).form({ maxParts: 2 })).rejects.toThrow('limit of 2 parts');
  await expect(post('{}', { 'Content-Type': 'application/json' }).form()).rejects.toMatchObject({ status: 415 });
  await expect(post('x', { 'Content-Type': 'multipart/form-data' }).form()).rejects.toThrow(/Boundary not found/);
});

const field = (value) => `--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n${value}\r\n`;
const WITH_B = { 'Content-Type': 'multipart/form-data; boundary=b' };
const byteByByte = (text) => Readable.from(Array.from(Buffer.from(text), (byte) => Buffer.of(byte)));
async function valuesOf(request, limits) {
  const values = [];
  for await (const part of request.formParts(limits)) values.push(part.value);
  return values;
}

test.each([
  `--b\r\nX: y\r\n\r\nv\r\n${field(1)}--b--`,
  '--b\r\nContent-Disposition: attachment; name="a"\r\n\r\nv\r\n--b--',
  `${field('x\r\n--bb\r\ny')}--b--`,
  `${field('x\r\n--b--y')}${field(2)}--b--`,
])('a part is never dropped without a word: %j', async (text) => {
  for (const body of [text, byteByByte(text)]) {
    await expect(valuesOf(post(body, WITH_B))).rejects.toMatchObject({ code: 'INVALID_FORM' });
  }
});

test('a preamble, an epilogue and near misses of the boundary are fine, and maxBytes holds for a stream', async () => {
  const text = `before\r\n${field('--\r\n-b --b')}${field('')}--b--\r\nafter`;
  expect(await valuesOf(post(byteByByte(text), WITH_B))).toEqual(['--\r\n-b --b', '']);
  await expect(valuesOf(post(byteByByte(text), WITH_B), { maxBytes: 20 })).rejects.toThrow('limit of 20 bytes');
});

test("a multipart Content-Type gets the body's boundary", async () => {
  const received = post(`${field(1)}--b--`, WITH_B);
  const form = await received.form();
  for (const request of [received.with({ body: form }), post(form, { 'Content-Type': 'multipart/form-data' })]) {
    expect(await valuesOf(request)).toEqual(['1']);
  }
  expect(post(form, { 'Content-Type': 'multipart/related; type=x' }).headers.get('content-type')).toMatch(
    /^multipart\/related; type=x; boundary=sabrewing-/,
  );
});

test('a part cannot hold a chosen boundary', async () => {
  const encode = async (body) => multipartBody([{ name: 'a', body }], { boundary: 'b' }).bytes();
  for (const body of ['x\r\n--b--', '--b', byteByByte('x\r\n--b--')]) {
    await expect(encode(body)).rejects.toThrow('holds the boundary');
  }
  expect(Buffer.from(await encode(byteByByte('x --b'))).toString()).toBe(`${field('x --b')}--b--\r\n`);
});
