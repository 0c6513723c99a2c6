import type { Backend, FailureStore, Stores } from '@sabrewing/dav-server';
import type { ReplayStore } from '@sabrewing/http-messages';
import { reasonOf } from './errors.js';
import { type Collected, Collector } from './objects/collector.js';
import { Holds } from './objects/holds.js';
import { type ClusterOptions, resolveOptions } from './options.js';
import { pathTransactions } from './path-transactions.js';
import type { Transaction } from './postgres/transaction.js';
import { Services } from './services.js';
import { createFailureStore } from './stores/failures.js';
import { createFileStore } from './stores/files.js';
import { createLockStore } from './stores/locks.js';
import { createReplayStore, digestSecret } from './stores/logins.js';
import { createPropertyStore } from './stores/properties.js';
import { createRecordStore } from './stores/records.js';
import { Reservations } from './stores/reservations.js';
import type { Session } from './stores/session.js';
import { usageAt } from './stores/usage.js';

/** One node's view of a share that any number of nodes serve. */
export interface ClusterBackend extends Backend {
  /** Tries once to reach both services, and migrates. Rejects with a `ClusterError`. It may be called again. */
  ready(): Promise<void>;
  /** As `ready`, but it changes nothing. Gives a line for each thing that `ready` would do. */
  inspect(): Promise<string[]>;
  /** For Digest and OAuth 1.0a, so that a request cannot be replayed on another node. */
  readonly replayStore: ReplayStore;
  /** For the `throttle` of `auth`, so that failed logins count on every node. */
  readonly failureStore: FailureStore;
  /** 32 random bytes that are the same on every node, for signing Digest nonces. Rejects as a request would. */
  digestSecret(): Promise<Uint8Array>;
  /** Runs the collector now. If a part fails, it does the rest, and then rejects with a `ClusterError`. */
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
    ...createFileStore(services, holds, session),
    records: createRecordStore(session.sql, (work) => session.change([], work)),
    properties: createPropertyStore(session),
    locks: createLockStore(session, settings.maxLocks),
  });
  const outside: Session = {
    sql: services.sql,
    change: (paths, work) => hold(paths, ({ sql }) => work(sql)),
    watch: (content) => content,
  };

  async function runIn<T>(held: Transaction, work: (stores: Stores) => Promise<T>): Promise<T> {
    const room = new Reservations(services, held);
    const flush = (): Promise<void> => room.settle().then(held.flush);
    const result = await work({ ...storesFor(sessionIn(held)), flush, reserve: room.reserve });
    await room.end();
    return result;
  }

  async function close(): Promise<void> {
    holds.close();
    await collector.close();
    await services.close();
  }

  let secret: Uint8Array | undefined;
  let closed: Promise<void> | undefined;
  return {
    ...storesFor(outside),
    location: `${settings.postgres.location}/${settings.schema}`,
    transaction: (paths, work) => hold(paths, (held) => runIn(held, work)),
    // Room that is merely kept may yet come back, so it is no reason to refuse an upload before it has begun.
    reserve: async (path, bytes, limit) => (await usageAt(services.sql, path)) + bytes <= limit,
    check: () => services.check(),
    ready: () => services.check().catch((error: unknown) => Promise.reject(reasonOf(error))),
    inspect: () => services.inspect().catch((error: unknown) => Promise.reject(reasonOf(error))),
    async figures() {
      return Object.entries(await services.timings()).flatMap(([service, seconds]) => [
        {
          name: 'service_up',
          help: 'Whether a service of the cluster answers.',
          labels: { service },
          value: Number(seconds !== undefined),
        },
        ...(seconds === undefined
          ? []
          : [
              {
                name: 'service_answer_seconds',
                help: 'How long a service took for one question.',
                labels: { service },
                value: seconds,
              },
            ]),
      ]);
    },
    replayStore: createReplayStore(services.sql, settings.maxNonces),
    failureStore: createFailureStore(services.sql),
    async digestSecret() {
      secret ??= await services.transaction([], ({ sql }) => digestSecret(sql));
      return secret.slice();
    },
    collect: () => collector.run(),
    close: () => (closed ??= close()),
  };
}
