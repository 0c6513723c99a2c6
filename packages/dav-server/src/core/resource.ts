import type { Entry, FileStore } from '../backend/types.js';
import { joinPath, nameOf, parentOf } from '../paths.js';

/** A path, and what is there. */
export interface Resource {
  /** The path as the client wrote it. Make hrefs from this. */
  readonly address: string;
  /** The path as it is stored, with links followed. Properties, locks and rules go by this. */
  readonly path: string;
  readonly entry: Entry | undefined;
  /** Whether the folder above exists. */
  readonly hasParent: boolean;
  /**
   * Set where the user may reach the path but not read it, as in a drop box. `entry` then tells only the kind, and
   * `tree.find` leaves it out for a file.
   */
  readonly concealed?: true;
}

/** A resource that exists. */
export interface Existing extends Resource {
  readonly entry: Entry;
}

/** A resource that may or may not exist. A test of its `entry` tells the compiler which. */
export type MaybeExisting = Existing | (Resource & { readonly entry: undefined });

export function exists(resource: Resource): resource is Existing {
  return resource.entry !== undefined;
}

/** The resource with nothing left but whether it exists, and as what. */
export function conceal<Given extends Resource>(resource: Given): Given {
  const { entry } = resource;
  const bare = entry && { path: entry.path, kind: entry.kind, size: 0, modified: 0, linkTo: entry.linkTo };
  return { ...resource, entry: bare, concealed: true };
}

/** With `follow` off, a link at the end of the address is the resource itself, as DELETE and MOVE need it. */
export async function resolve(files: FileStore, address: string, follow: boolean): Promise<Resource> {
  const entry = await files.stat(address);
  if (entry) return { address, path: follow ? (entry.linkTo ?? entry.path) : entry.path, entry, hasParent: true };
  const parent = address === '' ? undefined : await files.stat(parentOf(address));
  if (parent?.kind !== 'folder') return { address, path: address, entry, hasParent: false };
  const path = joinPath(parent.linkTo ?? parent.path, nameOf(address));
  // A link may have led to where another backend is mounted, so what is missing at the address can exist at the path.
  const there = path === address ? undefined : await files.stat(path);
  return { address, path: (follow ? there?.linkTo : undefined) ?? there?.path ?? path, entry: there, hasParent: true };
}

/** A member of a folder, with any link followed. */
export function memberOf(folder: Resource, entry: Entry): Existing {
  const address = folder.address === folder.path ? entry.path : joinPath(folder.address, nameOf(entry.path));
  return { address, path: entry.linkTo ?? entry.path, entry, hasParent: true };
}

/** All that lies below a folder, in batches. It does not go into linked folders, which could form a loop. */
export async function* descend(
  root: Existing,
  list: (folder: Existing) => AsyncIterable<Existing[]>,
): AsyncGenerator<Existing[]> {
  const folders = [root];
  for (let folder = folders.pop(); folder; folder = folders.pop()) {
    for await (const batch of list(folder)) {
      yield batch;
      for (const member of batch) {
        if (member.entry.kind === 'folder' && member.entry.linkTo === undefined) folders.push(member);
      }
    }
  }
}
