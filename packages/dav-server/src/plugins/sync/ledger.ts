import { nameKey, pathKey, treeKey } from '../../backend/path-keys.js';
import type { RecordStore } from '../../backend/records.js';
import type { Entry } from '../../backend/types.js';
import { nameOf, parentOf } from '../../paths.js';

// The index of one backend: each member of each folder that has been asked about, with the number of its last change.
// Numbers are given when a change is noticed, by one writer at a time, so none can turn up behind a token.

/** Its number is the version of the format. The index can be rebuilt, at the cost of all tokens. */
export const SPACE = 'sync-1';

/** A member of a folder, or what is left of one. */
export interface Row {
  path: string;
  /** The number of its last change, and of the first that is remembered. */
  seq: number;
  born: number;
  entry: Omit<Entry, 'path'>;
  /** What tells its versions apart. A member that has been removed has none. */
  signature?: string | undefined;
  /** What it was before it became this link. Who may read only that has to hear that it is gone. */
  earlier?: Omit<Entry, 'path'> | undefined;
}

/** A number, and random text that a restored backup would not give it again. */
export type Mark = [seq: number, stamp: string];

/** A folder whose members have rows. */
export interface Tracked {
  path: string;
  /** Changes when another folder takes its place. */
  life: string;
  /** Of the last changes at or below it, newest first. */
  marks: [Mark, ...Mark[]];
  /** The number of the last of those that was more than the first reading of a folder. */
  changed?: number | undefined;
  /** Removals up to these numbers are forgotten: of its own members, and of all below it. */
  floor: number;
  deepFloor: number;
}

/** The last number that was given, and how many removals and stamps are kept. */
export interface Head {
  seq: number;
  removed: number;
  stamps: number;
}

export const numberKey = (seq: number): string => seq.toString(36).padStart(11, '0');
export const numberIn = (key: string): number => Number.parseInt(key.slice(-11), 36);

type Key = (path: string) => string;

/** The keys of the records, and the prefixes of their ranges. */
export const keys: Record<'head' | 'changes' | 'removals' | 'stamps' | 'hints', string> &
  Record<'row' | 'rowsIn' | 'rowsBelow' | 'changesIn' | 'tracked' | 'trackedBelow' | 'unread' | 'unreadBelow', Key> = {
  head: 'h',
  row: (path) => `e${pathKey(parentOf(path))}${nameKey(nameOf(path))}`,
  rowsIn: (folder) => `e${pathKey(folder)}`,
  rowsBelow: (folder) => `e${treeKey(folder)}`,
  /** With a number, these lead to a path: among the members of one folder, among all, and among the removed. */
  changesIn: (folder) => `l${pathKey(folder)}`,
  changes: 'd',
  removals: 'g',
  tracked: (path) => `f${pathKey(path)}`,
  trackedBelow: (path) => `f${treeKey(path)}`,
  /** A folder that has to be read before its rows are believed. */
  unread: (path) => `u${pathKey(path)}`,
  unreadBelow: (path) => `u${treeKey(path)}`,
  stamps: 't',
  /** What a transaction has changed, until somebody has looked. */
  hints: 'm',
};

export const isFolder = (entry: Row['entry'] | undefined): boolean =>
  entry?.kind === 'folder' && entry.linkTo === undefined;

export async function readJson<T>(
  records: Pick<RecordStore, 'get'>,
  wanted: readonly string[],
): Promise<(T | undefined)[]> {
  const found = await records.get(SPACE, wanted);
  return wanted.map((key) => {
    const text = found.get(key);
    return text === undefined ? undefined : JSON.parse(text);
  });
}
