import fs from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { DavError, DavSetupError } from '../../errors.js';
import { blockingDisk, type Disk, pooledDisk } from '../disk/calls.js';
import { attempt, codeOf } from '../disk/errors.js';
import { MountTable } from '../disk/mount-table.js';
import { Volumes } from '../disk/volume.js';
import { PathMutex } from '../path-mutex.js';
import { SqliteState } from '../state/sqlite-state.js';
import { isOwned, openStateFile, openStateSnapshot } from '../state/state-file.js';
import type { Backend } from '../types.js';
import { Reservations } from '../usage/reservations.js';
import { FolderFiles } from './folder-files.js';
import { locationsBehind, realIfThere } from './names/hidden.js';
import { Root } from './names/root.js';
import { underStoredPaths } from './names/stored-paths.js';
import { Readers } from './read/readers.js';
import { needsRecovery, recover } from './recovery/recovery.js';
import { aliases, isReadOnlyDisk, mountsBelow, shortcomings } from './warnings/disks.js';
import { type FolderReport, inspect } from './warnings/inspect.js';
import { meetOtherWriters } from './warnings/other-writers.js';
import { ScratchSpace, STAGING_FOLDER } from './write/scratch.js';

/** Options of `folderBackend`. */
export interface FolderBackendOptions {
  /** Where properties, locks and staged uploads go. `.sabrewing` in the folder by default. */
  stateDir?: string | undefined;
  /** Changes nothing, not even the state. It is also chosen when the folder does not let the state be written. */
  readOnly?: boolean | undefined;
  /** `false` answers before a write is on the disk: faster, but a power cut can lose it. */
  fsync?: boolean | undefined;
  /** `false` makes no blocking file calls, so that a slow network disk cannot stall other requests. */
  blocking?: boolean | undefined;
  /** Files or folders that are never served, such as a password file that lies in the folder. */
  hide?: readonly string[] | undefined;
  /**
   * Hears, a line at a time, of each promise that a disk cannot keep and of other servers that write to the same files.
   * That is at once, or for a disk that is mounted later when it is first used.
   */
  onWarning?: ((message: string) => void) | undefined;
}

/** A backend on a folder. */
export interface FolderBackend extends Backend {
  /** Whether it is read-only, by option or because it has to be. */
  readonly readOnly: boolean;
  /** Waits for running changes, and lets another server have the state. */
  close(): Promise<void>;
}

/** Real locations. */
interface Place {
  location: string;
  stateDir: string;
  readOnly: boolean;
}

function realFolder(folder: string): string {
  let problem = 'is not a folder';
  try {
    const location = fs.realpathSync.native(folder);
    if (fs.statSync(location).isDirectory()) {
      fs.accessSync(location, fs.constants.R_OK | fs.constants.X_OK);
      return location;
    }
  } catch (error) {
    problem = codeOf(error) === 'ENOENT' ? 'does not exist' : `cannot be read (${codeOf(error)})`;
  }
  throw new DavSetupError('FOLDER_UNUSABLE', `${folder} ${problem}`);
}

/** Makes the state folder, and tells whether it can be written. One that was asked for by name must be. */
function prepareStateDir(stateDir: string, chosen: boolean): boolean {
  try {
    fs.mkdirSync(join(stateDir, STAGING_FOLDER), { recursive: true, mode: 0o700 });
    fs.accessSync(stateDir, fs.constants.W_OK);
    return true;
  } catch (cause) {
    if (!chosen && ['EACCES', 'EPERM', 'EROFS'].includes(codeOf(cause) ?? '')) return false;
    throw new DavSetupError('STATE_UNREADABLE', `Cannot keep state in ${stateDir} (${codeOf(cause)})`, { cause });
  }
}

/** The disks under the folder. Each is tried out where that leaves no trace, if it can be, and reported once. */
function volumesOf({ location, stateDir, readOnly }: Place, disk: Disk, options: FolderBackendOptions): Volumes {
  const { blocking = true, onWarning } = options;
  const staging = join(stateDir, STAGING_FOLDER);
  const stateDevice = readOnly ? undefined : fs.statSync(staging).dev;
  const volumes = new Volumes(disk, {
    benchFor: (folder, { dev }) => (readOnly ? undefined : dev === stateDevice ? staging : folder),
    onExamined(folder, { dev }, volume) {
      const use = { writing: !readOnly, blocking, holdsState: dev === stateDevice };
      if (onWarning) for (const line of shortcomings(folder, volume, use)) onWarning(line);
    },
  });
  const table = onWarning ? MountTable.readNow() : new MountTable('');
  const folders = [location, ...mountsBelow(location, table)];
  if (!readOnly) for (const line of aliases(folders, table)) onWarning?.(line);
  for (const folder of folders) {
    attempt(() => volumes.now(folder));
    if (!readOnly && onWarning && isReadOnlyDisk(folder)) onWarning(`The disk of ${folder} is read-only`);
  }
  return volumes;
}

