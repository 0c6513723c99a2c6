import { createHash } from 'node:crypto';
import type { Identity } from '@sabrewing/http-messages';
import { memoryBackend } from '../backend/memory/memory-backend.js';
import { routedBackend } from '../backend/routed/routed-backend.js';
import type { Route, Router, StoresOf } from '../backend/routed/router.js';
import type { Backend, Entry } from '../backend/types.js';
import { usageOf } from '../backend/usage/measure.js';
import { ensureFolder } from '../core/ensure-folder.js';
import type { DavPlugin, DavServer } from '../core/plugin.js';
import { resolve } from '../core/resource.js';
import { DavError, requirePositive } from '../errors.js';
import { joinPath, nameOf } from '../paths.js';
import { LITTER } from './litter.js';

const SWEEP_INTERVAL_MS = 60_000;
/** As many as fit in a file's name. */
const KEY_PARTS = 16;

/** Options of `temporaryFiles`. */
export interface TemporaryFilesOptions {
  /** More names to keep aside. Each is tested against the file's name alone. */
  patterns?: readonly RegExp[] | undefined;
  /** Where they are kept: a backend for nothing else, which the plugin closes. Memory by default. */
  store?: Backend | undefined;
  /** How long one lasts after its last write, in milliseconds. 24 hours. */
  maxAge?: number | undefined;
  /** How much one user may keep aside. 256 MiB. */
  maxBytes?: number | undefined;
}

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 40);
const folderOf = (user: Identity | undefined): string => (user ? digest(user.name) : 'anonymous');

/** One name for a whole path, which starts with the key of each folder above it. Very deep paths share a last part. */
function keyOf(path: string): string {
  const names = path.normalize('NFC').split('/');
  const parts =
    names.length > KEY_PARTS ? [...names.slice(0, KEY_PARTS - 1), names.slice(KEY_PARTS - 1).join('/')] : names;
  return parts.map((part) => digest(part).slice(0, 14)).join('-');
}

/** Moves what was kept aside for a folder along with it or, without `to`, drops that. */
function follow(store: Backend, folder: string, from: string, to?: string): Promise<void> {
  const prefix = joinPath(folder, `${keyOf(from)}-`);
  return store.transaction([folder], async ({ files }) => {
    const paths: string[] = [];
    for await (const batch of files.list(folder))
      paths.push(...batch.map(({ path }) => path).filter((path) => path.startsWith(prefix)));
    for (const path of paths) {
      const key = to === undefined ? undefined : `${keyOf(to)}-${path.slice(prefix.length)}`;
      await (key === undefined || key.split('-').length > KEY_PARTS
        ? files.remove(path)
        : files.move(path, joinPath(folder, key)));
    }
  });
}

function litterRouter(real: Backend, store: Backend, folder: string, matches: (path: string) => boolean): Router {
  const direct = (path: string): Route => ({ backend: real, at: '', root: '', inner: path });
  async function routeLitter(path: string, storesOf: StoresOf): Promise<Route> {
    const found = await resolve(storesOf(real).files, path, false);
    // A file that is really there stays reachable, so that it can be read and deleted.
    if (found.entry || !found.hasParent) return direct(path);
    const inner = joinPath(folder, keyOf(found.path));
    return { backend: store, at: found.path, root: inner, inner, apart: true };
  }
  return {
    backends: [real, store],
    main: real,
    route: (path, storesOf) => (matches(path) ? routeLitter(path, storesOf) : direct(path)),
    mountsBelow: () => [],
    holdsMount: () => false,
    reach: (path) => (matches(path) ? [direct(path), { backend: store, inner: folder }] : [direct(path)]),
    isReadOnly: (path) => real.isReadOnly?.(path) ?? false,
  };
}

async function expire(store: Backend, now: number, maxAge: number): Promise<void> {
  // A client can set the modified time to anything.
  const isOld = (entry: Entry | undefined): boolean =>
    entry !== undefined &&
    Math.max(entry.modified > now + SWEEP_INTERVAL_MS ? 0 : entry.modified, entry.created ?? 0) <= now - maxAge;
  for await (const folders of store.files.list('')) {
    for (const folder of folders.filter(({ kind }) => kind === 'folder')) {
      for await (const batch of store.files.list(folder.path)) {
        for (const { path } of batch.filter(isOld)) {
          await store.transaction([path], async ({ files }) => isOld(await files.stat(path)) && files.remove(path));
        }
      }
    }
  }
}

/**
 * Keeps the litter of operating systems and editors out of the share. Such files work as usual for the user who wrote
 * them, but are not listed, and expire. List this plugin after `homes`.
 */
export function temporaryFiles(options: TemporaryFilesOptions = {}): DavPlugin {
  const { store = memoryBackend(), maxAge = 24 * 3_600_000, maxBytes = 256 * 2 ** 20 } = options;
  requirePositive({ maxAge, maxBytes });
  const patterns = [...LITTER, ...(options.patterns ?? [])];
  // search() ignores the state that a pattern with the g flag keeps.
  const matches = (path: string): boolean =>
    path !== '' && patterns.some((pattern) => nameOf(path).search(pattern) >= 0);
  const prepared = new Set<string>();
  let server: DavServer | undefined;
  let sweep = { at: Number.NEGATIVE_INFINITY, done: Promise.resolve() };

  return {
    name: 'temporary-files',
    description: 'Keeps the temporary files of operating systems and editors aside',
    setup(created) {
      server = created;
    },
    async backendFor(real, user) {
      const now = server?.now() ?? Date.now();
      if (Math.abs(now - sweep.at) >= Math.min(SWEEP_INTERVAL_MS, maxAge)) {
        sweep = {
          at: now,
          done: expire(store, now, maxAge).catch((error: unknown) => server?.report(error, undefined)),
        };
      }
      await sweep.done;
      const folder = folderOf(user);
      if (!prepared.has(folder)) prepared.add(await ensureFolder(store, folder));
      return routedBackend(litterRouter(real, store, folder, matches));
    },
    async beforeChange(change, { user }, { files }) {
      const { target } = change;
      const incoming = 'source' in change ? change.source.entry : 'size' in change ? change : undefined;
      if (!incoming || !matches(target.path)) return;
      // What is put in a folder would expire with it.
      if ('kind' in incoming && incoming.kind === 'folder')
        throw new DavError(403, 'A folder cannot have the name of a temporary file');
      // Each file that is kept aside is a mount of its own.
      const isAside = async (path: string): Promise<boolean> => (await files.mountOf?.(path)) === path;
      if (!(await isAside(target.path)) || (change.type === 'move' && (await isAside(change.source.path)))) return;
      const growth = (incoming.size ?? 0) - (target.entry?.size ?? 0);
      if (growth > 0 && (await usageOf(store.files, folderOf(user))) + growth > maxBytes) {
        throw new DavError(507, `Temporary files are limited to ${maxBytes} bytes for each user`);
      }
    },
    async afterChange(change, { user }) {
      const { type, target } = change;
      const gone = type === 'delete' || type === 'copy' || type === 'move';
      if (gone && target.entry?.kind === 'folder') await follow(store, folderOf(user), target.path);
      if (change.type === 'move' && change.source.entry.kind === 'folder')
        await follow(store, folderOf(user), change.source.path, target.path);
    },
    async close() {
      await sweep.done;
      await store.close?.();
    },
  };
}
