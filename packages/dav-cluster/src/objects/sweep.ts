import { collectorLock } from '../postgres/advisory-locks.js';
import type { Sql } from '../postgres/pool.js';
import type { Services } from '../services.js';
import type { Setbacks } from './setbacks.js';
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
     insert into @.doomed (id, upload) select * from unused`,
    [ids],
  );
  return stamped.length === BATCH || ended.length >= BATCH;
}

/** The random order keeps nodes from doing the same work. What has failed comes after what has not been tried. */
const DUE = `select id, upload from (
    select id, upload, due from @.doomed where due < to_timestamp($1) order by due limit ${BATCH}) as next
  order by due, random() limit ${DELETES_AT_ONCE}`;

/** The next run tries again. After that the pause doubles from a minute, up to the grace period or a day. */
const POSTPONE = `update @.doomed set tries = tries + 1, due = clock_timestamp()
  + least((2 ^ least(tries, 11) - 1) * interval '1 minute', $2 * interval '1 millisecond', interval '1 day')
  where id = any(array(select id from @.doomed where id = any($1) for update skip locked))`;

/** Removes the objects that were due when the run began. A row goes only after its object, so a crash is harmless. */
async function purge(services: Services, began: number, setbacks: Setbacks, signal: AbortSignal) {
  const bucket = await services.bucket();
  let removed = 0;
  while (!signal.aborted) {
    const doomed = await services.sql<{ id: string; upload: string | null }>(DUE, [began]);
    if (doomed.length === 0) break;
    const failed = new Map<string, unknown>();
    await Promise.all(
      doomed.map(({ id, upload }) => removeObject(bucket, id, upload).catch((error: unknown) => failed.set(id, error))),
    );
    for (const [id, error] of failed) setbacks.note(`remove the object ${bucket.keyOf(id)}`, error);
    const gone = doomed.map(({ id }) => id).filter((id) => !failed.has(id));
    removed += (await services.sql('delete from @.doomed where id = any($1) returning 1', [gone])).length;
    if (failed.size > 0) await services.sql(POSTPONE, [[...failed.keys()], services.settings.gracePeriod]);
    if (setbacks.hopeless(doomed.length, [...failed.values()])) return { removed, hopeless: true };
  }
  return { removed, hopeless: false };
}

/** Removes unused objects, and gives their number. It goes by the database alone, and never searches the bucket. */
export async function sweep(services: Services, setbacks: Setbacks, signal: AbortSignal): Promise<number> {
  const { schema, gracePeriod } = services.settings;
  const [clock] = await services.sql<{ now: number }>('select extract(epoch from clock_timestamp())::float8 as now');
  let removed = 0;
  for (let more = true; more && !signal.aborted; ) {
    more = await services.transaction([collectorLock(schema)], ({ sql }) => condemn(sql, gracePeriod));
    const purged = await purge(services, clock?.now ?? 0, setbacks, signal);
    removed += purged.removed;
    if (purged.hopeless) break;
  }
  return removed;
}
