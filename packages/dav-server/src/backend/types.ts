import type { ByteRange } from '@sabrewing/http-utils';
import type { Figure } from '../figure.js';
import type { RecordStore } from './records.js';

/** A file or folder. Paths have no slash at either end, and the root is `''`. Times are milliseconds since 1970. */
export interface Entry {
  /** The path as it is stored, which may be another spelling than the one that was asked for. */
  readonly path: string;
  readonly kind: 'file' | 'folder';
  /** 0 for a folder. */
  readonly size: number;
  readonly modified: number;
  readonly created?: number | undefined;
  /** A strong entity tag, with its quotes, that changes with every write. Every file has one. */
  readonly etag?: string | undefined;
  /** Guessed from the name when absent. */
  readonly contentType?: string | undefined;
  /** Permission bits, where the storage has them. They go along when it is copied or moved to another backend. */
  readonly mode?: number | undefined;
  /** Set for a symbolic link: the path of what it leads to, which the other fields describe. */
  readonly linkTo?: string | undefined;
}

/** One version of a file. Later writes do not change what it reads. */
export interface OpenFile {
  readonly entry: Entry;
  /**
   * The bytes of a range that lies inside the file. It may be called several times. GET waits for the first chunk
   * before it answers, so an error up to then gets its own status.
   */
  read(range: ByteRange): Uint8Array | AsyncIterable<Uint8Array>;
  /** Optional: takes back a chunk from `read` that nobody needs any more. */
  recycle?(chunk: Uint8Array): void;
  /** Never rejects. */
  close(): Promise<void>;
}

/** An upload that is complete but not yet part of any file. A backend adds what it needs to find it again. */
export interface Staged {
  readonly size: number;
  /** Called in the end whether or not the upload was used: frees it if it was not. Never rejects. */
  discard(): Promise<void>;
}

/** What is known about an upload when it starts. */
export interface StageOptions {
  /** Absent for a chunked upload. The content is already held to it. */
  length?: number | undefined;
  /** The modified time that the file is to get, instead of the present. */
  modified?: number | undefined;
  /** The `Entry.mode` of the file that this is a copy of. */
  mode?: number | undefined;
}

/**
 * Files and folders. The server checks first that a source exists, that a parent is a folder and that the two ends of
 * a copy or move do not overlap, and changes things only inside `Backend.transaction`. Each change is all or nothing.
 */
export interface FileStore<S extends Staged = Staged> {
  /** Finds a name in either Unicode normal form. */
  stat(path: string): Promise<Entry | undefined>;
  /** A folder's members in batches of a few hundred. With `complete`, throws rather than leave something out. */
  list(path: string, options?: { complete?: boolean }): AsyncIterable<Entry[]>;
  /**
   * `undefined` if no file is there. `seen` is what `stat` has only just given for it: a store that has that version at
   * hand need not look again.
   */
  open(path: string, seen?: Entry): Promise<OpenFile | undefined>;
  /** Takes in an upload for the path, outside any transaction. If `content` throws, leaves nothing and rethrows. */
  stage(path: string, content: AsyncIterable<Uint8Array>, options: StageOptions): Promise<S>;
  /** Creates or replaces a file. A replaced one keeps its properties, and a new one has none. */
  write(path: string, staged: S): Promise<Entry>;
  makeFolder(path: string, options?: Pick<StageOptions, 'mode'>): Promise<void>;
  /** Removes a file or a whole folder, with all properties and locks. */
  remove(path: string): Promise<void>;
  /** Copies with properties and without locks. It replaces what is at `to`, but a lock rooted at `to` stays. */
  copy(from: string, to: string, options: { recursive: boolean }): Promise<void>;
  /** As `copy`, then `remove`. */
  move(from: string, to: string): Promise<void>;

  /** Optional: writes into an existing file at an offset, filling any gap with zeros. */
  patch?(path: string, staged: S, offset: number): Promise<Entry>;
  /** Optional: sets the modified time. A backend that has it also honours `StageOptions.modified`. */
  setModified?(path: string, time: number): Promise<void>;
  /** Optional: the bytes in the files at and below the path. Without it, quota walks the tree. */
  usage?(path: string): Promise<number>;
  /** Optional: the bytes used and free on the storage that holds the path. */
  space?(path: string): Promise<{ used: number; available: number } | undefined>;
  /** Optional: throws if `remove` is certain to be refused. A move to another backend asks before it changes anything. */
  checkRemovable?(path: string): Promise<void>;
  /** Optional, for a backend that joins others: the path at which the one that holds this path starts. */
  mountOf?(path: string): Promise<string>;
  /**
   * Optional: tells the name of each member of a folder that another program changes, until the function that it gives is
   * called. A call with no name says that it has lost track, and has ended. It gives `undefined` where it cannot know.
   */
  watch?(folder: string, listener: (name: string | undefined) => void): Promise<(() => void) | undefined>;
}

