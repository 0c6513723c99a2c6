import { type Entry, type FileStore, joinPath, type OpenFile, type Stores } from '@sabrewing/dav-server';
import type { Extent } from '../objects/extents.js';
import type { Holds } from '../objects/holds.js';
import { readExtents } from '../objects/read.js';
import { Upload } from '../objects/upload.js';
import type { Sql } from '../postgres/pool.js';
import type { Services } from '../services.js';
import { entryOf, locate, placeOf, ROW, type Row, stepsTo, storableName } from './entries.js';
import type { Session } from './session.js';
import { copy, keepCopy, makeFolder, move, remove } from './tree-changes.js';
import { usageAt } from './usage.js';
import { patch, setModified, write } from './writes.js';

const BATCH_SIZE = 500;

/** One statement, so that the entry and its extents are of one version. */
const OPEN = `select ${ROW}, case when not folder then (
    select json_agg(extent order by start)
    from (select start, length, object, skip from @.extents where entry = found.id) as extent) end as extents
  from @.find($1, $2) as found order by step`;

/** No connection is kept between batches, so a slow client costs the database nothing. */
async function* list(sql: Sql, path: string): AsyncGenerator<Entry[]> {
  const folder = await locate(sql, path);
  for (let after = ''; folder.row; ) {
    const rows = await sql<Row & { key: string }>(
      `select ${ROW}, key from @.members($1, $2, ${BATCH_SIZE}) order by key`,
      [folder.row.id, after],
    );
    if (rows.length > 0) yield rows.map((row) => entryOf(joinPath(folder.path, row.name), row));
    const last = rows[BATCH_SIZE - 1];
    if (!last) return;
    after = last.key;
  }
}

export function createFileStore(services: Services, holds: Holds, session: Session): Pick<Stores, 'files' | 'keep'> {
  const { sql, change, watch } = session;
  const wishes = new Map<string, string>();
  /** Runs a change of the last path, with the name under which what is there now is to be kept. */
  const destroying = <T>(paths: string[], work: (held: Sql, name: string | undefined) => Promise<T>): Promise<T> => {
    const path = paths.at(-1) ?? '';
    const name = wishes.get(path);
    wishes.delete(path);
    return change(paths, (held) => work(held, name));
  };
  const rewriting = (path: string, work: (held: Sql) => Promise<Entry>): Promise<Entry> =>
    destroying([path], async (held, name) => {
      if (name !== undefined) await keepCopy(held, path, name);
      return work(held);
    });
  const keep: Stores['keep'] = async (path, name, when) => {
    if (name === undefined) wishes.delete(path);
    else if (when === 'now') await change([path], (held) => keepCopy(held, path, name));
    else wishes.set(path, name);
  };
  const files: FileStore<Upload> = {
    async stat(path) {
      const place = await locate(sql, path);
      return place.row && entryOf(place.path, place.row);
    },
    list: (path) => list(sql, path),
    async open(path): Promise<OpenFile | undefined> {
      const bucket = await services.bucket();
      const rows = await sql<Row & { extents: Extent[] | null }>(OPEN, stepsTo([path]).values);
      const place = placeOf(path, rows);
      if (!place.row || place.row.folder) return undefined;
      const extents = rows.at(-1)?.extents ?? [];
      const release = holds.keep(extents);
      return {
        entry: entryOf(place.path, place.row),
        read: (range) => watch(readExtents(bucket, extents, range)),
        close: async () => release(),
      };
    },
    async stage(path, content, { modified }) {
      storableName(path);
      return new Upload(services, holds, modified).receive(watch(content));
    },
    usage: (path) => usageAt(sql, path),
    // No other program reaches these files.
    watch: async () => () => {},
    write: (path, upload) => rewriting(path, (held) => write(held, path, upload)),
    patch: (path, upload, offset) => rewriting(path, (held) => patch(held, path, upload, offset)),
    setModified: (path, time) => change([path], (held) => setModified(held, path, time)),
    makeFolder: (path) => change([path], (held) => makeFolder(held, path)),
    remove: (path) => destroying([path], (held, name) => remove(held, path, name)),
    copy: (from, to, { recursive }) => destroying([from, to], (held, name) => copy(held, from, to, recursive, name)),
    move: (from, to) => destroying([from, to], (held, name) => move(held, from, to, name)),
  };
  return { files, keep };
}
