import type { Carry } from '../../state/state.js';

// Work of several steps that has begun. It is stored as JSON, as part of the state's format. What format 1 lacks is
// optional here.

/** A location in terms that still hold when the whole folder has been moved: in the staging folder, or a path. */
export type Reference = { staged: string } | { beside: string };

export interface PatchIntent {
  kind: 'patch';
  path: string;
  /** Left out where the next mount would give the file another number. */
  ino?: number | undefined;
  /** The size and modified time before the patch. */
  size: number;
  modified: number;
  offset: number;
  end: number;
  started: number;
  /** The bytes that the patch overwrites. */
  saved: Reference | undefined;
  /** The bytes that it writes. */
  incoming?: Reference | undefined;
}

/** Something is renamed into place. */
export interface InstallIntent {
  kind: 'install';
  /** The destination. Format 1 has it only in `carry`. */
  path?: string | undefined;
  /** Of what is arriving: if the destination has it, the rename took place. Left out as for a patch. */
  ino?: number | undefined;
  /** Where it comes from, and its size if it is a file. If it has gone from there, the rename took place too. */
  incoming?: Reference | undefined;
  size?: number | undefined;
  aside: Reference | undefined;
  /** Set if what was there stays where it is set aside, and gets a copy of its properties. */
  keep?: Carry | undefined;
  carry: Carry | undefined;
}

/** A name gets another spelling, by way of a scratch name. */
export interface RespellIntent {
  kind: 'respell';
  via: Reference;
  carry: Carry;
}

/** A folder is removed piece by piece, and a whole copy of it takes its place. */
export interface LiftIntent {
  kind: 'lift';
  path: string;
  copy: Reference;
}

/** A scratch name among the served files, or a folder that may hold fleeting names. */
interface LeftoverIntent {
  kind: 'scratch' | 'nursery';
  path: string;
}

export type Intent = (LeftoverIntent | InstallIntent | LiftIntent | PatchIntent | RespellIntent) & {
  /** The path at which the disk of the work was mounted. Without that disk, nothing can be told about it. */
  mount?: string | undefined;
};
