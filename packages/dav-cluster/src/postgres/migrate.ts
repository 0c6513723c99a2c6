import { outage, reasonOf } from '../errors.js';
import type { Settings } from '../options.js';
import { pathLocks } from './advisory-locks.js';
import { MIGRATIONS } from './migrations.js';
import { BULK, Pool, type Sql } from './pool.js';
import { runTransaction } from './transaction.js';

/** The one row of the `cluster` table. */
interface ClusterRow {
  version: number;
  id: string;
}

/** Throws if a newer release has migrated the schema. */
export async function readCluster(sql: Sql): Promise<ClusterRow> {
  const [row] = await sql<ClusterRow>('select version, id from @.cluster');
  if (!row) throw outage('WRONG_SETTING', 'The table "cluster" in PostgreSQL is empty: restore it from a backup');
  if (row.version <= MIGRATIONS.length) return row;
  const versions = `version ${row.version}, and this release knows up to ${MIGRATIONS.length}`;
  throw outage('NEWER_FORMAT', `The schema in PostgreSQL has ${versions}: upgrade @sabrewing/dav-cluster`);
}

export async function inspectSchema(
  sql: Sql,
  schema: string,
): Promise<{ hasSchema: boolean; cluster: ClusterRow | undefined }> {
  const [found] = await sql<{ hasSchema: boolean; hasTable: boolean; release: number; encoding: string }>(
    `select exists (select from pg_namespace where nspname = $1) as "hasSchema",
       exists (select from pg_tables where schemaname = $1 and tablename = 'cluster') as "hasTable",
       current_setting('server_version_num')::integer as release, current_setting('server_encoding') as encoding`,
    [schema],
  );
  if (!found || found.release < 130_000) throw outage('WRONG_SETTING', 'PostgreSQL must be version 13 or later');
  if (found.encoding !== 'UTF8') {
    throw outage('WRONG_SETTING', `The database's encoding must be UTF8, and is ${found.encoding}`);
  }
  return { hasSchema: found.hasSchema, cluster: found.hasTable ? await readCluster(sql) : undefined };
}

/**
 * The release that wrote version 1 passed over `dbname` in a URL, and made its tables in another database. Making new
 * ones would show its users an empty share.
 */
export async function refuseIfElsewhere(settings: Settings): Promise<void> {
  const { database, overriddenDatabase: former } = settings.postgres;
  if (former === undefined) return;
  const pool = new Pool({ ...settings, postgres: { ...settings.postgres, database: former } }, 1);
  try {
    const found = await inspectSchema(pool.sql, settings.schema).catch((error: unknown) => {
      if (reasonOf(error).code === 'UNAVAILABLE') throw error;
    });
    if (found?.cluster?.version !== 1) return;
  } finally {
    await pool.close();
  }
  const advice = `To go on with them, make the URL name "${former}" alone. Or move the schema to "${database}"`;
  throw outage(
    'WRONG_SETTING',
    `An earlier release ignored dbname, and keeps this share's tables in the database "${former}". ${advice}`,
  );
}

/**
 * Brings the schema up to date, and gives the cluster's id. It holds the root meanwhile, so nodes that start together
 * take turns and no change runs beside it. A new schema is committed only if `onCreate` succeeds.
 */
export async function migrate(pool: Pool, onCreate: (id: string) => Promise<void>): Promise<string> {
  const { schema } = pool.settings;
  const before = await inspectSchema(pool.sql, schema);
  if (before.cluster?.version === MIGRATIONS.length) return before.cluster.id;
  return runTransaction(pool, pathLocks(schema, ['']), async ({ sql }) => {
    const { hasSchema, cluster } = await inspectSchema(sql, schema);
    // IF NOT EXISTS would need the right to create schemas, even where this one has been made for us.
    if (!hasSchema) await sql(`create schema "${schema}"`);
    for (const migration of MIGRATIONS.slice(cluster?.version ?? 0)) await sql(migration, [], BULK);
    await sql('update @.cluster set version = $1', [MIGRATIONS.length]);
    const { id } = await readCluster(sql);
    if (!cluster) await onCreate(id);
    return id;
  });
}