function open(place: Place, options: FolderBackendOptions): FolderBackend {
  const { location, stateDir, readOnly } = place;
  const { fsync = true, blocking = true, hide = [], onWarning } = options;
  const hidden = [options.stateDir ?? stateDir, ...hide].flatMap((item) => [...locationsBehind(item)]);
  const disk = blocking ? blockingDisk : pooledDisk;
  const staging = join(stateDir, STAGING_FOLDER);
  const database = readOnly ? openStateSnapshot(stateDir) : openStateFile(stateDir);
  let root: Root;
  let state: SqliteState;
  try {
    root = new Root(location, disk, volumesOf(place, disk, options), hidden, stateDir);
    state = new SqliteState(database, readOnly ? undefined : stateDir, fsync);
    for (const mount of readOnly ? [] : recover(root, state, staging))
      onWarning?.(`A change in ${root.locationOf(mount)} was cut short, and waits for that disk to be mounted again`);
  } catch (cause) {
    database.close();
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new DavSetupError('STATE_UNREADABLE', `Cannot restore the state in ${stateDir}: ${reason}`, { cause });
  }
  const writers = onWarning && !readOnly ? meetOtherWriters(location, stateDir) : undefined;
  for (const other of writers?.others ?? [])
    onWarning?.(`Another server writes to ${other}. Neither knows of the other's locks: stop it, or serve read-only`);
  if (onWarning && readOnly && needsRecovery(state) && !isOwned(stateDir))
    onWarning(`A change in ${location} was cut short, and may show half done. Serve it once with writing allowed`);

  const scratch = new ScratchSpace(root, state, staging);
  const files = new FolderFiles({ root, state, scratch, readers: new Readers(root), fsync });
  const reservations = new Reservations((path, exact) => files.usage(path, exact));
  const stores = {
    files,
    ...underStoredPaths(root, state),
    records: state.records,
    keep: files.keeps.keep,
    reserve: reservations.fits,
  };
  const mutex = new PathMutex();
  let closed: Promise<void> | undefined;
  return {
    ...stores,
    readOnly,
    exclusive: true,
    location: pathToFileURL(location).href,
    isReadOnly: () => readOnly,
    check: async () => state.requirePresent(),
    async transaction(paths, work) {
      if (readOnly) throw new DavError(403, 'The folder is read-only');
      if (closed) throw new DavError(503, 'The server is shutting down');
      return mutex.run(paths, () => reservations.during(stores, work).finally(() => files.keeps.end(paths)));
    },
    close: () =>
      (closed ??= mutex.run([''], async () => {
        files.close();
        scratch.close();
        writers?.leave();
        state.close();
      })),
  };
}

/**
 * Serves an ordinary folder, which other programs may change too. It opens at once, so a missing folder, or state that
 * another server is using, throws a `DavSetupError` here.
 */
export function folderBackend(folder: string | URL, options: FolderBackendOptions = {}): FolderBackend {
  const location = realFolder(typeof folder === 'string' ? folder : fileURLToPath(folder));
  const wanted = options.stateDir ?? join(location, '.sabrewing');
  if ((location + sep).startsWith(join(realIfThere(wanted), sep))) {
    throw new DavSetupError('INVALID_OPTION', 'The state folder cannot be the served folder, or hold it');
  }
  const readOnly = options.readOnly === true || !prepareStateDir(wanted, options.stateDir !== undefined);
  return open({ location, stateDir: realIfThere(wanted), readOnly }, options);
}

/** Says what is wrong with a folder, its state and its disks, without serving it. Throws if there is no such folder. */
export function inspectFolder(
  folder: string | URL,
  options: Pick<FolderBackendOptions, 'stateDir' | 'readOnly' | 'blocking'> = {},
): FolderReport {
  return inspect(realFolder(typeof folder === 'string' ? folder : fileURLToPath(folder)), options);
}
