import type { Stores } from '../../backend/types.js';
import type { Maybe } from '../../maybe.js';
import type { Change, Operation } from './change.js';

/** What a tree asks and tells. The plugins answer, for one user. */
export interface Hooks {
  /** Whether anybody has a say in access. */
  readonly guarded: boolean;
  access(operation: Operation, path: string): Maybe<boolean>;
  /** Whether the path may at least be named, to add something there. It is `false` if no plugin ever conceals. */
  mayReach(path: string): Maybe<boolean>;
  /** More paths that a change to this one must hold. */
  dependsOn(path: string): Promise<string[]>;
  /** Throws to refuse. */
  beforeChange(change: Change, stores: Stores): Promise<void>;
  /** Never rejects. */
  afterChanges(changes: readonly Change[]): Promise<void>;
}
