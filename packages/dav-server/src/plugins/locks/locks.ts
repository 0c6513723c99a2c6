import type { Identity } from '@sabrewing/http-messages';
import { createElement, formatElement } from '@sabrewing/xml-service';
import type { Lock } from '../../backend/types.js';
import type { DavContext, DavPlugin, DavServer } from '../../core/plugin.js';
import type { Resource } from '../../core/resource.js';
import { DavSetupError, requirePositive } from '../../errors.js';
import { requireTokens } from './enforce.js';
import { lockMethods } from './lock-methods.js';
import { releaseLock, takeLock } from './lock-operations.js';
import { lockProperties, locksOfBatch } from './lock-properties.js';

const HOUR = 3_600_000;

/** Options of `locks`. Times are in milliseconds. */
export interface LocksOptions {
  /** For a client that asks for no particular time. One hour. */
  defaultDuration?: number | undefined;
  /** The most that anybody gets, so that a crashed client does not block a file for ever. One day. */
  maxDuration?: number | undefined;
}

/** A lock that a program takes. */
export interface LockOptions {
  /** `exclusive` by default. */
  scope?: Lock['scope'] | undefined;
  /** `infinity` by default. */
  depth?: 0 | 'infinity' | undefined;
  /** How long it lasts, in milliseconds. */
  duration?: number | undefined;
  /** Text that tells others who holds it. */
  owner?: string | undefined;
  user?: Identity | undefined;
}

/** The locks plugin, which a program can also call. Refusals are `DavError`s. */
export interface LocksPlugin extends DavPlugin {
  lock(path: string, options?: LockOptions): Promise<Lock>;
  unlock(path: string, token: string, options?: { user?: Identity | undefined }): Promise<void>;
  /** The locks that cover a path. */
  list(path: string, options?: { user?: Identity | undefined }): Promise<Lock[]>;
  /** For other plugins: the locks that cover each of a batch of resources. */
  covering(resources: readonly Resource[], context: DavContext): Promise<Lock[][]>;
}

/** Class 2 of RFC 4918: LOCK, UNLOCK, their properties, and refusing changes that lack a token. */
export function locks(options: LocksOptions = {}): LocksPlugin {
  const { defaultDuration = HOUR, maxDuration = 24 * HOUR } = options;
  requirePositive({ defaultDuration, maxDuration });
  // RFC 4918 §10.7 allows no more.
  const grant = (asked = defaultDuration): number => Math.min(asked, maxDuration, (2 ** 32 - 1) * 1000);
  let server: DavServer | undefined;
  const open = async (user: Identity | undefined): Promise<DavContext> => {
    if (!server)
      throw new DavSetupError('INVALID_OPTION', 'Give the locks plugin to createDavServer before calling it');
    return server.open({ user });
  };
  return {
    name: 'locks',
    description: 'Write locks (RFC 4918 class 2)',
    features: ['2'],
    methods: lockMethods(grant),
    properties: lockProperties,
    beforeChange: requireTokens,
    covering: locksOfBatch,
    setup(created) {
      server = created;
    },
    async figures() {
      const held = server ? [...(await server.backend.locks.at([''])), ...(await server.backend.locks.below(''))] : [];
      const value = held.filter(({ expires }) => expires > (server?.now() ?? 0)).length;
      return [{ name: 'locks', help: 'Locks that are held.', value }];
    },
    async lock(path, { scope = 'exclusive', depth = 'infinity', duration, owner, user } = {}) {
      requirePositive({ duration });
      const xml = owner === undefined ? undefined : formatElement(createElement('{DAV:}owner', owner));
      const request = { scope, deep: depth !== 0, timeout: grant(duration), owner: xml };
      return (await takeLock(await open(user), path, request)).lock;
    },
    async unlock(path, token, { user } = {}) {
      await releaseLock(await open(user), path, token);
    },
    async list(path, { user } = {}) {
      const context = await open(user);
      return (await locksOfBatch([await context.tree.find(path)], context)).flat();
    },
  };
}
