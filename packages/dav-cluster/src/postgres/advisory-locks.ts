import { createHash, randomBytes } from 'node:crypto';

/** One of PostgreSQL's advisory locks. All nodes must derive the keys alike, so that is part of the stored format. */
export interface AdvisoryLock {
  key: bigint;
  shared: boolean;
}

/** A deeper path locks its ancestor at this depth: PostgreSQL's lock table has room for 64 a connection by default. */
const MAX_DEPTH = 16;

const keyOf = (schema: string, name: string): bigint =>
  createHash('sha256').update(`sabrewing\0${schema}\0${name}`).digest().readBigInt64BE();

/**
 * Each path exclusively and its ancestors shared, so that two transactions clash only if their paths overlap.
 * Everybody takes them in the order of their keys, which rules out deadlocks.
 */
export function pathLocks(schema: string, paths: readonly string[]): AdvisoryLock[] {
  const shared = new Map<string, boolean>();
  for (const path of paths) {
    const names = path === '' ? [] : path.normalize('NFC').split('/', MAX_DEPTH);
    for (let depth = 0; depth <= names.length; depth++) {
      const prefix = `/${names.slice(0, depth).join('/')}`;
      shared.set(prefix, depth < names.length && shared.get(prefix) !== false);
    }
  }
  const locks = Array.from(shared, ([prefix, isShared]) => ({ key: keyOf(schema, prefix), shared: isShared }));
  return locks.sort((a, b) => (a.key < b.key ? -1 : 1));
}

export function collectorLock(schema: string): AdvisoryLock {
  return { key: keyOf(schema, 'collector'), shared: false };
}

/** What those who reserve room below a path lock, for the length of one statement. */
export function placeKey(schema: string, path: string): bigint {
  return keyOf(schema, `room/${path.normalize('NFC')}`);
}

/** A lock that nobody else wants. While it is held, others can tell that its transaction is alive. */
export function holderLock(): AdvisoryLock {
  return { key: randomBytes(8).readBigInt64BE(), shared: false };
}

/** One statement for each, since the order within a statement is not defined. */
export function lockStatements(verb: 'xact_lock' | 'lock' | 'unlock', locks: readonly AdvisoryLock[]): string {
  return locks.map(({ key, shared }) => `select pg_advisory_${verb}${shared ? '_shared' : ''}('${key}');`).join('');
}
