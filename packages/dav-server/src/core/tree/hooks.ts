import type { Entry, Stores } from '../../backend/types.js';
import type { Maybe } from '../../maybe.js';
import type { Change, Operation, UploadWatcher } from './change.js';

/** What a tree asks and tells. The plugins answer, for one user. */
export interface Hooks {
  /** Whether anybody has a say in access. */
  readonly guarded: boolean;
  /** The reserved names at the top that are in reach here. */
  readonly spaces: readonly string[];
  access(operation: Operation, path: string, kind?: Entry['kind']): Maybe<boolean>;
  /** Whether the path may at least be named, to add something there. It is `false` if no plugin ever conceals. */
  mayReach(path: string): Maybe<boolean>;
  /** More paths that a change to this one must hold. */
  dependsOn(path: string): Promise<string[]>;
  /** Throws to refuse. */
  beforeChange(change: Change, stores: Stores): Promise<void>;
  /** Runs the step that makes the changes, inside whatever the plugins do around it. */
  applying<T>(changes: readonly Change[], stores: Stores, apply: () => Promise<T>): Promise<T>;
  watchUpload(change: Change): Promise<UploadWatcher[]>;
  /** Never rejects. */
  afterChanges(changes: readonly Change[]): Promise<void>;
}
