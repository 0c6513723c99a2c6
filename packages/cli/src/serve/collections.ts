import {
  type AccessRule,
  type Backend,
  type DavPlugin,
  placeOf,
  principals,
  type QuotaOptions,
} from '@sabrewing/dav-server';
import type { CollectionsPlugin } from '@sabrewing/dav-server/collections';
import { CommandError } from '../errors.js';
import { hasHomes, homeOf, innerPath } from './homes.js';
import type { Logins } from './logins.js';
import type { Output } from './output.js';
import type { Settings } from './settings.js';

const KINDS = [
  { key: 'calendars', root: 'calendars', plugin: 'caldav' },
  { key: 'contacts', root: 'addressbooks', plugin: 'carddav' },
] as const;

/** Gives the plugins for calendars and contacts that some settings ask for. */
export type CollectionsMaker = (settings: Settings) => (DavPlugin | CollectionsPlugin)[];

const rootsOf = (settings: Settings): string[] => KINDS.filter(({ key }) => settings[key]).map(({ root }) => root);

/** Loads only what is asked for. */
export async function loadCollections(first: Settings, logins: Logins | undefined): Promise<CollectionsMaker> {
  const wanted = KINDS.find(({ key }) => first[key]);
  if (!wanted) return () => [];
  if (!logins)
    throw new CommandError(`--${wanted.key} needs a login, since each user has their own. Add --user NAME:PASSWORD`);
  const caldav = first.calendars && (await import('@sabrewing/caldav-server')).caldav;
  const carddav = first.contacts && (await import('@sabrewing/carddav-server')).carddav;
  return ({ calendars, contacts }) => [principals(), caldav?.(calendars) ?? [], carddav?.(contacts) ?? []].flat();
}

/** It goes by the settings, since `check` opens even writable storage only to read. */
function hasPlaceFor(root: string, { folder, cluster, mounts = {} }: Settings): boolean {
  const table = new Map(Object.entries(mounts).map(([at, mount]) => [innerPath(at), mount]));
  const mount = table.get(root) ?? table.get('');
  return mount ? !mount.readOnly : folder !== undefined || cluster !== undefined || table.size === 0;
}

/** Throws if the storage has no place for them, and warns of what the operator would not expect. */
export async function checkCollections(
  plugins: ReturnType<CollectionsMaker>,
  settings: Settings,
  logins: Logins | undefined,
  backend: Backend,
  output: Output,
): Promise<void> {
  const users = logins?.names ?? [];
  const homes = hasHomes(settings) ? users.map((name) => innerPath(homeOf(settings, name))) : [];
  for (const plugin of plugins) if ('check' in plugin) await plugin.check(backend, { users, homes });
  for (const { key, root, plugin } of KINDS) {
    const options = settings[key];
    // Storage that is down must not keep a server without calendars from starting.
    const found = await backend.files.stat(root).catch(() => undefined);
    if (!options) {
      const records = found && (await placeOf(backend, root))?.stores.records;
      if ((await records?.range(plugin, { limit: 1 }))?.length)
        output.warn(`Without --${key}, /${root} is an ordinary folder, and no longer private to each user`);
      continue;
    }
    if (!found && !hasPlaceFor(root, settings))
      throw new CommandError(`--${key} needs a folder that can be written, at / or as the mount /${root}`);
    const named = (options.shares ?? []).flatMap((share) => [
      innerPath(share.collection).split('/')[0] ?? '',
      ...share.users,
    ]);
    for (const name of new Set(named))
      if (name !== '*' && !users.includes(name))
        output.warn(`A share of ${key} names ${JSON.stringify(name)}, who has no login`);
  }
}

/** Rules are written for files, and give no access where they say nothing. Calendars guard themselves. */
export function withCollectionRules(rules: readonly AccessRule[], settings: Settings): AccessRule[] {
  const roots = rootsOf(settings);
  const decided = (root: string): boolean =>
    rules.some(({ path, users }) => innerPath(path) === root && (!users || users.includes('*')));
  const open = roots.length > 0 ? ['principals', ...roots].filter((root) => !decided(root)) : [];
  return [...rules, ...open.map((path): AccessRule => ({ path, users: ['*'], access: 'write' }))];
}

/** Calendars lie outside a user's home. So that they are no way round its quota, they get one of the same size. */
export function withCollectionQuotas(limits: QuotaOptions['limits'], settings: Settings): QuotaOptions['limits'] {
  const roots = rootsOf(settings);
  if (roots.length === 0 || !hasHomes(settings) || (Array.isArray(limits) && limits.length === 0)) return limits;
  return async (user) => {
    const own = (typeof limits === 'function' ? await limits(user) : limits) ?? [];
    const home = own.find(({ path }) => innerPath(path) === '');
    return user && home ? [...own, ...roots.map((root) => ({ path: `${root}/${user.name}`, bytes: home.bytes }))] : own;
  };
}
