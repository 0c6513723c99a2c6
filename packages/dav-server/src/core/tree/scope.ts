import type { Backend } from '../../backend/types.js';
import type { DavLimits } from '../limits.js';
import type { Access } from './access.js';
import type { Committer } from './committer.js';

/** What one user's reads and changes go through. */
export interface Scope {
  readonly backend: Backend;
  readonly limits: DavLimits;
  readonly access: Access;
  readonly committer: Committer;
  /** Paths at the top that no listing shows. */
  readonly unlisted: readonly string[];
}
