import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { createBody, HttpRequest } from '@sabrewing/http-messages';
import { locks } from '../plugins/locks/locks.js';
import { createDavServer } from '../server.js';
import type { Checks, Driver } from './driver.js';

const LOCK_INFO = '<lockinfo xmlns="DAV:"><lockscope><exclusive/></lockscope><locktype><write/></locktype></lockinfo>';

/** Sends the requests at once, and gives their statuses in the same order. */
function race({ backend }: Driver, requests: HttpRequest[]): Promise<number[]> {
  const { handle } = createDavServer({ backend, plugins: [locks()] });
  return Promise.all(requests.map(async (request) => (await handle(request)).status));
}

const eight = <T>(make: (index: number) => T): T[] => Array.from({ length: 8 }, (_, index) => make(index));

export const transactionChecks: Checks = {
  async 'runs transactions on overlapping paths one at a time'(store) {
    const pairs = [
      ['a', 'a'],
      ['a', 'a/b/c'],
      ['a/b/c', 'a'],
      ['', 'a'],
      ['caf\u00e9', 'cafe\u0301/x'],
    ];
    for (const pair of pairs) {
      let inside = 0;
      const visit = (path: string): Promise<void> =>
        store.change([path], async () => {
          assert.equal(++inside, 1, `${pair.join(' and ')} ran together`);
          await sleep(20);
          inside--;
        });
      await Promise.all(pair.map(visit));
    }
  },

  async "passes on a transaction's result or error, and goes on afterwards"(store) {
    const failure = new Error('refused');
    await assert.rejects(
      store.change(['a'], () => Promise.reject(failure)),
      (error) => error === failure,
    );
    const seen = await store.change(['a'], async ({ files }) => {
      await files.makeFolder('a');
      return (await files.stat('a'))?.kind;
    });
    assert.equal(seen, 'folder');
  },

  async 'keeps what came before a flush, or all if it has none, when the work throws'(store) {
    const failure = new Error('refused');
    const attempt = store.change(['a'], async (stores) => {
      await stores.files.makeFolder('a');
      await stores.flush?.();
      throw failure;
    });
    await assert.rejects(attempt, (error) => error === failure);
    assert.deepEqual(await store.tree(), { 'a/': '' });
  },

  async 'lets many transactions at once stage uploads and read from outside'(store) {
    const { backend } = store;
    const paths = Array.from({ length: 40 }, (_, index) => `f${index}`);
    const fill = (path: string): Promise<void> =>
      store.change([path], async ({ files }) => {
        assert.equal(await backend.files.stat(path), undefined);
        const staged = await files.stage(path, createBody(path), { length: path.length });
        await files.write(path, staged).finally(() => staged.discard());
      });
    await Promise.all(paths.map(fill));
    assert.deepEqual(await store.tree(), Object.fromEntries(paths.map((path) => [path, path])));
  },

  async 'reserves room for racing transactions up to the limit and no further, if it can'(store) {
    if (!store.backend.reserve) return;
    await store.make('q/', 'q/f', 'outside');
    const add = (path: string, limit: number, fails = false): Promise<boolean | undefined> =>
      store.change([path], async (stores) => {
        const granted = await stores.reserve?.('q', 10, limit);
        if (!granted || fails) return granted;
        const staged = await stores.files.stage(path, createBody('0123456789'), { length: 10 });
        await stores.files.write(path, staged).finally(() => staged.discard());
        return granted;
      });
    const racing = async (name: string, limit: number): Promise<number> =>
      (await Promise.all(eight((index) => add(`q/${name}${index}`, limit)))).filter(Boolean).length;
    assert.equal(await add('q/unused', 13, true), true);
    assert.equal(await racing('a', 3 + 39), 3);
    assert.equal(await racing('b', 33 + 80), 8);
    assert.deepEqual(
      [await store.backend.reserve('q', 7, 120), await store.backend.reserve('q', 8, 120)],
      [true, false],
    );
  },

  async 'lets others change a folder while room in it is reserved, if it can'(store) {
    if (!store.backend.reserve) return;
    await store.change(['a'], async (stores) => {
      assert.equal(await stores.reserve?.('', 10, 100), true);
      assert.equal(await store.change(['b'], async (other) => other.reserve?.('', 90, 100)), true);
    });
  },

  async 'lets exactly one of racing conditional writes win'(store) {
    const etag = (await store.write('f', 'old'))?.etag;
    for (const [path, headers, won] of [
      ['f', { 'If-Match': etag }, 204],
      ['g', { 'If-None-Match': '*' }, 201],
    ] as const) {
      const statuses = await race(
        store,
        eight((index) => new HttpRequest('PUT', `/${path}`, { headers, body: `n${index}` })),
      );
      assert.deepEqual(statuses.toSorted(), [won, ...Array(7).fill(412)]);
      assert.equal(await store.read(path), `n${statuses.indexOf(won)}`);
    }
  },

  async 'grants exactly one of racing exclusive locks'(store) {
    const statuses = await race(
      store,
      eight(() => new HttpRequest('LOCK', '/f', { body: LOCK_INFO })),
    );
    assert.deepEqual(statuses.sort(), [201, ...Array(7).fill(423)]);
  },

  async 'makes no cycle and loses nothing when two folders are moved into each other'(store) {
    await store.make('a/', 'a/f', 'b/', 'b/f');
    const move = (from: string, to: string): HttpRequest =>
      new HttpRequest('MOVE', from, { headers: { Destination: to } });
    assert.deepEqual((await race(store, [move('/a', '/b/a'), move('/b', '/a/b')])).sort(), [201, 409]);
    assert.deepEqual(Object.values(await store.tree()).sort(), ['', '', 'a/f', 'b/f']);
  },
};
