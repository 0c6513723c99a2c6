import { setTimeout as sleep } from 'node:timers/promises';
import { type ClientResponse, ConfigError } from '@sabrewing/client';
import { createElement, parseElement, type XmlElement } from '@sabrewing/xml-service';
import { type ActiveLock, formatLockInfo, readLockDiscovery } from '@sabrewing/xml-service/dav';
import { DavClientError, hasStatus } from './errors.js';
import type { DavLock } from './lock-tokens.js';
import { readingOf } from './multistatus.js';
import type { DavCallOptions } from './options.js';
import { isWithin, type Place } from './paths.js';
import { change, lastingOf, type Session, XML_TYPE } from './session.js';

/** The options of `refreshLock`. */
export interface RefreshOptions extends DavCallOptions {
  /**
   * How long to ask for, in milliseconds, or `Infinity`. The server decides. By default five minutes for a new lock,
   * and a lock's own duration for a refresh.
   */
  duration?: number | undefined;
}

/** The options of `lock` and `withLock`. */
export interface LockOptions extends RefreshOptions {
  /** `exclusive` by default. */
  scope?: DavLock['scope'] | undefined;
  /** `infinity` by default. */
  depth?: DavLock['depth'] | undefined;
  /** Shown to those who find it locked. */
  owner?: string | XmlElement | undefined;
}

const DEFAULT_DURATION = 300_000;
const RELEASE_TIMEOUT = 30_000;
const MAX_TIMER = 2 ** 31 - 1;
/** What servers answer about a lock that they no longer have. */
const GONE = [400, 404, 409, 412, 423];

function timeoutHeader(duration: number): string {
  if (!(duration > 0)) throw new ConfigError('INVALID_OPTION', 'duration must be a number of milliseconds above 0');
  return duration === Infinity ? 'Infinite' : `Second-${Math.ceil(duration / 1000)}`;
}

/** A lock that was granted must be usable, and releasable, even if the body that describes it is not. */
async function activeLocks(response: ClientResponse): Promise<ActiveLock[]> {
  try {
    return readLockDiscovery(parseElement(await response.bytes(), readingOf(response)));
  } catch {
    return [];
  }
}

function granted(locks: ActiveLock[], token: string, asked: number): number {
  const own = locks.find((active) => active.token === token) ?? (locks.length === 1 ? locks[0] : undefined);
  // rclone writes 0 for a lock that never expires.
  return own?.timeout ? own.timeout * 1000 : asked;
}

export async function lock(session: Session, place: Place, options: LockOptions): Promise<DavLock> {
  const { scope = 'exclusive', depth = 'infinity', duration = DEFAULT_DURATION, owner } = options;
  const response = await change(session, 'LOCK', place, options, {
    headers: { Depth: String(depth), Timeout: timeoutHeader(duration), 'Content-Type': XML_TYPE },
    body: formatLockInfo({ scope, owner: typeof owner === 'string' ? createElement('{DAV:}owner', owner) : owner }),
  });
  const locks = await activeLocks(response);
  const inHeader = response.headers.get('lock-token')?.replace(/^<|>$/g, '');
  const token = inHeader ?? (locks.length === 1 ? locks[0]?.token : undefined);
  if (!token || /[^!-;=?-~]/.test(token)) {
    throw new DavClientError('BAD_RESPONSE', place.path, 'the server gave no usable lock token', { response });
  }
  return { ...place, token, scope, depth, duration: granted(locks, token, duration) };
}

export async function refreshLock(session: Session, held: DavLock, options: RefreshOptions): Promise<DavLock> {
  // JSON stores `Infinity` as `null`.
  const { duration = held.duration ?? Infinity } = options;
  const headers = { If: `(<${held.token}>)`, Timeout: timeoutHeader(duration) };
  const response = await change(session, 'LOCK', held, options, { headers });
  return { ...held, duration: granted(await activeLocks(response), held.token, duration) };
}

export async function unlock(session: Session, held: DavLock, options: DavCallOptions): Promise<void> {
  await change(session, 'UNLOCK', held, options, { headers: { 'Lock-Token': `<${held.token}>` } }, []);
}

/** A lock goes with its resource (RFC 4918 §9.6, §7.6). rclone and sabre/dav keep it on the name until it is released. */
export async function endLocks(session: Session, { path }: Place, { headers }: DavCallOptions): Promise<void> {
  const ending = session.locks.filter((held) => isWithin(held.path, path) && !session.ended.has(held));
  for (const held of ending) session.ended.add(held);
  const options = { headers, timeout: RELEASE_TIMEOUT };
  await Promise.allSettled(ending.map((held) => unlock(lastingOf(session), held, options)));
}

/** Refreshes until `signal` aborts, and then resolves. It rejects as soon as the lock cannot be counted on. */
async function keepAlive(session: Session, held: DavLock, options: RefreshOptions, signal: AbortSignal): Promise<void> {
  let expires = performance.now() + held.duration;
  const left = (): number => Math.min(expires - performance.now(), MAX_TIMER);
  const { duration = DEFAULT_DURATION } = options;
  // No later than was asked for: a server that does not tell what it granted reads like one that granted for ever.
  while (await sleep(Math.max(Math.min(left(), duration) / 2, 100), true, { signal }).catch(() => false)) {
    const asked = performance.now();
    try {
      const timeout = Math.ceil(Math.max(left(), 1000));
      if (session.ended.has(held)) return;
      expires = asked + (await refreshLock(session, held, { ...options, duration, signal, timeout })).duration;
    } catch (cause) {
      if (signal.aborted || session.ended.has(held)) return;
      if (left() > 0 && !hasStatus(cause, ...GONE)) continue;
      throw new DavClientError('LOCK_LOST', held.path, 'the lock could not be refreshed, so others may write', {
        cause,
      });
    }
  }
}

export async function withLock<T>(
  session: Session,
  place: Place,
  work: (session: Session, held: DavLock & { signal: AbortSignal }) => T | Promise<T>,
  options: LockOptions,
): Promise<T> {
  const held = await lock(session, place, options);
  const [lost, done] = [new AbortController(), new AbortController()];
  const lasting = lastingOf(session);
  const refreshing = keepAlive(lasting, held, options, done.signal).catch((error: unknown) => lost.abort(error));
  const signal = AbortSignal.any([lost.signal, options.signal ?? [], session.options.signal ?? []].flat());
  const inside = { ...session, http: session.http.extend({ signal }), locks: [...session.locks, held] };
  const [outcome] = await Promise.allSettled([(async () => work(inside, { ...held, signal }))()]);
  done.abort();
  await refreshing;
  const [release] = await Promise.allSettled([
    unlock(lasting, held, { headers: options.headers, timeout: RELEASE_TIMEOUT }),
  ]);
  lost.signal.throwIfAborted();
  if (outcome.status === 'rejected') throw outcome.reason;
  if (release.status === 'fulfilled' || session.ended.has(held)) return outcome.value;
  if (hasStatus(release.reason, ...GONE)) return outcome.value;
  throw release.reason;
}
