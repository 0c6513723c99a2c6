import { placeOf } from '../../backend/place.js';
import type { Backend, Entry, FileStore } from '../../backend/types.js';
import type { Existing } from '../../core/resource.js';
import { DavError } from '../../errors.js';
import { isWithin, joinPath, rebase } from '../../paths.js';
import { isPrivate, linkChanged, unlessRefused, type Visit } from './visit.js';

type Reading = Pick<FileStore, 'stat' | 'list' | 'open'>;

const refuse = (): Promise<never> => Promise.reject(new DavError(403, 'Nothing can be changed through this link'));

/** A backend that has no properties and no locks, which would tell of users and of paths above the link. */
export function linkBackend(reading: Reading): Backend {
  return {
    files: { ...reading, stage: refuse, write: refuse, makeFolder: refuse, remove: refuse, copy: refuse, move: refuse },
    properties: { get: async () => new Map(), update: refuse },
    locks: { at: async () => [], below: async () => [], add: refuse, refresh: refuse, remove: refuse },
    transaction: refuse,
  };
}

/** The file or the folder of a link, read through its maker's tree. A file is the one member of the root. */
export function readingView({ registry, link, maker, root }: Visit): Backend {
  const { tree, backend } = maker;
  const at = link.grant.kind === 'file' ? link.grant.name : '';
  const inner = (path: string): string => rebase(path, root.path, at);
  // A link to all files is none to its maker's calendars.
  const isReached = (path: string): boolean =>
    isWithin(path, root.path) && (root.path !== '' || !isPrivate(maker, path));
  const isInside = ({ entry, path, concealed }: Existing): boolean =>
    !concealed && isReached(entry.path) && isReached(path);
  const shown = (entry: Entry): Entry => ({
    ...entry,
    path: inner(entry.path),
    linkTo: entry.linkTo === undefined ? undefined : inner(entry.linkTo),
  });

  async function find(path: string): Promise<Existing | undefined> {
    if (at !== '') return path.normalize() === at.normalize() ? root : undefined;
    const found = await tree.find(joinPath(root.path, path)).catch(unlessRefused);
    if (!found?.entry || !isInside(found)) return undefined;
    // The maker's temporary files are kept aside, and are no part of the folder.
    return found.entry.kind === 'folder' || (await placeOf(backend, found.path)) ? found : undefined;
  }

  /** After each look: the name may have gone to another file just before it. It also ends a zip of a revoked link. */
  async function confirm(): Promise<void> {
    if (!(await registry.isUnchanged(link))) throw linkChanged();
  }

  const reading: Reading = {
    async stat(path) {
      if (at !== '' && path === '') return { path, kind: 'folder', size: 0, modified: root.entry.modified };
      const found = await find(path);
      return found && shown(found.entry);
    },
    async *list(path) {
      if (at !== '') return yield [shown(root.entry)];
      const folder = await find(path);
      if (!folder) return;
      for await (const batch of tree.list(folder)) {
        await confirm();
        yield batch.filter(isInside).map(({ entry }) => shown(entry));
      }
    },
    async open(path) {
      const found = await find(path);
      if (!found) return undefined;
      const file = await tree.open(found);
      await confirm().catch(async (error: unknown) => {
        await file.close();
        throw error;
      });
      return {
        entry: { ...file.entry, path, linkTo: undefined },
        read: (range) => file.read(range),
        recycle: file.recycle?.bind(file),
        close: () => file.close(),
      };
    },
  };
  return { ...linkBackend(reading), isReadOnly: () => true };
}
