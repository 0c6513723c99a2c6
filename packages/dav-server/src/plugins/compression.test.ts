import { createGunzip, gunzipSync } from 'node:zlib';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { share } from '../harness.test-support.js';
import { compression } from '../index.js';

const GZIP = { 'Accept-Encoding': 'gzip, br' };

async function sample(plugins = []) {
  const dav = share({ plugins: [compression(), ...plugins] });
  await dav.make('/d/', ...Array.from({ length: 300 }, (_, index) => `/d/file é ${index}`));
  return dav;
}

test.each([
  ['PROPFIND', 'Brief, Prefer, Accept-Encoding'],
  ['GET', 'Accept-Encoding'],
])('a folder by %s is the same text, in far fewer bytes', async (method, vary) => {
  const { send } = await sample();
  const [plain, packed] = [await send(method, '/d', { Depth: 1 }), await send(method, '/d', { Depth: 1, ...GZIP })];
  const [text, bytes] = [await plain.text(), await packed.bytes()];
  expect([gunzipSync(bytes).toString(), bytes.length < text.length / 4]).toEqual([text, true]);
  expect([plain, packed].map(({ headers }) => [headers.get('content-encoding'), headers.get('vary')])).toEqual([
    [undefined, vary],
    ['gzip', vary],
  ]);
});

test.each(['identity', 'br', 'gzip;q=0, *', 'gzip;q=0.1, identity', ''])('%j gets no gzip', async (accepted) => {
  const response = await (await sample()).send('PROPFIND', '/d', { Depth: 1, 'Accept-Encoding': accepted });
  expect([response.headers.get('content-encoding'), await response.text()]).toEqual([
    undefined,
    expect.stringContaining('multistatus'),
  ]);
});

test("a file's bytes, ranges and tag stay as they are, and a short answer too", async () => {
  const { send, status } = await sample();
  const page = '<p>text</p>'.repeat(1000);
  await status('PUT', '/page.html', {}, page);
  const { headers } = await send('HEAD', '/page.html');
  for (const [Range, text] of [
    [null, page],
    ['bytes=3-5002', page.slice(3, 5003)],
  ]) {
    const response = await send('GET', '/page.html', { ...GZIP, Range });
    expect([await response.text(), response.headers.get('etag')]).toEqual([text, headers.get('etag')]);
  }
  expect((await send('GET', '/', GZIP)).headers.has('content-encoding')).toBe(false);
});

/** A plugin that answers with the pieces, and says whether its source was given up. */
function streaming(pieces) {
  const state = { ended: false };
  async function* body() {
    try {
      yield* pieces();
    } finally {
      state.ended = true;
    }
  }
  const middleware = async () => new HttpResponse(207, { headers: { 'Content-Type': 'text/xml' }, body: body() });
  return { state, ...share({ plugins: [compression(), { name: 'stream', middleware }] }) };
}

test('each piece can be read before the next is made, and a reader that leaves ends the source', async () => {
  let release = () => {};
  const { send, state } = streaming(async function* () {
    yield 'first';
    await new Promise((resolve) => {
      release = resolve;
    });
    for (;;) yield 'more';
  });
  const gunzip = createGunzip();
  for await (const chunk of (await send('REPORT', '/', GZIP)).body) {
    gunzip.write(chunk);
    break;
  }
  await expect.poll(() => gunzip.read()?.toString()).toBe('first');
  release();
  await expect.poll(() => state.ended).toBe(true);
});

test('a source that fails does not end as a whole document', async () => {
  const { send } = streaming(async function* () {
    yield 'first';
    throw new Error('The disk is gone');
  });
  await expect((await send('REPORT', '/', GZIP)).bytes()).rejects.toThrow('The disk is gone');
});
