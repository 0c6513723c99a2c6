import assert from 'node:assert/strict';
import { isDavError } from '../errors.js';
import type { Checks } from './driver.js';

/** Names that a pattern, a prefix test or a count of bytes would mistake for one another. */
const LOOKALIKES = ['a', 'a b', 'a.', 'a0', 'a%', 'a_', "a'", 'a[b]', '\u{1f426}', '\u{1f426}é'];

export const stateChecks: Checks = {
  async 'sets, replaces and removes properties, and returns their text unchanged'(store) {
    await store.make('f', 'g');
    const odd = '<p xmlns="t"> \'"\\%\t\r\n\u{1f426} </p>';
    const update = (path: string, changes: [string, string | undefined][]): Promise<void> =>
      store.change([path], ({ properties }) => properties.update(path, new Map(changes)));
    await update('f', [
      ['{t}a', '1'],
      ['{t}A', '2'],
      ['{t}gone', '3'],
    ]);
    await update('f', [
      ['{t}a', odd],
      ['{t}gone', undefined],
      ['{t}never', undefined],
    ]);
    await update('', [['{}root', '4']]);
    const found = await store.backend.properties.get(['', 'f', 'g', 'missing']);
    assert.deepEqual(Object.fromEntries(found.get('f') ?? []), { '{t}a': odd, '{t}A': '2' });
    assert.deepEqual([found.get('')?.get('{}root'), found.get('g')?.size ?? 0], ['4', 0]);
  },

  async 'keeps properties through a write, and not through a removal'(store) {
    await store.make('f', 'd/', 'd/f');
    await store.label('f', 'd', 'd/f');
    await store.write('f', 'new');
    await store.remove('d');
    await store.make('d/', 'd/f');
    assert.deepEqual(await store.labels('f', 'd', 'd/f'), ['f', undefined, undefined]);
  },

  async 'copies properties, and drops those of what it replaces'(store) {
    await store.make('a/', 'a/f', 'a/bare', 'b/', 'b/bare');
    await store.label('a', 'a/f', 'b', 'b/bare');
    await store.copy('a', 'b');
    await store.copy('a', 'c', false);
    await store.make('c/f');
    assert.deepEqual(await store.labels('a/f', 'b', 'b/f', 'b/bare', 'c', 'c/f'), [
      'a/f',
      'a',
      'a/f',
      undefined,
      'a',
      undefined,
    ]);
  },

  async 'lets properties and locks follow exactly the right paths'(store) {
    // Windows and FAT cannot store a name that ends with a dot.
    const dotted = await store.make('a./').then(
      () => store.remove('a.').then(() => true),
      (error: unknown) => (isDavError(error) && error.status < 500 ? false : Promise.reject(error)),
    );
    const names = LOOKALIKES.filter((name) => dotted || !name.endsWith('.'));
    const files = names.map((name) => `${name}/f`);
    await store.make(...names.map((name) => `${name}/`), ...files);
    await store.label(...files);
    for (const file of files) await store.lock(file);
    for (const [index, name] of names.entries()) {
      assert.deepEqual(
        (await store.backend.locks.below(name)).map(({ path }) => path),
        [`${name}/f`],
      );
      await store.move(name, `é${index}`);
      const rest = files.slice(index + 1);
      assert.deepEqual(await store.labels(`é${index}/f`, `${name}/f`, ...rest), [`${name}/f`, undefined, ...rest]);
      assert.deepEqual(await store.lockedPaths(), rest.sort());
    }
  },

  async 'returns a lock as it was added, refreshes it and removes it'(store) {
    const { locks } = store.backend;
    await store.make('d/', 'd/f');
    const lock = await store.lock('d', { scope: 'exclusive', deep: true, owner: '<o>é</o>', user: 'zoë' });
    const bare = await store.lock('d/f');
    const plain = async (path: string): Promise<unknown> => JSON.parse(JSON.stringify(await locks.at(['', path])));
    assert.deepEqual([await plain('d'), await plain('d/f')], [[lock], [bare]]);
    await store.change(['d'], (stores) => stores.locks.refresh(lock, lock.expires + 1000));
    assert.deepEqual(await plain('d'), [{ ...lock, expires: lock.expires + 1000 }]);
    for (const _ of [1, 2]) await store.change(['d'], (stores) => stores.locks.remove(lock));
    assert.deepEqual(await store.lockedPaths(), ['d/f']);
  },

  async 'ends the locks of what goes, and keeps one on a destination'(store) {
    await store.make('a/', 'a/f', 'b/', 'b/f', 'c', 'd', 'e/', 'e/f');
    for (const path of ['a', 'a/f', 'b', 'b/f', 'c', 'd', 'd', 'e', 'e/f']) await store.lock(path);
    await store.copy('a', 'b');
    await store.move('c', 'd');
    await store.remove('e');
    await store.write('d', 'new');
    assert.deepEqual(await store.lockedPaths(), ['a', 'a/f', 'b', 'd', 'd']);
  },
};
