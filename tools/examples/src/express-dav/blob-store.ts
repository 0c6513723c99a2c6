import { randomUUID } from 'node:crypto';
import { createWriteStream, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { open, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { type Entry, type FileStore, parentOf, type Staged } from '@sabrewing/dav-server';

interface Item extends Entry {
  blob?: string;
}

interface Upload extends Staged {
  blob: string;
}

/** Items by their path in one Unicode normal form, so that either spelling finds them. */
type Index = Map<string, Item>;

const keyOf = (path: string): string => path.normalize();
const indexOf = (items: Item[]): Index => new Map(items.map((item) => [keyOf(item.path), item]));
const folderAt = (path: string): Item => ({ path, kind: 'folder', size: 0, modified: Date.now() });
const treeAt = (index: Index, root: string): Item[] =>
  [...index.values()].filter(({ path }) => `${keyOf(path)}/`.startsWith(`${keyOf(root)}/`));

function drop(index: Index, root: string): void {
  for (const { path } of treeAt(index, root)) index.delete(keyOf(path));
}

function transfer(index: Index, from: string, to: string, how: 'move' | 'copy' | 'shallow'): void {
  const depth = from.split('/').length;
  const items = treeAt(index, from).filter(({ path }) => how !== 'shallow' || keyOf(path) === keyOf(from));
  if (how === 'move') drop(index, from);
  drop(index, to);
  for (const item of items) {
    const path = [to, ...item.path.split('/').slice(depth)].join('/');
    index.set(keyOf(path), { ...item, path });
  }
}

function readIndex(file: string): Index {
  if (!existsSync(file)) return indexOf([folderAt('')]);
  const { version, items }: { version: number; items: Item[] } = JSON.parse(readFileSync(file, 'utf8'));
  if (version !== 1) throw new Error(`${file} has version ${version}, and this program reads version 1`);
  return indexOf(items);
}

/**
 * Keeps each upload as a blob that never changes, and all names in one index, so a copy takes no room. Every change
 * writes the whole index, which suits a few thousand files. One process may use the folder at a time.
 */
export function createBlobStore(folder: string): FileStore<Upload> {
  const indexFile = join(folder, 'index.json');
  const blobs = join(folder, 'blobs');
  mkdirSync(blobs, { recursive: true });
  let index = readIndex(indexFile);
  let saving: Promise<unknown> = Promise.resolve();

  const blobsInUse = (): Set<string | undefined> => new Set(Array.from(index.values(), ({ blob }) => blob));
  const free = (blob: string): Promise<void> => rm(join(blobs, blob), { force: true }).catch(console.error);

  // What a crash left behind.
  const inUse = blobsInUse();
  for (const blob of readdirSync(blobs)) if (!inUse.has(blob)) rmSync(join(blobs, blob));

  /** Edits a copy of the index, which counts only once it is saved. Changes to unrelated paths come at once, so they queue. */
  function change(edit: (draft: Index) => void): Promise<void> {
    const done = saving.then(async () => {
      const draft = new Map(index);
      edit(draft);
      await writeFile(`${indexFile}.new`, JSON.stringify({ version: 1, items: [...draft.values()] }), { flush: true });
      await rename(`${indexFile}.new`, indexFile);
      const before = blobsInUse();
      index = draft;
      const after = blobsInUse();
      for (const blob of before) if (blob && !after.has(blob)) await free(blob);
    });
    saving = done.catch(() => undefined);
    return done;
  }

  const store: FileStore<Upload> = {
    stat: async (path) => index.get(keyOf(path)),
    async *list(path) {
      const members = [...index.values()].filter((item) => item.path && keyOf(parentOf(item.path)) === keyOf(path));
      while (members.length > 0) yield members.splice(0, 500);
    },
    async open(path) {
      const entry = index.get(keyOf(path));
      if (!entry?.blob) return undefined;
      try {
        const file = await open(join(blobs, entry.blob));
        return {
          entry,
          async *read({ start, end }) {
            for (let at = start; at <= end; ) {
              const chunk = Buffer.alloc(Math.min(end + 1 - at, 65_536));
              const { bytesRead } = await file.read(chunk, 0, chunk.length, at);
              if (bytesRead === 0) throw new Error(`The blob ${entry.blob} is cut off`);
              at += bytesRead;
              yield chunk.subarray(0, bytesRead);
            }
          },
          close: () => file.close().catch(console.error),
        };
      } catch (error) {
        if (index.get(keyOf(path)) === entry) throw error;
        // It was replaced or removed in the meantime.
        return store.open(path);
      }
    },
    async stage(_path, content) {
      const blob = randomUUID();
      const output = createWriteStream(join(blobs, blob), { flush: true });
      const closed = new Promise<void>((resolve) => output.once('close', resolve));
      const discard = async (): Promise<void> => (blobsInUse().has(blob) ? undefined : free(blob));
      try {
        await pipeline(content, output);
      } catch (error) {
        await closed.then(discard);
        throw error;
      }
      return { blob, size: output.bytesWritten, discard };
    },
    async write(path, { blob, size }) {
      const item: Item = { path, kind: 'file', size, modified: Date.now(), etag: `"${blob}"`, blob };
      await change((draft) => draft.set(keyOf(path), item));
      return item;
    },
    makeFolder: (path) => change((draft) => draft.set(keyOf(path), folderAt(path))),
    remove: (path) => change((draft) => drop(draft, path)),
    copy: (from, to, { recursive }) => change((draft) => transfer(draft, from, to, recursive ? 'copy' : 'shallow')),
    move: (from, to) => change((draft) => transfer(draft, from, to, 'move')),
  };
  return store;
}
