import type { Readable } from 'node:stream';
import type { ClientResponse, RequestOptions } from '@sabrewing/client';
import type { BodyInit } from '@sabrewing/http-messages';
import type { XmlElement } from '@sabrewing/xml-service';
import type { ChangesOptions, DavChanges } from './changes.js';
import type { DownloadOptions } from './download.js';
import type { DavEntry } from './entry.js';
import type { ListOptions, StatOptions } from './listing.js';
import type { DavLock } from './lock-tokens.js';
import type { LockOptions, RefreshOptions } from './locks.js';
import type { DavMultiStatus, DavProperties } from './multistatus.js';
import type { DavCallOptions } from './options.js';
import type { DavPath } from './paths.js';
import type { DavQuota, DepthOptions, PropertyNames } from './properties.js';
import type { DavFile, FileInfo, ReadOptions } from './read.js';
import type { DavXmlService } from './session.js';
import type { CopyOptions, MkdirOptions, MoveOptions } from './tree.js';
import type { UploadOptions, UploadResult } from './upload/upload.js';
import type { WalkOptions } from './walk.js';
import type { ChangeOptions, PatchOptions, WriteOptions, WriteResult } from './write.js';

/** At depth 0 it gives the resource's own value. Deeper, it gives each resource's by path, the folder's included. */
interface PropFind<Value> {
  (path: DavPath, names: PropertyNames, options?: DepthOptions<0>): Promise<Value>;
  (
    path: DavPath,
    names: PropertyNames,
    options: DavCallOptions & { depth: 1 | 'infinity' },
  ): Promise<Map<string, Value>>;
}

/** A WebDAV client. Paths are plain, and start at the base URL. Its functions need no `this`. */
export interface DavClient {
  /** The members of a folder, in the server's order. */
  list(path?: DavPath, options?: ListOptions): Promise<DavEntry[]>;
  /** The same as they arrive. The listing is complete only if the loop ends without an error. */
  entries(path?: DavPath, options?: ListOptions): AsyncGenerator<DavEntry, void>;
  /** Everything below a folder, each folder before its members. */
  walk(path?: DavPath, options?: WalkOptions): AsyncGenerator<DavEntry, void>;
  /** What has changed in a folder since a token. It fails with `UNSUPPORTED` or `INVALID_SYNC_TOKEN` if the server cannot tell. */
  changes(path?: DavPath, options?: ChangesOptions): Promise<DavChanges>;
  stat(path?: DavPath, options?: StatOptions): Promise<DavEntry>;
  /** `false` only if the server says that it is not there. Any other failure throws. */
  exists(path: DavPath, options?: DavCallOptions): Promise<boolean>;

  /** Opens a file: its ETag and other facts, and a body that streams. */
  read(path: DavPath, options?: ReadOptions): Promise<DavFile>;
  readBytes(path: DavPath, options?: ReadOptions): Promise<ReturnType<Uint8Array['slice']>>;
  /** Decodes by the byte order mark, else by `encoding`, else as UTF-8. */
  readText(path: DavPath, options?: ReadOptions & { encoding?: string | undefined }): Promise<string>;
  readStream(path: DavPath, options?: ReadOptions): Promise<Readable>;
  /** Saves to a local file, which is replaced only when the download is whole. It resumes. */
  download(path: DavPath, file: string | URL, options?: DownloadOptions): Promise<FileInfo>;

  /** One PUT of text, bytes, a stream or any other body. */
  write(path: DavPath, data: NonNullable<BodyInit>, options?: WriteOptions): Promise<WriteResult>;
  /** Writes part of an existing file. It fails with `UNSUPPORTED` where that is not known to work. */
  patch(path: DavPath, data: NonNullable<BodyInit>, options: PatchOptions): Promise<WriteResult>;
  /** Sends a local file under a temporary name, and renames it when it is whole. It resumes. */
  upload(file: string | URL, path: DavPath, options?: UploadOptions): Promise<UploadResult>;

  mkdir(path: DavPath, options?: MkdirOptions): Promise<void>;
  copy(from: DavPath, to: DavPath, options?: CopyOptions): Promise<void>;
  move(from: DavPath, to: DavPath, options?: MoveOptions): Promise<void>;
  /** Deletes a file, or a folder with all that it holds. */
  delete(path: DavPath, options?: ChangeOptions): Promise<void>;

  /** The properties that the server gave without an error. */
  propFind: PropFind<DavProperties>;
  /** All properties, by status. */
  propFindUnfiltered: PropFind<Map<number, DavProperties>>;
  /** Sets the properties of an object or a Map, and removes those that are `null`. */
  propPatch(path: DavPath, changes: object, options?: DavCallOptions): Promise<void>;
  quota(path?: DavPath, options?: DavCallOptions): Promise<DavQuota>;
  /** A REPORT that is answered with a multistatus. The statuses inside are results, not errors. */
  report(path: DavPath, body: string | XmlElement, options?: DepthOptions): Promise<DavMultiStatus>;
  /** The features in the `DAV` header. */
  options(path?: DavPath, options?: DavCallOptions): Promise<string[]>;

  lock(path: DavPath, options?: LockOptions): Promise<DavLock>;
  refreshLock(lock: DavLock, options?: RefreshOptions): Promise<DavLock>;
  unlock(lock: DavLock, options?: DavCallOptions): Promise<void>;
  /** A client that sends the tokens of these locks with each change that needs them. */
  holding(...locks: DavLock[]): DavClient;
  /**
   * Locks, runs `work` with a client that holds the lock, refreshes it meanwhile, and always releases it. If the lock
   * is lost, that client and `lock.signal` abort, and the call fails with `LOCK_LOST`.
   */
  withLock<T>(
    path: DavPath,
    work: (locked: DavClient, lock: DavLock & { signal: AbortSignal }) => T | Promise<T>,
    options?: LockOptions,
  ): Promise<T>;

  /** Any request through the HTTP client below. It takes a URL reference, not a plain path. */
  request(method: string, url?: string | URL, options?: RequestOptions): Promise<ClientResponse>;
  /** Resolves a URL reference, such as an href, against the base URL. */
  getAbsoluteUrl(reference: string): string;
  parseMultiStatus(body: string | Uint8Array): DavMultiStatus;
  /** Reads and writes this client's property values. */
  readonly xml: DavXmlService;
  /** Closes its connections. A process exits without it. */
  close(): Promise<void>;
}
