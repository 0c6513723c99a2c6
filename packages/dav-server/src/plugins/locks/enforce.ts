import type { Lock, Stores } from '../../backend/types.js';
import { covers, locksAround, locksBelow } from '../../core/active-locks.js';
import type { DavContext } from '../../core/plugin.js';
import type { Resource } from '../../core/resource.js';
import type { Change } from '../../core/tree/change.js';
import { DavError } from '../../errors.js';
import { parentOf } from '../../paths.js';

/** A resource that a change alters and, with `whole`, all that lies below it. */
interface Touch {
  path: string;
  whole: boolean;
}

/** A token is no secret, so it counts only in the hands of the user who took the lock (RFC 4918 §6.4). */
export function belongsTo(lock: Lock, { user }: DavContext): boolean {
  return lock.user === undefined || lock.user === user?.name;
}

const itself = ({ path }: Resource): Touch => ({ path, whole: false });
const throughout = ({ path, entry }: Resource): Touch => ({ path, whole: entry?.kind === 'folder' });
/** A lock on a folder also protects its list of members (§7.4). */
const membership = ({ path }: Resource): Touch => ({ path: parentOf(path), whole: false });

function touchesOf(change: Change): Touch[] {
  const { target } = change;
  switch (change.type) {
    case 'create':
      return [itself(target), membership(target)];
    case 'write':
    case 'properties':
      return [itself(target)];
    case 'delete':
      return [throughout(target), membership(target)];
    case 'copy':
      return [throughout(target), membership(target)];
    case 'move':
      return [throughout(target), membership(target), throughout(change.source), membership(change.source)];
    default:
      return [];
  }
}

/** Throws 423 unless the request holds, for each locked resource that the change alters, one of its locks. */
export async function requireTokens(change: Change, context: DavContext, stores: Stores): Promise<void> {
  const touches = touchesOf(change);
  if (touches.length === 0) return;
  const now = context.server.now();
  const paths = touches.map(({ path }) => path);
  const around = await locksAround(stores.locks, paths, now);
  const missing = new Set<string>();
  for (const { path, whole } of touches) {
    const above = around.filter((lock) => covers(lock, path));
    const locks = whole ? [...above, ...(await locksBelow(stores.locks, path, now))] : above;
    const held = locks.filter((lock) => context.lockTokens.has(lock.token) && belongsTo(lock, context));
    for (const lock of locks) {
      const protects = covers(lock, path) ? path : lock.path;
      // Any one of several shared locks will do, if it reaches as far.
      const standsIn = (other: Lock): boolean =>
        other.token === lock.token ||
        (lock.scope === 'shared' && covers(other, protects) && (other.deep || !lock.deep || !whole));
      if (!held.some(standsIn)) missing.add(lock.path);
    }
  }
  if (missing.size === 0) return;
  throw new DavError(423, 'This is locked, and the request does not hold the token', {
    condition: '{DAV:}lock-token-submitted',
    paths: [...missing].slice(0, 100),
  });
}
