import assert from 'node:assert/strict';
import { type Checks, textOf } from './driver.js';

const LARGE = 'abcdefghij'.repeat(150_000);

export const fileChecks: Checks = {
  async 'starts as an empty root folder'(store) {
    assert.equal((await store.backend.files.stat(''))?.kind, 'folder');
    assert.deepEqual(await store.tree(), {});
    assert.equal(await store.backend.files.stat('a/b'), undefined);
    assert.equal(await store.backend.files.open('a'), undefined);
  },

  async 'describes a file alike in write, stat, list and open'(store) {
    const { files } = store.backend;
    await store.make('d/');
    const descriptions = [await store.write('d/f', 'héllo'), await files.stat('d/f')];
    for await (const batch of files.list('d')) descriptions.push(...batch);
    const file = await files.open('d/f');
    await file?.close();
    const etag = file?.entry.etag;
    assert.match(etag ?? '', /^"[\x21\x23-\x7e]+"$/);
    const facts = descriptions.map((entry) => [entry?.path, entry?.kind, entry?.size, entry?.etag, entry?.modified]);
    assert.deepEqual(facts, Array(3).fill(['d/f', 'file', 6, etag, file?.entry.modified]));
    assert.ok(Math.abs((file?.entry.modified ?? 0) - Date.now()) < 60_000);
    assert.equal(await files.stat('d/f/below'), undefined);
    assert.equal(await files.open('d'), undefined);
  },

  async 'stores empty, large and unannounced content, and reads ranges'(store) {
    await store.write('empty', '');
    await store.write('large', LARGE, { length: undefined });
    assert.equal(await store.read('empty'), '');
    const file = await store.backend.files.open('large');
    assert.ok(file);
    for (const [start, end] of [
      [0, 0],
      [3, 700_001],
      [LARGE.length - 1, LARGE.length - 1],
      [0, LARGE.length - 1],
    ] as const) {
      assert.ok((await textOf(file, start, end)) === LARGE.slice(start, end + 1), `bytes ${start} to ${end}`);
    }
    await file.close();
  },

  async 'gives every write a new tag, even at the same size and time'(store) {
    const tags = new Set<string | undefined>();
    for (let round = 0; round < 40; round++) {
      tags.add((await store.write('f', String(round % 10), { modified: round < 20 ? 1e12 : undefined }))?.etag);
    }
    assert.equal(tags.size, 40);
  },

  async 'shows nothing of an upload that fails or is discarded'(store) {
    const { files } = store.backend;
    await store.make('f');
    const failure = new Error('cut off');
    async function* content(fail: boolean): AsyncGenerator<Uint8Array> {
      yield Buffer.from(LARGE);
      if (fail) throw failure;
    }
    await assert.rejects(files.stage('f', content(true), {}), (error) => error === failure);
    const staged = await files.stage('g', content(false), {});
    assert.deepEqual([staged.size, await store.tree()], [LARGE.length, { f: 'f' }]);
    await staged.discard();
    assert.deepEqual(await store.tree(), { f: 'f' });
  },

  async 'keeps an open file as it was through a write, a patch and a removal'(store) {
    await store.write('f', LARGE);
    const file = await store.backend.files.open('f');
    assert.ok(file);
    await store.write('f', 'patched', { offset: 1_000_000 });
    await store.write('f', 'new').then(() => store.remove('f'));
    assert.ok((await textOf(file)) === LARGE);
    await file.close();
  },

  async 'finds a name in either normal form, and stores it as sent'(store) {
    const [composed, decomposed] = ['caf\u00e9', 'cafe\u0301'];
    await store.make(`${decomposed}/`, `${decomposed}/${composed}`);
    assert.equal((await store.backend.files.stat(`${composed}/${decomposed}`))?.path, `${decomposed}/${composed}`);
  },

  async 'moves a name to its other normal form, and loses nothing'(store) {
    const [composed, decomposed] = ['caf\u00e9', 'cafe\u0301'];
    await store.make(`${composed}/`, `${composed}/f`);
    await store.move(composed, decomposed);
    assert.deepEqual(await store.tree(), { [`${decomposed}/`]: '', [`${decomposed}/f`]: `${composed}/f` });
  },

  async 'lists a large folder completely, and nothing below it'(store) {
    const names = Array.from({ length: 600 }, (_, index) => `d/${index}`);
    await store.make('d/', 'd/0/', 'd/0/deep', 'd0');
    await store.change(['d'], async ({ files }) => {
      for (const name of names.slice(1)) await files.makeFolder(name);
    });
    const listed: string[] = [];
    for await (const batch of store.backend.files.list('d')) listed.push(...batch.map(({ path }) => path));
    assert.deepEqual(listed.sort(), names.sort());
  },

  async 'copies a tree, or a folder alone, and the copy is independent'(store) {
    await store.make('a/', 'a/f', 'a/d/', 'a/d/g');
    await store.copy('a', 'b');
    await store.copy('a', 'c', false);
    await store.write('b/f', 'changed');
    await store.remove('a');
    assert.deepEqual(await store.tree(), { 'b/': '', 'b/f': 'changed', 'b/d/': '', 'b/d/g': 'a/d/g', 'c/': '' });
  },

  async 'replaces the destination of a copy or move, whatever its kind, and never merges'(store) {
    await store.make('a/', 'a/f', 'b/', 'b/old', 'c', 'd', 'e/', 'e/old', 'g');
    const before = (await store.backend.files.stat('g'))?.etag;
    await store.copy('a', 'b');
    await store.move('a', 'c');
    await store.copy('d', 'e');
    await store.move('d', 'g');
    assert.deepEqual(await store.tree(), { 'b/': '', 'b/f': 'a/f', 'c/': '', 'c/f': 'a/f', e: 'd', g: 'd' });
    assert.notEqual((await store.backend.files.stat('g'))?.etag, before);
  },

  async 'patches, if it can'(store) {
    if (!store.backend.files.patch) return;
    const tags = [(await store.write('f', 'abcdefgh'))?.etag];
    await store.copy('f', 'copy');
    const steps = [
      [0, 'XYcdefgh'],
      [3, 'XYcXYfgh'],
      [7, 'XYcXYfgXY'],
      [9, 'XYcXYfgXYXY'],
      [13, 'XYcXYfgXYXY\0\0XY'],
    ] as const;
    for (const [offset, expected] of steps) {
      const entry = await store.write('f', 'XY', { offset });
      assert.deepEqual([entry?.size, await store.read('f')], [expected.length, expected]);
      assert.ok(!tags.includes(entry?.etag));
      tags.push(entry?.etag);
    }
    assert.equal(await store.read('copy'), 'abcdefgh');
  },

  async 'sets times, if it can, and keeps them in a move'(store) {
    if (!store.backend.files.setModified) return;
    await store.make('d/');
    await store.write('f', 'x', { modified: 1e12 });
    await store.move('f', 'g');
    await store.change(['d'], async ({ files }) => files.setModified?.('d', 2e11));
    const { files } = store.backend;
    assert.deepEqual([(await files.stat('g'))?.modified, (await files.stat('d'))?.modified], [1e12, 2e11]);
  },

  async 'counts bytes through every change, if it can'(store) {
    const { files } = store.backend;
    if (!files.usage) return;
    const expect = async (root: number, folder: number): Promise<void> =>
      assert.deepEqual([await files.usage?.(''), await files.usage?.('a')], [root, folder]);
    await expect(0, 0);
    await store.make('a/', 'a/f', 'ab');
    await expect(5, 3);
    await store.write('a/f', '1234567');
    await expect(9, 7);
    await store.copy('a', 'b');
    await expect(16, 7);
    await store.move('ab', 'a/f');
    await expect(9, 2);
    await store.remove('a/f');
    await expect(7, 0);
    await store.move('b', 'a/b');
    await expect(7, 7);
    if (files.patch) await store.write('a/b/f', 'xy', { offset: 8 }).then(() => expect(10, 10));
    await store.remove('a');
    await expect(0, 0);
  },
};
