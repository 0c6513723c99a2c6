import type { SqliteState } from '../../state/sqlite-state.js';
import type { Root } from '../names/root.js';
import type { Readers } from '../read/readers.js';
import type { ScratchSpace } from './scratch.js';

/** What every change to a served folder works with. */
export interface Workshop {
  readonly root: Root;
  readonly state: SqliteState;
  readonly scratch: ScratchSpace;
  readonly readers: Readers;
  /** Whether a change waits for the disk before it counts as done. */
  readonly fsync: boolean;
}
