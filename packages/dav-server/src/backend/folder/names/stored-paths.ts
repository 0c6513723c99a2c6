import { onDisk } from '../../disk/errors.js';
import type { Stores } from '../../types.js';
import type { Root } from './root.js';

type Kept = Pick<Stores, 'properties' | 'locks'>;

/**
 * Keeps properties and locks under the path that the disk lists. A request that has just made something knows only the
 * name that it gave, and some disks store that in another case or Unicode form.
 */
export function underStoredPaths(root: Root, { properties, locks }: Kept): Kept {
  const stored = async (path: string): Promise<string> => (await onDisk(root.stat(path)))?.path ?? path;
  return {
    properties: {
      get: (paths) => properties.get(paths),
      update: async (path, changes) => properties.update(await stored(path), changes),
    },
    locks: {
      at: (paths) => locks.at(paths),
      below: (path) => locks.below(path),
      add: async (lock, now) => locks.add({ ...lock, path: await stored(lock.path) }, now),
      refresh: (lock, expires) => locks.refresh(lock, expires),
      remove: (lock) => locks.remove(lock),
    },
  };
}
