import { randomUUID } from 'node:crypto';
import type { Lock } from '../../backend/types.js';
import { locksBelow, locksOn } from '../../core/active-locks.js';
import type { DavContext } from '../../core/plugin.js';
import type { Change } from '../../core/tree/change.js';
import { DavError, noParent } from '../../errors.js';
import { belongsTo } from './enforce.js';

/** So that one resource's `lockdiscovery` stays small. */
const MAX_SHARED_LOCKS = 1000;

export interface LockRequest {
  scope: Lock['scope'];
  deep: boolean;
  /** In milliseconds. */
  timeout: number;
  owner: string | undefined;
}

async function* nothing(): AsyncGenerator<Uint8Array> {}

/** RFC 4918 §9.10. A URL that is not mapped becomes an empty file (§7.3). */
export function takeLock(
  context: DavContext,
  address: string,
  request: LockRequest,
): Promise<{ lock: Lock; created: boolean }> {
  const { scope, deep, timeout, owner } = request;
  return context.tree.commit([{ address }], ([target], { files, locks }) => {
    if (!target.hasParent) throw noParent();
    const { path, entry } = target;
    const changes: Change[] = entry
      ? [{ type: 'lock', target, deep }]
      : [
          { type: 'create', target, kind: 'file', size: 0 },
          { type: 'lock', target, deep },
        ];
    return {
      changes,
      async apply() {
        const now = context.server.now();
        const held = await locksOn(locks, path, now);
        const below = deep && entry?.kind === 'folder' ? await locksBelow(locks, path, now) : [];
        const conflicts = [...held, ...below].filter((other) => scope === 'exclusive' || other.scope === 'exclusive');
        if (conflicts.length > 0) {
          const paths = [...new Set(conflicts.map((other) => other.path))].slice(0, 100);
          throw new DavError(423, 'Another lock is in the way', { condition: '{DAV:}no-conflicting-lock', paths });
        }
        if (held.length >= MAX_SHARED_LOCKS)
          throw new DavError(507, `A resource is limited to ${MAX_SHARED_LOCKS} locks`);

        const token = `urn:uuid:${randomUUID()}`;
        const lock: Lock = { token, path, scope, deep, expires: now + timeout, owner, user: context.user?.name };
        if (!entry)
          await files
            .stage(path, nothing(), { length: 0 })
            .then((empty) => files.write(path, empty).finally(() => empty.discard()));
        await locks.add(lock, now).catch(async (error: unknown) => {
          if (!entry) await Promise.allSettled([files.remove(path)]);
          throw error;
        });
        return { lock, created: !entry };
      },
    };
  });
}

const NO_SUCH_LOCK = { condition: '{DAV:}lock-token-matches-request-uri' };

function requireOwn(lock: Lock, context: DavContext): void {
  if (!belongsTo(lock, context)) throw new DavError(403, 'The lock belongs to another user');
}

/** RFC 4918 §9.10.2: any URL that the lock covers will do. */
export function refreshLock(context: DavContext, address: string, timeout: number): Promise<Lock> {
  return context.tree.commit([{ address }], async ([target], { locks }) => {
    const now = context.server.now();
    const lock = (await locksOn(locks, target.path, now)).find(({ token }) => context.lockTokens.has(token));
    if (!lock) throw new DavError(412, 'The If header names no lock on this resource', NO_SUCH_LOCK);
    requireOwn(lock, context);
    const expires = now + timeout;
    return {
      changes: [{ type: 'lock', target, deep: false }],
      apply: () => locks.refresh(lock, expires).then(() => ({ ...lock, expires })),
    };
  });
}

/** RFC 4918 §9.11. */
export function releaseLock(context: DavContext, address: string, token: string): Promise<void> {
  return context.tree.commit([{ address }], async ([target], { locks }) => {
    const lock = (await locksOn(locks, target.path, context.server.now())).find((held) => held.token === token);
    if (!lock) throw new DavError(409, 'No lock with this token covers the resource', NO_SUCH_LOCK);
    requireOwn(lock, context);
    return { changes: [{ type: 'unlock', target }], apply: () => locks.remove(lock) };
  });
}
