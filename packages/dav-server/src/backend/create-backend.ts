import { mkdirSync } from 'node:fs';
import { PathMutex } from './path-mutex.js';
import { memoryState } from './state/memory-state.js';
import { SqliteState } from './state/sqlite-state.js';
import type { State } from './state/state.js';
import { openStateFile } from './state/state-file.js';
import type { Backend, FileStore, Staged, Stores } from './types.js';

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

/** Makes a whole backend, for one process, from a store of files: it adds properties, locks and transactions. */
export function createBackend<S extends Staged>({ files, stateDir }: BackendOptions<S>): Backend<S> {
  const state = openState(stateDir);
  const mutex = new PathMutex();
  const stores: Stores<S> = {
    properties: state.properties,
    locks: state.locks,
    files: {
      stat: files.stat.bind(files),
      list: files.list.bind(files),
      open: files.open.bind(files),
      stage: files.stage.bind(files),
      patch: files.patch?.bind(files),
      setModified: files.setModified?.bind(files),
      usage: files.usage?.bind(files),
      space: files.space?.bind(files),
      checkRemovable: files.checkRemovable?.bind(files),
      async write(path, staged) {
        if (!(await files.stat(path))) await state.prepare(path);
        return files.write(path, staged);
      },
      async makeFolder(path, options) {
        await state.prepare(path);
        await files.makeFolder(path, options);
      },
      async remove(path) {
        await files.remove(path);
        await state.forget(path);
      },
      async copy(from, to, options) {
        await files.copy(from, to, options);
        await state.carry({ from, to, recursive: options.recursive, move: false });
      },
      async move(from, to) {
        await files.move(from, to);
        await state.carry({ from, to, recursive: true, move: true });
      },
    },
  };
  let closed: Promise<void> | undefined;
  return {
    ...stores,
    transaction: (paths, work) => mutex.run(paths, () => work(stores)),
    close: () => (closed ??= mutex.run([''], async () => state.close())),
  };
}
