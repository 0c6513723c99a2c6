import { type Entry, type FileStore, joinPath, type OpenFile } from '@sabrewing/dav-server';
import type { Extent } from '../objects/extents.js';
import type { Holds } from '../objects/holds.js';
import { readExtents } from '../objects/read.js';
import { Upload } from '../objects/upload.js';
import type { Sql } from '../postgres/pool.js';
import type { Services } from '../services.js';
import { entryOf, locate, placeOf, ROW, type Row, stepsTo, storableName } from './entries.js';
import type { Session } from './session.js';
import { copy, makeFolder, move, remove } from './tree-changes.js';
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

export function createFileStore(services: Services, holds: Holds, session: Session): FileStore<Upload> {
  const { sql, change, watch } = session;
  return {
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
    write: (path, upload) => change([path], (held) => write(held, path, upload)),
    patch: (path, upload, offset) => change([path], (held) => patch(held, path, upload, offset)),
    setModified: (path, time) => change([path], (held) => setModified(held, path, time)),
    makeFolder: (path) => change([path], (held) => makeFolder(held, path)),
    remove: (path) => change([path], (held) => remove(held, path)),
    copy: (from, to, { recursive }) => change([from, to], (held) => copy(held, from, to, recursive)),
    move: (from, to) => change([from, to], (held) => move(held, from, to)),
  };
}
