import { pathKey } from '../../backend/path-keys.js';
import { KEPT_FOLDER } from '../../backend/place.js';
import type { RecordStore } from '../../backend/records.js';
import { joinPath } from '../../paths.js';

// The history of one backend, in its own paths. What was destroyed lies in the kept folder, under its event's id.

/** Its number is the version of the format. */
export const SPACE = 'history-1';

/** What was at a path until it was destroyed. */
export interface Version {
  id: string;
  path: string;
  /** No two versions of a path have the same. */
  time: number;
  user?: string | undefined;
  cause: 'delete' | 'write' | 'copy' | 'move';
}

/** One change. Taking them back from the last to the first gives the tree as it was. */
export interface Event {
  /** Ids sort by time. */
  id: string;
  time: number;
  path: string;
  /** What was at the path: nothing, a version, something that is not kept, or so many bytes of what is there now. */
  before: 'nothing' | Version | 'lost' | number;
  /** Where it came from, if it was moved here. */
  from?: string | undefined;
  /** Of the version, once it is counted in the totals. */
  bytes?: number | undefined;
}

export interface Totals {
  bytes: number;
  /** Events up to this time have been dropped. */
  horizon: number;
}

/** The name that a file had before an editor moved it out of the way. */
export interface Alias {
  path: string;
  time: number;
}

const OFFSET = 2 ** 45;

export const timeKey = (time: number): string =>
  Math.max(Math.floor(time) + OFFSET, 0)
    .toString(36)
    .padStart(10, '0');

/** The first letter of each kind of key. An event's id follows `events` and `unsettled`. */
export const keys = { totals: 'h', events: 't', unsettled: 'n', versions: 'v', aliases: 'a', pins: 'p' } as const;

export const versionKey = ({ path, time }: Pick<Version, 'path' | 'time'>): string =>
  keys.versions + pathKey(path) + timeKey(time);
export const aliasKey = (path: string): string => keys.aliases + pathKey(path);
export const keptPath = ({ id }: Pick<Version, 'id'>, rest = ''): string => joinPath(joinPath(KEPT_FOLDER, id), rest);
export const versionOf = ({ before }: Event): Version | undefined => (typeof before === 'object' ? before : undefined);

export async function readOne<T>(records: RecordStore, key: string): Promise<T | undefined> {
  const text = (await records.get(SPACE, [key])).get(key);
  return text === undefined ? undefined : JSON.parse(text);
}

export async function newestVersion(records: RecordStore, path: string): Promise<Version | undefined> {
  const [found] = await records.range(SPACE, { prefix: keys.versions + pathKey(path), reverse: true, limit: 1 });
  return found && JSON.parse(found[1]);
}

/** The records of an event, or with `present` off their removal. */
export function recordsOf(event: Event, present: boolean): [string, string | undefined][] {
  const version = versionOf(event);
  const text = (value: object): string | undefined => (present ? JSON.stringify(value) : undefined);
  const records: [string, string | undefined][] = [[keys.events + event.id, text(event)]];
  if (!version) return records;
  const unsettled = present && event.bytes === undefined ? '' : undefined;
  return [...records, [versionKey(version), text(version)], [keys.unsettled + event.id, unsettled]];
}
