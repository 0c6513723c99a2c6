import type { Backend } from '../backend/types.js';
import { DavError } from '../errors.js';
import { parentOf } from '../paths.js';
import { resolve } from './resource.js';

/** Makes a folder and those above it where they are missing. Gives its stored path, with links followed. */
export async function ensureFolder(backend: Backend, path: string): Promise<string> {
  let found = await resolve(backend.files, path, true);
  if (!found.entry && path !== '') {
    await ensureFolder(backend, parentOf(path));
    found = await resolve(backend.files, path, true);
    found = await backend.transaction([found.path], async ({ files }) => {
      if (!(await files.stat(found.path))) await files.makeFolder(found.path);
      return resolve(files, path, true);
    });
  }
  if (found.entry?.kind !== 'folder') throw new DavError(503, 'A folder that the server needs is missing or is a file');
  return found.path;
}
