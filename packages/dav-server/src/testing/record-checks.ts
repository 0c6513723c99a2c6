import assert from 'node:assert/strict';
import { createBody } from '@sabrewing/http-messages';
import { KEPT_FOLDER } from '../backend/place.js';
import { type RecordRange, readRecords } from '../backend/records.js';
import type { Stores } from '../backend/types.js';
import { joinPath } from '../paths.js';
import type { Checks, Driver } from './driver.js';

/** In the order of their code points. UTF-16 would put the last two the other way round. */
const KEYS = ['', ' ', '%', 'A', 'a', 'a\x01', "a'", 'a/b', 'a0', 'b', 'é', '\uffee', '\u{1f426}'];

const kept = (name: string): string => joinPath(KEPT_FOLDER, name);

function keeping<T>(store: Driver, paths: string[], name: string, work: (stores: Stores) => Promise<T>): Promise<T> {
  return store.change(paths, async (stores) => {
    await stores.keep?.(paths.at(-1) ?? '', name);
    return work(stores);
  });
}

export const recordChecks: Checks = {
  async 'keeps records by space and key, and reads them in order'({ backend }) {
    const { records } = backend;
    if (!records) return;
    const odd = ' \'"\\%\t\r\n\u{1f426} ';
    await records.update('one', new Map(KEYS.toReversed().map((key) => [key, key + odd])));
    await records.update(
      'two',
      new Map([
        ['a', '{"json":1}'],
        ['c', ''],
      ]),
    );
    await records.update(
      'two',
      new Map([
        ['a', '1'],
        ['b', undefined],
      ]),
    );
    assert.deepEqual(
      new Map(await records.get('one', ['a', 'c', 'é'])),
      new Map([
        ['a', `a${odd}`],
        ['é', `é${odd}`],
      ]),
    );
    assert.deepEqual(await records.range('two', { limit: 9 }), [
      ['a', '1'],
      ['c', ''],
    ]);
    const keys = async (range: Partial<RecordRange>): Promise<string[]> =>
      (await records.range('one', { limit: 99, ...range })).map(([key]) => key);
    assert.deepEqual(await keys({}), KEYS);
    assert.deepEqual(await keys({ reverse: true }), KEYS.toReversed());
    assert.deepEqual(await keys({ prefix: 'a' }), KEYS.slice(4, 9));
    assert.deepEqual(await keys({ prefix: 'a', from: 'a/', to: 'z' }), ['a/b', 'a0']);
    assert.deepEqual(await keys({ from: 'A', to: 'b', reverse: true, limit: 2 }), ['a0', 'a/b']);
    assert.deepEqual([await keys({ prefix: '%' }), await keys({ from: 'b', to: 'a' })], [['%'], []]);
  },

  async 'changes many records at once, and none if one is refused'({ backend }) {
    const { records } = backend;
    if (!records) return;
    const keys = Array.from({ length: 2000 }, (_, index) => String((index * 7919) % 2000).padStart(4, '0'));
    await records.update('s', new Map(keys.map((key) => [key, key])));
    await records.update('s', new Map(keys.filter((key) => +key % 1000 < 700).map((key) => [key, undefined])));
    for (const bad of [
      ['\0', ''],
      ['k', '\ud800'],
      ['k'.repeat(1025), ''],
    ] as const)
      await assert.rejects(records.update('s', new Map([['0999', undefined], bad])));
    const left = keys.filter((key) => +key % 1000 >= 700).sort();
    for (const reverse of [false, true]) {
      const found: string[] = [];
      for await (const batch of readRecords(records, 's', { reverse }, 200)) found.push(...batch.map(([key]) => key));
      assert.deepEqual(found, reverse ? left.toReversed() : left);
    }
  },

  async 'writes records in a transaction, and leaves them alone on a copy, move or removal'(store) {
    if (!store.backend.records) return;
    await store.make('a');
    await store.change(['a'], async ({ records }) => {
      await records?.update('s', new Map([['a', 'kept']]));
      assert.equal((await records?.get('s', ['a']))?.get('a'), 'kept');
    });
    await store.copy('a', 'b');
    await store.move('a', 'c');
    await store.remove('c');
    assert.deepEqual(await store.backend.records.range('s', { limit: 9 }), [['a', 'kept']]);
  },

  async 'keeps what a change destroys, with its properties and outside the usage'(store) {
    const { backend } = store;
    // One that joins others keeps in those, where it may not see.
    if (!backend.keep || backend.placeOf) return;
    await store.make('f', 'g', 'd/', 'd/f', 'e/', 'e/f', 'new/');
    await store.label('f', 'g', 'd', 'd/f', 'e/f');
    for (const path of ['f', 'e', 'e/f', 'd']) await store.lock(path);
    const before = await backend.files.stat('f');
    const upload = (text: string) => backend.files.stage('f', createBody(text), { length: text.length });
    const [whole, part] = [await upload('second'), await upload('S')];
    await keeping(store, ['f'], 'written', ({ files }) => files.write('f', whole));
    await keeping(store, ['f'], 'patched', async ({ files }) => (files.patch ?? files.write).call(files, 'f', part, 0));
    await Promise.all([whole.discard(), part.discard()]);
    await store.change(['f'], async ({ keep }) => keep?.('f', 'copy', 'now'));
    const third = await store.read('f');
    await keeping(store, ['f', 'g'], 'copied over', ({ files }) => files.copy('f', 'g', { recursive: true }));
    await keeping(store, ['new', 'e'], 'moved over', ({ files }) => files.move('new', 'e'));
    await keeping(store, ['d'], 'removed', ({ files }) => files.remove('d'));
    await keeping(store, ['g'], 'never', async ({ keep, files }) =>
      keep?.('g', undefined).then(() => files.remove('g')),
    );
    await keeping(store, ['f'], 'not in this one', async () => {});
    await store.write('f', 'last', { offset: backend.files.patch ? 0 : undefined } as { offset?: number });

    const expected = {
      written: 'f',
      patched: 'second',
      copy: third,
      'copied over': 'g',
      'moved over/': '',
      'moved over/f': 'e/f',
      'removed/': '',
      'removed/f': 'd/f',
    };
    const paths = Object.entries(expected).map(([name, text]) => [kept(name), text]);
    assert.deepEqual(await store.tree(KEPT_FOLDER), Object.fromEntries(paths));
    const labelled = ['written', 'patched', 'copy', 'copied over', 'moved over/f', 'removed', 'removed/f'];
    assert.deepEqual(await store.labels(...labelled.map(kept), 'f'), ['f', 'f', 'f', 'g', 'e/f', 'd', 'd/f', 'f']);
    assert.deepEqual(await store.lockedPaths(), ['e', 'f']);
    assert.equal((await backend.files.stat(kept('written')))?.modified, before?.modified);
    if (backend.files.usage) assert.equal(await backend.files.usage(''), (await store.read('f')).length);
    await store.remove(kept('removed'));
    if (backend.files.usage) assert.equal(await backend.files.usage(''), (await store.read('f')).length);
  },
};
