import { mkdirSync } from 'node:fs';
import { keepingByMoves } from './keeping.js';
import { PathMutex } from './path-mutex.js';
import { KEPT_FOLDER } from './place.js';
import { memoryState } from './state/memory-state.js';
import { SqliteState } from './state/sqlite-state.js';
import type { State } from './state/state.js';
import { openStateFile } from './state/state-file.js';
import type { Backend, Entry, FileStore, Staged, Stores } from './types.js';
import { Reservations, type Usage } from './usage/reservations.js';
import { UsageCache } from './usage/usage-cache.js';

/** What `createBackend` builds on. */
export interface BackendOptions<S extends Staged> {
  /** It deals with files alone, and need not know about properties or locks. */
  files: FileStore<S>;
  /** Keeps properties and locks in SQLite in this folder, instead of in memory. */
  stateDir?: string | undefined;
}

function openState(stateDir: string | undefined): State {
  if (stateDir === undefined) return memoryState();
  mkdirSync(stateDir, { recursive: true, mode: 0o700 });
  return new SqliteState(openStateFile(stateDir), stateDir, true);
}

/** Makes a whole backend, for one process, from a store of files: it adds properties, locks, records and transactions. */
export function createBackend<S extends Staged>({ files, stateDir }: BackendOptions<S>): Backend<S> {
  const state = openState(stateDir);
  const mutex = new PathMutex();
  // A store that does not keep count of its bytes would be walked for every change under a quota.
  const cache = new UsageCache(files);
  const usage: Usage = async (path, exact) => {
    if (!files.usage) return cache.usage(path, exact);
    const kept = path === '' && (await files.stat(KEPT_FOLDER)) ? files.usage(KEPT_FOLDER) : 0;
    const [all, apart] = await Promise.all([files.usage(path), kept]);
    return all - apart;
  };
  const reservations = new Reservations(usage);
  const patch = files.patch?.bind(files);
  const sizeOf = ({ size }: Entry): number => size;
  const stores: Stores<S> = {
    properties: state.properties,
    locks: state.locks,
    records: state.records,
    reserve: reservations.fits,
    files: {
      stat: files.stat.bind(files),
      list: files.list.bind(files),
      open: files.open.bind(files),
      stage: files.stage.bind(files),
      patch: patch && ((path, staged, offset) => cache.track(path, () => patch(path, staged, offset), sizeOf)),
      setModified: files.setModified?.bind(files),
      usage: (path) => usage(path, false),
      space: files.space?.bind(files),
      checkRemovable: files.checkRemovable?.bind(files),
      watch: files.watch?.bind(files),
      async write(path, staged) {
        if (!(await files.stat(path))) await state.prepare(path);
        return cache.track(path, () => files.write(path, staged), sizeOf);
      },
      async makeFolder(path, options) {
        await state.prepare(path);
        await files.makeFolder(path, options);
      },
      async remove(path) {
        await cache.track(path, () => files.remove(path));
        await state.forget(path);
      },
      async copy(from, to, options) {
        await cache.track(to, () => files.copy(from, to, options));
        await state.carry({ from, to, recursive: options.recursive, move: false });
      },
      async move(from, to) {
        await cache.trackMove(from, to, () => files.move(from, to));
        await state.carry({ from, to, recursive: true, move: true });
      },
    },
  };
  const making = new PathMutex();
  const prepare = (): Promise<void> =>
    making.run([''], async () =>
      (await files.stat(KEPT_FOLDER)) ? undefined : files.makeFolder(KEPT_FOLDER, { mode: 0o700 }),
    );
  let closed: Promise<void> | undefined;
  return {
    ...stores,
    exclusive: true,
    keep: keepingByMoves({ prepare, stores }).keep,
    transaction: (paths, work) =>
      mutex.run(paths, () => reservations.during({ ...stores, ...keepingByMoves({ prepare, stores }) }, work)),
    close: () => (closed ??= mutex.run([''], async () => state.close())),
  };
}
