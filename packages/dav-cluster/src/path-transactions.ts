import { PathMutex } from '@sabrewing/dav-server';
import { outage } from './errors.js';
import { pathLocks } from './postgres/advisory-locks.js';
import type { Transaction } from './postgres/transaction.js';
import type { Services } from './services.js';

/** Runs work in a transaction that holds the paths against all nodes. */
export type PathTransaction = <T>(
  paths: readonly string[],
  work: (transaction: Transaction) => Promise<T>,
) => Promise<T>;

/** Changes to one path queue up in the process first, so that they do not take every connection just to wait. */
export function pathTransactions(services: Services): PathTransaction {
  const { schema, timeout } = services.settings;
  const mutex = new PathMutex();
  return (paths, work) =>
    new Promise((resolve, reject) => {
      let late = false;
      const timer = setTimeout(() => {
        late = true;
        reject(outage('UNAVAILABLE', `A change waited ${2 * timeout} ms for others to the same path`));
      }, 2 * timeout);
      void mutex.run(paths, async () => {
        clearTimeout(timer);
        if (late) return;
        // The turn ends with the locks in PostgreSQL, even if the work hangs.
        await new Promise<void>((endTurn) => {
          const result = services.transaction(pathLocks(schema, paths), (transaction) => {
            void transaction.gone.then(endTurn);
            return work(transaction);
          });
          void result.then(resolve, reject).then(endTurn);
        });
      });
    });
}
