import type { Backend, Place, Stores } from './types.js';

/** Where what a transaction keeps is put. The name is reserved, and nothing in there counts towards the root's usage. */
export const KEPT_FOLDER = '.sabrewing-kept';

/**
 * Where a path is really stored, behind homes and mounts. It is `undefined` for what belongs to no stored tree, such as a
 * temporary file that is kept aside. Inside a transaction, give its `stores`.
 */
export async function placeOf(backend: Backend, path: string, stores: Stores = backend): Promise<Place | undefined> {
  return stores.placeOf ? stores.placeOf(path) : { backend, stores, path };
}

/** A stored tree, and the path at which it shows. */
export interface Branch extends Place {
  readonly at: string;
}

/** The place of a path, and those of the mounts below it. */
export async function branchesOf(backend: Backend, path: string): Promise<Branch[]> {
  const branches: Branch[] = [];
  for (const at of new Set([path, ...(backend.mountsBelow?.(path) ?? []).toSorted()])) {
    const place = await placeOf(backend, at);
    if (place) branches.push({ ...place, at });
  }
  return branches;
}
