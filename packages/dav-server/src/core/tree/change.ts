import type { Stores } from '../../backend/types.js';
import type { Maybe } from '../../maybe.js';
import type { Existing, MaybeExisting } from '../resource.js';

/** What access is asked for. `write` covers content, properties and locks of what already exists. */
export type Operation = 'read' | 'write' | 'create' | 'delete';

/**
 * One change to the tree. `target.entry` is what is there before it, and `size` the file's size after it, if known.
 * A write of a part has an `offset`.
 */
export type Change =
  | { type: 'create'; target: MaybeExisting; kind: 'file' | 'folder'; size: number | undefined }
  | { type: 'write'; target: Existing; size: number | undefined; offset?: number | undefined }
  | { type: 'properties'; target: Existing; names: readonly string[] }
  | { type: 'delete'; target: Existing }
  | { type: 'copy' | 'move'; target: MaybeExisting; source: Existing; recursive: boolean }
  | { type: 'lock'; target: MaybeExisting; deep: boolean }
  | { type: 'unlock'; target: MaybeExisting };

/** Sees one upload on its way. Each call may throw a `DavError` to refuse it, and then nothing is stored. */
export interface UploadWatcher {
  /** Before the chunk is staged. Keep a copy, and not the chunk itself. */
  chunk?(bytes: Uint8Array): Maybe<void>;
  /** All of it is staged, and nothing is held yet. */
  end?(): Maybe<void>;
  /** Inside the transaction, after `beforeChange`. */
  beforeCommit?(change: Change, stores: Stores): Maybe<void>;
}