/** Dead properties by Clark name. Each value is the property's element as XML text, to be kept as it is. */
export type Properties = ReadonlyMap<string, string>;

/** Dead properties. */
export interface PropertyStore {
  /** The properties of a batch of paths. Paths that have none may be left out. */
  get(paths: readonly string[]): Promise<ReadonlyMap<string, Properties>>;
  /** Sets them all or none. `undefined` removes one. */
  update(path: string, changes: ReadonlyMap<string, string | undefined>): Promise<void>;
}

/** A write lock. */
export interface Lock {
  /** A URI that no other lock has. */
  readonly token: string;
  /** The lock's root. */
  readonly path: string;
  readonly scope: 'exclusive' | 'shared';
  /** Whether it also covers all that lies below. */
  readonly deep: boolean;
  /** In milliseconds since 1970. */
  readonly expires: number;
  /** The client's `DAV:owner` element, as XML text. */
  readonly owner?: string | undefined;
  /** Who took it, if anybody was logged in. */
  readonly user?: string | undefined;
}

/** Locks. The server looks for conflicts and ignores expired locks, so a store only keeps them. */
export interface LockStore {
  /** The locks rooted at any of a batch of paths. */
  at(paths: readonly string[]): Promise<Lock[]>;
  /** The locks rooted strictly below the path. */
  below(path: string): Promise<Lock[]>;
  /** The store may forget locks that expired before `now`. One that is full throws a `DavError` with 507. */
  add(lock: Lock, now: number): Promise<void>;
  /** Changes the expiry of the lock that has this token. */
  refresh(lock: Lock, expires: number): Promise<void>;
  /** Removes the lock that has this token, if it is there. */
  remove(lock: Lock): Promise<void>;
}

/** Where a path is really stored. */
export interface Place {
  /** One that joins no others. */
  readonly backend: Backend;
  /** Its stores: those of the running transaction, if there is one. */
  readonly stores: Stores;
  readonly path: string;
}

/** The stores, inside or outside a transaction. */
export interface Stores<S extends Staged = Staged> {
  readonly files: FileStore<S>;
  readonly properties: PropertyStore;
  readonly locks: LockStore;
  /**
   * Required inside a transaction that can roll back: makes its changes so far durable, and goes on holding its paths.
   * A move from another backend calls it before it removes the source.
   */
  flush?(): Promise<void>;
  /**
   * Optional: whether the files at and below the path can grow by `bytes` and still hold at most `limit`. Inside a
   * transaction, a yes also keeps that room from all other transactions until this one ends, so that together they
   * cannot pass the limit. A backend has it both inside and outside, or neither. Without it, quota holds the whole
   * limited folder for each change.
   */
  reserve?(path: string, bytes: number, limit: number): Promise<boolean>;
  /** Optional: what plugins remember. A backend that joins others has those of its root, or else of its first mount. */
  readonly records?: RecordStore | undefined;
  /**
   * Optional, and only of use inside a transaction: when its next change of the path replaces, patches or removes what is
   * there, that is kept with its properties as `name` in `KEPT_FOLDER`, as a part of that change. With no name, the wish
   * is taken back. With `now`, a copy is kept at once.
   */
  keep?(path: string, name: string | undefined, when?: 'destroyed' | 'now'): Promise<void>;
  /** For a backend that joins others. Call it through `placeOf`. */
  placeOf?(path: string): Promise<Place | undefined>;
}

/** Where a server keeps everything. `backendContract` from `/testing` checks one. */
export interface Backend<S extends Staged = Staged> extends Stores<S> {
  /**
   * Runs `work` while no other transaction, in any process, holds one of the paths, an ancestor or a descendant, in any
   * Unicode normal form. `work` checks preconditions and then makes its change, through the stores that it is given.
   * When the promise resolves, the change is durable. If `work` throws, a backend may roll back but does not have to.
   * `work` runs at most once. It may stage uploads and read through the backend itself, so neither may wait for it.
   */
  transaction<T>(paths: readonly string[], work: (stores: Stores<S>) => Promise<T>): Promise<T>;
  /** Optional: true where nothing can be changed, so that the server neither tries nor offers it. */
  isReadOnly?(path: string): boolean;
  /** Optional: a URL that names the storage, so that two mounts over the same files are refused. */
  readonly location?: string | undefined;
  /** Optional: true if no other process has transactions on the storage, and its stores also work outside any. */
  readonly exclusive?: boolean | undefined;
  /** For a backend that joins others: the paths strictly below this one at which another stored tree starts. */
  mountsBelow?(path: string): readonly string[];
  /** Optional: rejects if a service that it needs is down. `health` asks, besides looking at the root. */
  check?(): Promise<void>;
  /** Optional: what `metrics()` shows of it. */
  figures?(): Promise<readonly Figure[]>;
  /** Optional: frees connections and files. */
  close?(): Promise<void>;
}
