import type { Backend, Stores } from '@sabrewing/dav-server';
import type { ReplayStore } from '@sabrewing/http-messages';
import { reasonOf } from './errors.js';
import { type Collected, Collector } from './objects/collector.js';
import { Holds } from './objects/holds.js';
import { type ClusterOptions, resolveOptions } from './options.js';
import { pathTransactions } from './path-transactions.js';
import type { Transaction } from './postgres/transaction.js';
import { Services } from './services.js';
import { createFileStore } from './stores/files.js';
import { createLockStore } from './stores/locks.js';
import { createReplayStore, digestSecret } from './stores/logins.js';
import { createPropertyStore } from './stores/properties.js';
import type { Session } from './stores/session.js';

/** One node's view of a share that any number of nodes serve. */
export interface ClusterBackend extends Backend {
  /** Tries once to reach both services, and migrates. Rejects with a `ClusterError`. It may be called again. */
  ready(): Promise<void>;
  /** For Digest and OAuth 1.0a, so that a request cannot be replayed on another node. */
  readonly replayStore: ReplayStore;
  /** 32 random bytes that are the same on every node, for signing Digest nonces. Rejects as a request would. */
  digestSecret(): Promise<Uint8Array>;
  /** Runs the collector now. Rejects with a `ClusterError`. */
  collect(): Promise<Collected>;
  check(): Promise<void>;
  /** Waits for transactions that are under way, and closes all connections. */
  close(): Promise<void>;
}

function sessionIn({ sql, progress }: Transaction): Session {
  return {
    sql,
    change: (_, work) => work(sql),
    async *watch(content) {
      for await (const chunk of content) {
        progress();
        yield chunk;
      }
    },
  };
}

/**
 * Keeps the tree, properties and locks in PostgreSQL, and the contents of files in S3. It connects on first use. While
 * a service is down, whatever needs it is refused with 503. Throws a `DavSetupError` for an invalid option.
 */
export function clusterBackend(options: ClusterOptions): ClusterBackend {
  const settings = resolveOptions(options);
  const services = new Services(settings, () => collector.start());
  const holds = new Holds(services);
  const collector: Collector = new Collector(services, holds);
  const hold = pathTransactions(services);

  const storesFor = (session: Session): Stores => ({
    files: createFileStore(services, holds, session),
    properties: createPropertyStore(session),
    locks: createLockStore(session, settings.maxLocks),
  });
  const outside: Session = {
    sql: services.sql,
    change: (paths, work) => hold(paths, ({ sql }) => work(sql)),
    watch: (content) => content,
  };

  async function close(): Promise<void> {
    holds.close();
    await collector.close();
    await services.close();
  }

  const { hostname, port, pathname } = settings.postgres;
  let secret: Uint8Array | undefined;
  let closed: Promise<void> | undefined;
  return {
    ...storesFor(outside),
    location: `postgres://${hostname}:${port || 5432}${pathname}/${settings.schema}`,
    transaction: (paths, work) => hold(paths, (held) => work({ ...storesFor(sessionIn(held)), flush: held.flush })),
    check: () => services.check(),
    ready: () => services.check().catch((error: unknown) => Promise.reject(reasonOf(error))),
    replayStore: createReplayStore(services.sql, settings.maxNonces),
    async digestSecret() {
      secret ??= await services.transaction([], ({ sql }) => digestSecret(sql));
      return secret.slice();
    },
    collect: () => collector.run(),
    close: () => (closed ??= close()),
  };
}
