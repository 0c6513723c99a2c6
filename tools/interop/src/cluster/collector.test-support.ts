import { randomBytes, randomUUID } from 'node:crypto';
import { createBody } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { postgresRelay, s3Relay } from './relays.test-support.js';
import {
  eventually,
  keysOf,
  MIB,
  newShare,
  objectsOf,
  openNode,
  patching,
  s3,
  signal,
  sql,
  times,
  uploadsOf,
} from './services.test-support.js';

/** Collects, lets more than the default grace period pass, and collects again. Gives what was removed. */
export async function collectLater(share, { backend }) {
  const { removed } = await backend.collect();
  await sql(share, `update @.holds set since = since - interval '25 hours'`);
  return removed + (await backend.collect()).removed;
}

/** Collects until an object that was let go just now has outlived its grace period. */
async function outlastGrace(node) {
  await node.status('PUT', '/canary', 'x');
  await node.status('DELETE', '/canary');
  await eventually(async () => (await node.backend.collect()).removed).toBeGreaterThan(0);
}

export function collector() {
  test('removes an object only when no file has named it for the grace period', async () => {
    const share = newShare();
    const node = openNode(share);
    await node.status('MKCOL', '/d');
    await node.status('PUT', '/d/f', 'first');
    await node.transfer('COPY', '/d', '/e');
    await node.status('PUT', '/d/f', 'second');
    await node.status('PATCH', '/e/f', 'FIRS', patching('bytes=0-'));
    expect([await collectLater(share, node), await node.text('/e/f')]).toEqual([0, 'FIRSt']);
    await node.status('DELETE', '/e');
    for (const _ of [1, 2]) expect(await node.backend.collect()).toEqual({ removed: 0, merged: 0 });
    expect([await collectLater(share, node), await node.text('/d/f')]).toEqual([2, 'second']);
    expect([(await objectsOf(share)).length, await sql(share, 'select from @.holds')]).toEqual([1, []]);
  });

  test('runs by itself', async () => {
    const share = newShare({ gracePeriod: 1000, collectInterval: 50 });
    const node = openNode(share);
    for (const round of ['a', 'b']) {
      expect([await node.status('PUT', '/f', round), await node.status('DELETE', '/f')]).toEqual([201, 204]);
      await eventually(() => objectsOf(share)).toEqual([]);
    }
  });

  test('works through more than one batch, on two nodes at once', async () => {
    const share = newShare();
    const nodes = times(2, () => openNode(share));
    await nodes[0].backend.ready();
    await sql(
      share,
      `with lost as (insert into @.objects select gen_random_uuid() from generate_series(1, 1100) returning id)
      insert into @.holds select id, now() - interval '2 days' from lost`,
    );
    const [a, b] = await Promise.all(nodes.map(({ backend }) => backend.collect()));
    expect([a.removed + b.removed, await sql(share, 'select id from @.objects union select id from @.doomed')]).toEqual(
      [1100, []],
    );
  });

  test('touches nothing else in the bucket, even from a fresh database', async () => {
    const share = newShare();
    const node = openNode(share);
    await node.status('PUT', '/f', 'kept');
    await s3('PUT', `/files/${(await keysOf(share))[0].replace(/[^/]*$/, randomUUID())}`, 'foreign');
    const before = await keysOf(share);
    const fresh = newShare({ s3: share.s3 });
    expect([await collectLater(fresh, openNode(fresh)), await collectLater(share, node)]).toEqual([0, 0]);
    expect(await keysOf(share)).toEqual(expect.arrayContaining(before));
  });

  test('spares an upload and a download that outlast the grace period', async () => {
    const share = newShare({ gracePeriod: 2000 });
    const [node, other] = times(2, () => openNode(share));
    await node.status('PUT', '/old', 'abc');
    const reading = await node.backend.files.open('old');
    await node.status('DELETE', '/old');
    const [content, resumed] = [randomBytes(9 * MIB), signal()];
    async function* slow() {
      yield content;
      await resumed.fired;
    }
    const writing = node.status('PUT', '/new', createBody(slow()));
    await eventually(() => uploadsOf(share)).toHaveLength(1);
    for (const _ of [1, 2]) await outlastGrace(other);
    resumed.fire();
    expect([await writing, (await other.bytes('/new')).equals(content)]).toEqual([201, true]);
    expect(Buffer.from(await createBody(reading.read({ start: 0, end: 2 })).bytes()).toString()).toBe('abc');
    await reading.close();
    await eventually(() => other.backend.collect().then(() => objectsOf(share))).toHaveLength(1);
  });

  test('refuses a write whose object was collected, rather than name a lost one', async () => {
    const share = newShare();
    const node = openNode(share);
    const staged = await node.backend.files.stage('f', createBody('x'), {});
    expect(await collectLater(share, node)).toBe(1);
    await expect(node.backend.files.write('f', staged)).rejects.toMatchObject({ status: 503 });
    expect(await node.status('GET', '/f')).toBe(404);
  });

  test('spares the object of a write that is about to commit', async () => {
    const share = newShare();
    const node = openNode(share);
    const staged = await node.backend.files.stage('f', createBody('x'), {});
    await node.backend.transaction(['f'], async ({ files }) => {
      await files.write('f', staged);
      expect(await collectLater(share, node)).toBe(0);
    });
    expect([await collectLater(share, node), await node.text('/f')]).toEqual([0, 'x']);
  });

  test('keeps the object of a commit whose answer was lost', async () => {
    const [share, relay] = [newShare(), await postgresRelay()];
    const node = openNode(share, { postgres: relay.url });
    await node.backend.ready();
    relay.set('lose-commit');
    expect(await node.status('PUT', '/f', 'committed')).toBe(503);
    expect([await collectLater(share, node), await node.text('/f')]).toEqual([0, 'committed']);
  });

  test('clears the parts that a dead node left, and tries again after S3 was down', async () => {
    const [share, relay] = [newShare(), await s3Relay()];
    const [dead, node] = [openNode(share), openNode(share, { s3: { endpoint: relay.url } })];
    async function* endless() {
      yield Buffer.alloc(9 * MIB);
      await signal().fired;
    }
    void dead.status('PUT', '/f', createBody(endless()));
    await eventually(() => sql(share, 'select from @.objects where upload is not null').catch(() => [])).toHaveLength(
      1,
    );
    await dead.backend.close();
    relay.intercept = ({ request, response }) => request.method === 'DELETE' && response.destroy();
    await expect(collectLater(share, node)).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    relay.intercept = undefined;
    expect([(await node.backend.collect()).removed, await uploadsOf(share)]).toEqual([1, []]);
  });

  test('merges many small appends, and keeps bytes and tag', async () => {
    const [share, relay] = [newShare(), await s3Relay()];
    const node = openNode(share, { s3: { endpoint: relay.url } });
    const lines = times(60, (n) => `line ${n}\n`);
    for (const line of lines) await node.status('PATCH', '/log', line, patching('append'));
    const before = await node.backend.files.stat('log');
    expect(await node.text('/log')).toBe(lines.join(''));
    expect(await node.backend.collect()).toEqual({ removed: 0, merged: 1 });
    expect(await collectLater(share, node)).toBe(60);
    relay.seen.length = 0;
    expect([await node.text('/log'), relay.seen.length]).toEqual([lines.join(''), 1]);
    expect(await node.backend.files.stat('log')).toEqual(before);
  });

  test('drops a merge that a write has overtaken', async () => {
    const [share, relay] = [newShare(), await s3Relay()];
    const [writer, merger] = [openNode(share), openNode(share, { s3: { endpoint: relay.url } })];
    for (let count = 0; count < 40; count++) await writer.status('PATCH', '/f', 'a', patching('append'));
    relay.intercept = ({ request, response, forward }) => {
      if (request.method !== 'PUT') return false;
      relay.intercept = undefined;
      forward(async (answer) => {
        await writer.status('PATCH', '/f', 'B', patching('bytes=0-'));
        answer.pipe(response);
      });
      return true;
    };
    expect([(await merger.backend.collect()).merged, (await merger.backend.collect()).merged]).toEqual([0, 1]);
    expect(await writer.text('/f')).toBe(`B${'a'.repeat(39)}`);
  });
}
