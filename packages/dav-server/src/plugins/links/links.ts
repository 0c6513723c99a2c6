import type { Identity } from '@sabrewing/http-messages';
import type { DavContext, DavPlugin, DavServer, Maybe } from '../../core/plugin.js';
import type { Existing } from '../../core/resource.js';
import { DavError, DavSetupError } from '../../errors.js';
import { isWithin } from '../../paths.js';
import { Throttle, type ThrottleOptions } from '../auth/throttle.js';
import { Desk, type LinkOptions, type ShareLink } from './desk.js';
import { Door } from './door.js';
import { follow } from './follow.js';
import { linkMethods } from './methods.js';
import { PasswordCheck } from './password.js';
import { Registry } from './registry.js';
import { tokenIn } from './token.js';
import { linkChanged, linkKey } from './visit.js';

const SWEEP_INTERVAL_MS = 60_000;

/** Options of `links`. */
export interface LinksOptions {
  /**
   * The user of this name today, or `undefined` for one who is gone, whose links then end for good. Without it, every
   * maker is taken to be there still, as `{ name }`.
   */
  findUser?: ((name: string) => Maybe<Identity | undefined>) | undefined;
  /** For wrong passwords. `perUser` counts those for one link. */
  throttle?: ThrottleOptions | false | undefined;
}

/** The links plugin, which a program can also call, with a context from `server.open`. Refusals are `DavError`s. */
export interface LinksPlugin extends DavPlugin {
  /** Only this gives the URL: no more than a hash of its token is kept. */
  create(context: DavContext, path: string, options?: LinkOptions): Promise<ShareLink & { url: string }>;
  /** The user's links at and below a path, the newest first. */
  list(context: DavContext, path?: string): Promise<ShareLink[]>;
  revoke(context: DavContext, id: string): Promise<void>;
  /** Whether this user could make such a link. */
  mayCreate(context: DavContext, resource: Existing, options?: Pick<LinkOptions, 'upload'>): Promise<boolean>;
}

/** Lets users hand a file or folder to somebody who has no login, for reading or for uploads only. */
export function links({ findUser = (name) => ({ name }), throttle = {} }: LinksOptions = {}): LinksPlugin {
  const counter = throttle && new Throttle(throttle);
  let running: { registry: Registry; desk: Desk; door: Door } | undefined;
  const parts = (): NonNullable<typeof running> => {
    if (running) return running;
    throw new DavSetupError('INVALID_OPTION', 'Give the links plugin to createDavServer before calling it');
  };
  let swept = { at: Number.NEGATIVE_INFINITY, done: Promise.resolve() };
  function sweep({ now, report }: DavServer): void {
    const done = swept.done.then(() => parts().registry.sweep()).catch((error: unknown) => report(error, undefined));
    swept = { at: now(), done };
  }

  return {
    name: 'links',
    description: 'Share links',
    features: ['sabrewing-links'],
    setup(server) {
      const registry = new Registry(server, findUser);
      running = { registry, desk: new Desk(registry), door: new Door(registry, new PasswordCheck(counter, server)) };
      sweep(server);
    },
    needsNoLogin: (request) => tokenIn(request) !== undefined,
    middleware(request, next) {
      const { registry, door } = parts();
      if (Math.abs(registry.server.now() - swept.at) >= SWEEP_INTERVAL_MS) sweep(registry.server);
      const token = tokenIn(request);
      return token === undefined ? next(request) : door.answer(request, token);
    },
    methods: linkMethods(() => parts().desk),
    // An upload takes time, and meanwhile its link may end, or its name be taken.
    async beforeChange(change, context, stores) {
      const link = context.request.attached(linkKey);
      if (!link) return;
      const { registry } = parts();
      if (!(await registry.isUnchanged(link, registry.storeIn(context, stores)))) throw linkChanged();
      const roots = await registry.locations.seenIn(context.backend, link.where.path);
      if (change.type !== 'create' || !link.grant.upload || !roots.some((root) => isWithin(change.target.path, root)))
        throw new DavError(409, 'The folder was changed during the upload. Send the file again');
    },
    aroundChange: (change, context, stores, apply) => follow(parts().registry, change, context, stores, apply),
    close: () => swept.done,
    create: async (context, path, options = {}) => parts().desk.create(context, path, options),
    list: async (context, path = '') => parts().desk.list(context, path),
    revoke: async (context, id) => parts().desk.revoke(context, id),
    mayCreate: async (context, resource, { upload = false } = {}) =>
      !(await parts().desk.obstacle(context, resource, upload)),
  };
}
