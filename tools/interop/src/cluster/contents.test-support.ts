import { createHash, randomBytes } from 'node:crypto';
import { createBody } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { s3Relay } from './relays.test-support.js';
import { eventually, MIB, newShare, objectsOf, openNode, patching, s3, uploadsOf } from './services.test-support.js';

const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

async function watched() {
  const [share, relay] = [newShare(), await s3Relay()];
  const node = openNode(share, { s3: { endpoint: relay.url } });
  await node.backend.ready();
  const traffic = () => relay.seen.splice(0);
  traffic();
  return { ...node, share, relay, traffic };
}

const chunked = (bytes) =>
  createBody(async function* () {
    for (let start = 0; start < bytes.length; start += 100_003) yield bytes.subarray(start, start + 100_003);
  });

export function contents() {
  test.each([
    [0, []],
    [8 * MIB, [8 * MIB]],
    [8 * MIB + 1, [8 * MIB, 1]],
    [16 * MIB, [8 * MIB, 8 * MIB]],
  ])('stores %i bytes of unannounced length in parts of %j', async (size, parts) => {
    const node = await watched();
    const content = randomBytes(size);
    expect(await node.status('PUT', '/f', chunked(content))).toBe(201);
    const puts = node.traffic().filter(({ method }) => method === 'PUT');
    expect(puts.map(({ length }) => length)).toEqual(parts);
    expect(digest(await node.bytes('/f'))).toBe(digest(content));
    expect(await uploadsOf(node.share)).toEqual([]);
  });

  test('reads no more than two parts ahead of S3', async () => {
    const node = await watched();
    let [produced, lead, stored] = [0, 0, 0];
    node.relay.intercept = ({ request, response }) => {
      if (request.url.includes('partNumber')) response.on('finish', () => stored++);
    };
    const chunk = randomBytes(MIB);
    async function* content() {
      for (; produced < 64; produced++) {
        lead = Math.max(lead, produced - 8 * stored);
        yield chunk;
      }
    }
    expect(await node.status('PUT', '/f', createBody(content()))).toBe(201);
    expect([stored, lead <= 16]).toEqual([8, true]);
  });

  test('moves no bytes for COPY and MOVE, only its own for a patch, and reads a range as a range', async () => {
    const node = await watched();
    await node.status('MKCOL', '/d');
    await node.status('PUT', '/d/f', '0123456789'.repeat(100_000));
    node.traffic();
    expect([await node.transfer('COPY', '/d', '/e'), await node.transfer('MOVE', '/e', '/g')]).toEqual([201, 201]);
    expect(node.traffic()).toEqual([]);
    expect(await node.status('PATCH', '/g/f', 'abc', patching('bytes=500002-'))).toBe(204);
    expect(node.traffic()).toMatchObject([{ method: 'PUT', length: 3 }]);
    expect(await node.text('/g/f', { Range: 'bytes=500000-500006' })).toBe('01abc56');
    const ranges = node.traffic().map(({ range }) => range);
    expect(ranges.sort()).toEqual(['bytes=0-2', 'bytes=500000-500001', 'bytes=500005-500006']);
    expect(await node.text('/d/f', { Range: 'bytes=500000-500006' })).toBe('0123456');
  });

  test('stores nothing for a gap', async () => {
    const node = await watched();
    await node.status('PUT', '/f', 'a');
    await node.status('PATCH', '/f', 'z', patching(`bytes=${2 ** 50}-`));
    expect(node.traffic().map(({ length }) => length)).toEqual([1, 1]);
    expect([await node.text('/f', { Range: 'bytes=-3' }), await node.text('/f', { Range: 'bytes=0-1' })]).toEqual([
      '\0\0z',
      'a\0',
    ]);
    expect(await node.backend.files.usage('')).toBe(2 ** 50 + 1);
  });

  test('leaves no parts of an upload that is cut off, and no object of one that is refused', async () => {
    const node = await watched();
    await node.status('PUT', '/f', 'old');
    const before = await objectsOf(node.share);
    expect(await node.status('PUT', '/f', createBody(chunked(randomBytes(9 * MIB)), { length: 20 * MIB }))).toBe(400);
    async function* overtaken() {
      yield Buffer.from('late');
      await node.status('MKCOL', '/g');
    }
    expect(await node.status('PUT', '/g', createBody(overtaken()))).toBe(405);
    await eventually(() => node.relay.seen.filter(({ method }) => method === 'DELETE')).toHaveLength(3);
    await eventually(async () => [await uploadsOf(node.share), await objectsOf(node.share)]).toEqual([[], before]);
    expect(await node.text('/f')).toBe('old');
  });

  test('gets a multipart upload through when every request loses its first answer', async () => {
    const node = await watched();
    const tried = new Set();
    node.relay.intercept = ({ request, response, forward }) => {
      if (!request.url.includes('uploadId') || tried.has(request.url)) return false;
      tried.add(request.url);
      forward((answer) => answer.resume().on('end', () => response.destroy()));
      return true;
    };
    const content = randomBytes(9 * MIB);
    expect([await node.status('PUT', '/f', content), tried.size]).toEqual([201, 3]);
    expect(digest(await node.bytes('/f'))).toBe(digest(content));
  });

  test('does not store bytes that were damaged on their way to S3', async () => {
    const node = await watched();
    node.relay.intercept = ({ request }) => {
      node.relay.intercept = undefined;
      request.once('data', (bytes) => bytes.fill(0, 0, 1));
    };
    expect([await node.status('PUT', '/f', 'intact'), node.traffic().length]).toEqual([201, 2]);
    expect(await node.text('/f')).toBe('intact');
  });

  test('answers 500 and names the object if the bucket has lost it', async () => {
    const node = await watched();
    await node.status('PUT', '/f', 'x');
    const [key] = await objectsOf(node.share);
    await s3('DELETE', `/files/${key}`);
    expect(await node.status('GET', '/f')).toBe(500);
    expect(node.errors[0].cause.message).toContain(key);
  });
}
