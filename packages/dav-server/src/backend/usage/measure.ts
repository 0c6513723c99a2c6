import { isDavError } from '../../errors.js';
import type { FileStore } from '../types.js';

/** Adds up the files at and below a path. Links count for nothing, and so do folders that cannot be read. */
export async function measureTree(files: Pick<FileStore, 'stat' | 'list'>, path: string): Promise<number> {
  const root = await files.stat(path);
  if (!root || root.linkTo !== undefined) return 0;
  let bytes = root.size;
  const folders = root.kind === 'folder' ? [root.path] : [];
  for (const folder of folders) {
    try {
      for await (const batch of files.list(folder)) {
        for (const entry of batch) {
          if (entry.linkTo !== undefined) continue;
          bytes += entry.size;
          if (entry.kind === 'folder') folders.push(entry.path);
        }
      }
    } catch (error) {
      if (!isDavError(error) || error.status >= 500) throw error;
    }
  }
  return bytes;
}

/** The bytes at and below a path, from the backend if it keeps count. */
export function usageOf(files: FileStore, path: string): Promise<number> {
  return files.usage ? files.usage(path) : measureTree(files, path);
}
