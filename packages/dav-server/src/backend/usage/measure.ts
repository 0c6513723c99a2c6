import { isDavError } from '../../errors.js';
import { KEPT_FOLDER } from '../place.js';
import type { Entry, FileStore } from '../types.js';

export type Listable = Pick<FileStore, 'stat' | 'list'>;

/** A folder's members that take room. Links count for nothing, and nor do what is kept and a folder that cannot be read. */
export async function* countedIn(files: Listable, folder: string): AsyncGenerator<Entry[]> {
  try {
    for await (const batch of files.list(folder))
      yield batch.filter(({ path, linkTo }) => linkTo === undefined && path !== KEPT_FOLDER);
  } catch (error) {
    if (!isDavError(error) || error.status >= 500) throw error;
  }
}

/** Adds up the files at and below an entry. */
export async function measureTree(files: Listable, root: Entry | undefined): Promise<number> {
  if (!root || root.linkTo !== undefined) return 0;
  let bytes = root.size;
  const folders = root.kind === 'folder' ? [root.path] : [];
  for (let folder = folders.pop(); folder !== undefined; folder = folders.pop()) {
    for await (const batch of countedIn(files, folder)) {
      for (const entry of batch) {
        bytes += entry.size;
        if (entry.kind === 'folder') folders.push(entry.path);
      }
    }
  }
  return bytes;
}

/** The bytes at and below a path, from the backend if it keeps count. */
export async function usageOf(files: FileStore, path: string): Promise<number> {
  return files.usage ? files.usage(path) : measureTree(files, await files.stat(path));
}
