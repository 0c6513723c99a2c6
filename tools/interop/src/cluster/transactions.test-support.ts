import { setTimeout as sleep } from 'node:timers/promises';
import { memoryBackend, mountBackends } from '@sabrewing/dav-server';
import { expect, test } from 'vitest';
import { postgresRelay } from './relays.test-support.js';
import { eventually, newShare, openNode, serverOn, signal, sql, times } from './services.test-support.js';

/** Starts a transaction, and resolves once `first` has run in it. It then stays open until `end`. */
export async function holding(backend, paths, first = () => {}) {
  const [entered, ended] = [signal(), signal()];
  const result = backend.transaction(paths, async (stores) => {
    await first(stores);
    entered.fire();
    await ended.fired;
  });
  await Promise.race([entered.fired, result]);
  return {
    end() {
      ended.fire();
      return result;
    },
  };
}

const waiters = async () => (await sql({}, `select from pg_locks where locktype = 'advisory' and not granted`)).length;

export function transactions() {
  test.each([
    ['a', 'a'],
    ['a', 'a/b/c'],
    ['a/b/c', 'a'],
    ['', 'a'],
    ['caf\u00e9', 'cafe\u0301/x'],
    ['d/'.repeat(5000).concat('f'), 'd/'.repeat(40).concat('d')],
  ])('overlapping paths wait for one another across nodes, also after a flush (%#)', async (first, second) => {
    const share = newShare();
    const [a, b] = times(2, () => openNode(share).backend);
    let waiting = Promise.resolve();
    let entered = false;
    const held = await holding(a, [first], async ({ flush }) => {
      waiting = b.transaction([second], async () => {
        entered = true;
      });
      await eventually(waiters).toBe(1);
      await flush();
    });
    expect([await waiters(), entered]).toEqual([1, false]);
    await held.end();
    await waiting;
    expect([entered, await sql({}, `select from pg_locks where locktype = 'advisory'`)]).toEqual([true, []]);
  });

  test('writes in one folder run side by side, even with a crowd waiting for one path', async () => {
    const share = newShare({ maxConnections: 4 });
    const [a, b] = times(2, () => openNode(share));
    await a.status('MKCOL', '/d');
    await a.status('PUT', '/d/first', 'x');
    const held = await holding(a.backend, ['d/slow'], ({ files }) =>
      files.copy('d/first', 'd/slow', { recursive: true }),
    );
    const crowd = Promise.all(times(10, () => b.backend.transaction(['d/slow'], async () => {})));
    await eventually(waiters).toBe(1);
    expect([await b.status('PUT', '/d/other', 'yy'), await b.backend.files.usage('d')]).toEqual([201, 3]);
    await held.end();
    await crowd;
    expect(await b.backend.files.usage('d')).toBe(4);
  });

  test('work that hangs loses its paths, and cannot commit afterwards', async () => {
    const node = openNode(newShare({ timeout: 2000 }));
    const held = await holding(node.backend, ['d'], ({ files }) => files.makeFolder('d'));
    await eventually(() => node.status('PUT', '/d', 'a file')).toBe(201);
    await expect(held.end()).rejects.toMatchObject({ status: 503 });
    expect(await node.text('/d')).toBe('a file');
  });

  test('work that is slow but gets on keeps its transaction', async () => {
    const node = openNode(newShare({ timeout: 2000 }));
    async function* drip() {
      for (let count = 0; count < 30; count++) yield await sleep(100, Buffer.from('x'));
    }
    await node.backend.transaction(['f'], async ({ files }) => {
      const staged = await files.stage('f', drip(), {});
      await files.write('f', staged).finally(() => staged.discard());
    });
    expect(await node.text('/f')).toBe('x'.repeat(30));
  });

  test('reports no success when the work has swallowed a failed statement', async () => {
    const { backend } = openNode(newShare());
    const attempt = backend.transaction(['d'], async ({ files, properties }) => {
      await files.makeFolder('d');
      await properties.update('d', new Map([['{t}p', '\0']])).catch(() => {});
    });
    await expect(attempt).rejects.toThrow();
    expect(await backend.files.stat('d')).toBeUndefined();
  });

  test.each(['copying', 'removing the source'])(
    'a move into the cluster that loses PostgreSQL while %s loses no file',
    async (moment) => {
      const [share, relay, inner] = [newShare(), await postgresRelay(), memoryBackend()];
      const method = moment === 'copying' ? 'open' : 'remove';
      const sabotaged = ({ files }) => ({
        ...files,
        [method](path) {
          if (path !== 'd/a') relay.set('down');
          return files[method](path);
        },
      });
      const transaction = (paths, work) =>
        inner.transaction(paths, (stores) => work({ ...stores, files: sabotaged(stores) }));
      const cluster = openNode(share, { postgres: relay.url }).backend;
      const both = serverOn(mountBackends({ '/': cluster, '/near': { ...inner, transaction } }));
      await both.status('MKCOL', '/near/d');
      for (const name of ['a', 'b']) await both.status('PUT', `/near/d/${name}`, name);
      expect(await both.transfer('MOVE', '/near/d', '/d')).toBe(503);
      relay.set('up');
      const where = moment === 'copying' ? '/near/d' : '/d';
      expect([await both.text(`${where}/a`), await both.text(`${where}/b`)]).toEqual(['a', 'b']);
      const names = (await sql(share, 'select name from @.entries where id > 0 order by 1')).map(({ name }) => name);
      expect(names).toEqual(moment === 'copying' ? [] : ['a', 'b', 'd']);
    },
  );
}
