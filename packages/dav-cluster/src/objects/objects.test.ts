import { setImmediate as turn } from 'node:timers/promises';
import { createBody } from '@sabrewing/http-messages';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runsIn } from './merge.js';
import { readExtents } from './read.js';
import { Upload } from './upload.js';

const MIB = 2 ** 20;

/** It reads what it is given only after a pause, as a socket does, so a buffer that is reused too early shows. */
function fakeBucket() {
  const [objects, parts] = [new Map(), new Map()];
  const copy = (bytes) => turn().then(() => Buffer.from(bytes));
  const load = { now: 0, most: 0 };
  return {
    objects,
    load,
    put: async (name, bytes) => void objects.set(name, await copy(bytes)),
    startUpload: async (name) => name,
    async putPart(name, _, part, bytes) {
      parts.set(`${name} ${part}`, await copy(bytes));
      return `${name} ${part}`;
    },
    completeUpload: async (name, _, tags) => void objects.set(name, Buffer.concat(tags.map((tag) => parts.get(tag)))),
    async *read(name, { start, end }) {
      load.most = Math.max(load.most, ++load.now);
      await turn();
      load.now--;
      yield objects.get(name).subarray(start, end + 1);
    },
  };
}

const read = async (bucket, extents, start, end) =>
  Buffer.from(await createBody(readExtents(bucket, extents, { start, end })).bytes());

test('an upload goes on in further objects, and every range of it reads back', async () => {
  const chunks = fc.array(fc.uint8Array({ minLength: 1, maxLength: 30 }), { minLength: 1 });
  const property = fc.asyncProperty(chunks, fc.nat(), fc.nat(), async (pieces, a, b) => {
    const bucket = fakeBucket();
    const services = { bucket: async () => bucket, sql: async () => [] };
    const upload = new Upload(services, { keep() {} }, undefined, { partSize: 5, partsPerObject: 3 });
    await upload.receive(pieces);
    const whole = Buffer.concat(pieces);
    const [start, end] = [a % whole.length, b % whole.length].sort((x, y) => x - y);
    expect([upload.size, bucket.objects.size]).toEqual([whole.length, Math.ceil(whole.length / 15)]);
    expect(await read(bucket, upload.offer(), start, end)).toEqual(whole.subarray(start, end + 1));
  });
  await fc.assert(property);
});

test('small extents are fetched side by side, but only so many, and gaps are zeros', async () => {
  const bucket = fakeBucket();
  bucket.objects.set('o', Buffer.from('-x'));
  const extents = Array.from({ length: 100 }, (_, n) => ({ start: 2 * n + 1, length: 1, object: 'o', skip: 1 }));
  expect(String(await read(bucket, extents, 0, 200))).toBe(`${'\0x'.repeat(100)}\0`);
  expect(bucket.load.most).toBe(17);
});

test.each([
  ['neighbours', '0+1 1+1 2+1', [[0, 3]]],
  ['nothing alone', '0+1', []],
  ['nothing across a large extent', '0+1 1+4 5+1 6+1', [[5, 7]]],
  ['nothing across a wide gap', '0+1 2+1', []],
  [
    'at most 8 MiB at once',
    '0+3 3+3 6+3 9+3',
    [
      [0, 6],
      [6, 12],
    ],
  ],
])('merges %s', (_, layout, runs) => {
  const extents = layout.split(' ').map((text) => text.split('+').map((number) => number * MIB));
  const found = runsIn(extents.map(([start, length]) => ({ start, length })));
  expect(found.map(({ start, end }) => [start / MIB, end / MIB])).toEqual(runs);
});
