import { outage, reasonOf } from './errors.js';
import { checkLayout, folderOf, markLayout, reachBucket } from './objects/layout.js';
import type { Settings } from './options.js';
import type { AdvisoryLock } from './postgres/advisory-locks.js';
import { inspectSchema, migrate, readCluster, refuseIfElsewhere } from './postgres/migrate.js';
import { MIGRATIONS } from './postgres/migrations.js';
import { Pool, type Sql } from './postgres/pool.js';
import { runTransaction, type Transaction } from './postgres/transaction.js';
import { Bucket } from './s3/bucket.js';
import { Transport } from './s3/transport.js';

interface Joined {
  id: string;
  bucket: Bucket;
}

/** PostgreSQL and S3. The first use migrates and checks them, and if that fails the next use tries again. */
export class Services {
  readonly settings: Settings;
  // Work in a transaction may wait for a single statement, but never the reverse. In one pool they would deadlock.
  readonly #transactions: Pool;
  readonly #statements: Pool;
  readonly #transport: Transport;
  readonly #onUse: () => void;
  #joined: Promise<Joined> | undefined;
  /** Outlasts an outage of PostgreSQL. Without the right to list, S3 refuses to say that a key is missing. */
  #lastBucket: Bucket | undefined;
  #checking: Promise<void> | undefined;

  constructor(settings: Settings, onUse: () => void) {
    this.settings = settings;
    this.#transactions = new Pool(settings, Math.floor(settings.maxConnections / 2));
    this.#statements = new Pool(settings, Math.ceil(settings.maxConnections / 2));
    this.#transport = new Transport(settings.s3, settings.timeout);
    this.#onUse = onUse;
  }

  readonly sql: Sql = async (text, values, patience) => {
    await this.#join();
    return this.#statements.sql(text, values, patience);
  };

  async bucket(): Promise<Bucket> {
    return (await this.#join()).bucket;
  }

  async transaction<T>(locks: readonly AdvisoryLock[], work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const { id } = await this.#join();
    return runTransaction(this.#transactions, locks, async (transaction) => {
      await this.#verify(transaction.sql, id);
      return work(transaction);
    });
  }

  /** Asks both services. Callers at the same time share one question. */
  check(): Promise<void> {
    this.#checking ??= this.#check().finally(() => {
      this.#checking = undefined;
    });
    return this.#checking;
  }

  /** Asks each service by itself, and gives the seconds that it took, or `undefined` if it failed. */
  async timings(): Promise<Record<'postgres' | 's3', number | undefined>> {
    const { s3, onWarning } = this.settings;
    const timed = async (ask: () => Promise<unknown>): Promise<number | undefined> => {
      const started = performance.now();
      return ask().then(
        () => (performance.now() - started) / 1000,
        () => undefined,
      );
    };
    const [postgres, bucket] = await Promise.all([
      timed(() => this.#statements.sql('select')),
      timed(() => reachBucket(this.#lastBucket ?? new Bucket(this.#transport, s3.prefix, onWarning))),
    ]);
    return { postgres, s3: bucket };
  }

  /** Asks both services and changes nothing. Gives a line for what the next start would do. */
  async inspect(): Promise<string[]> {
    const { schema, s3 } = this.settings;
    const { cluster } = await inspectSchema(this.#statements.sql, schema);
    if (!cluster) {
      await reachBucket(new Bucket(this.#transport, s3.prefix));
      return [`The schema "${schema}" has no tables yet. The first start makes them`];
    }
    await checkLayout(new Bucket(this.#transport, folderOf(s3.prefix, cluster.id)), folderOf(s3.prefix, cluster.id));
    return cluster.version < MIGRATIONS.length
      ? [`The schema has version ${cluster.version}. The first start migrates it to ${MIGRATIONS.length}`]
      : [];
  }

  async close(): Promise<void> {
    await Promise.all([this.#transactions.close(), this.#statements.close()]);
    this.#transport.close();
  }

  async #check(): Promise<void> {
    const { id, bucket } = await this.#join();
    await this.#verify(this.#statements.sql, id);
    // It changes nothing, but a standby refuses it.
    await this.#statements.sql('delete from @.doomed where false');
    await checkLayout(bucket, folderOf(this.settings.s3.prefix, id)).catch((error: unknown) => this.#leave(error));
  }

  /** A newer node may have migrated the schema since we joined, or somebody may have replaced it. */
  async #verify(sql: Sql, id: string): Promise<void> {
    const row = await readCluster(sql).catch((error: unknown) => this.#leave(error));
    if (row.id === id) return;
    this.#joined = undefined;
    throw outage('UNAVAILABLE', 'The database now belongs to another cluster');
  }

  /** What does not pass by itself stops reads too, until joining succeeds again. */
  #leave(error: unknown): never {
    if (reasonOf(error).code !== 'UNAVAILABLE') this.#joined = undefined;
    throw error;
  }

  #join(): Promise<Joined> {
    if (this.#joined) return this.#joined;
    this.#onUse();
    this.#joined = this.#connect().catch((error: unknown) => {
      this.#joined = undefined;
      throw error;
    });
    return this.#joined;
  }

  async #connect(): Promise<Joined> {
    const { prefix } = this.settings.s3;
    const bucketOf = (id: string): Bucket => new Bucket(this.#transport, folderOf(prefix, id), this.settings.onWarning);
    const id = await migrate(this.#statements, async (created) => {
      await refuseIfElsewhere(this.settings);
      await markLayout(bucketOf(created));
    });
    await checkLayout(bucketOf(id), folderOf(prefix, id));
    this.#lastBucket = bucketOf(id);
    return { id, bucket: this.#lastBucket };
  }
}
