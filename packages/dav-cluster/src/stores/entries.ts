import { DavError, type Entry, joinPath, nameOf } from '@sabrewing/dav-server';
import type { Sql } from '../postgres/pool.js';

/** Well within the 2,700 bytes of an index entry, and above the 765 that a name from a desktop can have. */
const MAX_NAME_BYTES = 1024;

export interface Row {
  id: number;
  name: string;
  folder: boolean;
  size: number;
  created: number;
  modified: number;
  tag: string;
}

export const ROW = 'id, name, folder, size, created, modified, tag';

/** Where a path leads. */
export interface Place {
  /** As it is stored, as far as it exists. */
  path: string;
  row: Row | undefined;
  /** The ids of the folders above it, from the root down. `undefined` if its parent is not a folder. */
  above: number[] | undefined;
}

const namesIn = (path: string): string[] => (path === '' ? [] : path.split('/'));

const keyOf = (name: string): string => name.normalize('NFC');

/** The last name of a path that is about to be stored. */
export function storableName(path: string): string {
  const name = nameOf(path);
  if (Buffer.byteLength(keyOf(name)) <= MAX_NAME_BYTES) return name;
  throw new DavError(414, `A name is limited to ${MAX_NAME_BYTES} bytes`);
}

export function entryOf(path: string, { folder, size, created, modified, tag }: Row): Entry {
  return { path, kind: folder ? 'folder' : 'file', size, created, modified, etag: folder ? undefined : `"${tag}"` };
}

/** The two arguments of the SQL function `find`, with shared folders looked up once, and each path's last step. */
export function stepsTo(paths: readonly string[]): { values: [number[], string[]]; ends: number[] } {
  const parents: number[] = [];
  const keys: string[] = [];
  const known = new Map<string, number>();
  const ends = paths.map((path) => {
    // The driver would send U+FFFD in its place, and so reach another file.
    if (/\p{Surrogate}/u.test(path)) throw new DavError(400, 'A name must be well-formed Unicode');
    let step = 0;
    for (const key of namesIn(keyOf(path))) {
      const edge = `${step}/${key}`;
      if (!known.has(edge)) {
        parents.push(step);
        known.set(edge, keys.push(key));
      }
      step = known.get(edge) ?? 0;
    }
    return step;
  });
  return { values: [parents, keys], ends };
}

/** `rows` are what `find` gave for this one path, in order. */
export function placeOf(path: string, rows: readonly Row[]): Place {
  const names = namesIn(path);
  const folders = rows.slice(0, names.length);
  return {
    path: names.map((name, index) => rows[index + 1]?.name ?? name).reduce(joinPath, ''),
    row: rows[names.length],
    above:
      folders.length === names.length && folders.at(-1)?.folder !== false ? folders.map(({ id }) => id) : undefined,
  };
}

export async function locate(sql: Sql, path: string): Promise<Place> {
  return placeOf(path, await sql<Row>(`select ${ROW} from @.find($1, $2) order by step`, stepsTo([path]).values));
}

export async function locateExisting(sql: Sql, path: string): Promise<Place & { row: Row; above: number[] }> {
  const { row, above, path: stored } = await locate(sql, path);
  if (!row || !above) throw new DavError(404, 'There is nothing at this URL');
  return { path: stored, row, above };
}

/** A place where something can be put. `values` are its parent, name and key. */
export interface Slot extends Place {
  above: number[];
  values: [number, string, string];
}

export async function locateSlot(sql: Sql, path: string): Promise<Slot> {
  const name = storableName(path);
  const { row, above, path: stored } = await locate(sql, path);
  const parent = above?.at(-1);
  if (!above || parent === undefined) throw new DavError(409, 'The parent folder does not exist');
  return { path: stored, row, above, values: [parent, name, keyOf(name)] };
}
