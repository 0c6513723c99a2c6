import { collectorLock } from '../postgres/advisory-locks.js';
import type { Sql } from '../postgres/pool.js';
import type { Services } from '../services.js';
import { removeObject } from './upload.js';

const BATCH = 1000;
const DELETES_AT_ONCE = 16;
const EXPIRED = `since < now() - $1 * interval '1 millisecond'`;

/** Moves a batch of objects that nothing has named for the grace period to `doomed`. True if there may be more. */
async function condemn(sql: Sql, gracePeriod: number): Promise<boolean> {
  const stamped = await sql(
    `update @.holds set since = clock_timestamp()
     where ctid = any(array(select ctid from @.holds where since is null limit ${BATCH})) returning 1`,
  );
  // With these rows locked no extent or hold can be added for them, and the statements below see all earlier ones.
  const due = await sql<{ id: string }>(
    `select id from @.objects
     where id = any(array(select object from @.holds where ${EXPIRED} order by since limit ${BATCH}))
     for update skip locked`,
    [gracePeriod],
  );
  const ids = due.map(({ id }) => id);
  const ended = await sql(`delete from @.holds where ${EXPIRED} and object = any($2) returning 1`, [gracePeriod, ids]);
  await sql(
    `with unused as (
       delete from @.objects where id = any($1)
         and not exists (select from @.extents where object = objects.id)
         and not exists (select from @.holds where object = objects.id)
       returning id, upload)
     insert into @.doomed select * from unused`,
    [ids],
  );
  return stamped.length === BATCH || ended.length >= BATCH;
}

/** A row goes only after its object, so a crash in between is harmless. */
async function purge(services: Services, signal: AbortSignal): Promise<number> {
  const bucket = await services.bucket();
  let removed = 0;
  while (!signal.aborted) {
    const doomed = await services.sql<{ id: string; upload: string | null }>(
      `select id, upload from @.doomed order by random() limit ${DELETES_AT_ONCE}`,
    );
    if (doomed.length === 0) break;
    const results = await Promise.allSettled(doomed.map(({ id, upload }) => removeObject(bucket, id, upload)));
    const gone = doomed.filter((_, index) => results[index]?.status === 'fulfilled').map(({ id }) => id);
    removed += (await services.sql('delete from @.doomed where id = any($1) returning 1', [gone])).length;
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }
  return removed;
}

/** Removes unused objects, and gives their number. It goes by the database alone, and never lists the bucket. */
export async function sweep(services: Services, signal: AbortSignal): Promise<number> {
  const { schema, gracePeriod } = services.settings;
  let removed = 0;
  for (let more = true; more && !signal.aborted; ) {
    more = await services.transaction([collectorLock(schema)], ({ sql }) => condemn(sql, gracePeriod));
    removed += await purge(services, signal);
  }
  return removed;
}
