import type { RecordStore } from '../records.js';
import type { LockStore, PropertyStore } from '../types.js';

/** A copy or move, as far as properties and locks care. */
export interface Carry {
  from: string;
  to: string;
  recursive: boolean;
  move: boolean;
}

/** Properties and locks that are kept apart from the files, and must be told what happens to those. */
export interface State {
  readonly properties: PropertyStore;
  readonly locks: LockStore;
  readonly records: RecordStore;
  /** Something was removed: drops its properties and locks, and those below. */
  forget(path: string): Promise<void>;
  /** Something is about to be created: drops properties that a file removed by another program left there. */
  prepare(path: string): Promise<void>;
  carry(carry: Carry): Promise<void>;
  close(): void;
}
