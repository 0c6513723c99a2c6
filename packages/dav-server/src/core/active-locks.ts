import type { Lock, LockStore } from '../backend/types.js';
import { ancestorsOf, isWithin, parentOf } from '../paths.js';

/** Whether the lock protects the path. */
export function covers(lock: Lock, path: string): boolean {
  return lock.deep ? isWithin(path, lock.path) : lock.path === path;
}

/** The live locks rooted at the paths or above them, in one query. Not every one of them covers a path. */
export async function locksAround(store: LockStore, paths: readonly string[], now: number): Promise<Lock[]> {
  const roots = new Set(paths);
  for (const parent of new Set(paths.map(parentOf)))
    for (const path of [parent, ...ancestorsOf(parent)]) roots.add(path);
  return (await store.at([...roots])).filter((lock) => lock.expires > now);
}

/** The live locks that protect the path. */
export async function locksOn(store: LockStore, path: string, now: number): Promise<Lock[]> {
  return (await locksAround(store, [path], now)).filter((lock) => covers(lock, path));
}

/** The live locks rooted strictly below the path. */
export async function locksBelow(store: LockStore, path: string, now: number): Promise<Lock[]> {
  return (await store.below(path)).filter((lock) => lock.expires > now);
}
