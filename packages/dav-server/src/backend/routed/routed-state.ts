import { DavError } from '../../errors.js';
import { ancestorsOf, isWithin, rebase } from '../../paths.js';
import type { Backend, Lock, LockStore, Properties, PropertyStore } from '../types.js';
import type { Mount, Route, Router, StoresOf } from './router.js';

/** The route of a path that is to be changed. */
export async function requireRoute(router: Router, path: string, storesOf: StoresOf): Promise<Route> {
  const route = await router.route(path, storesOf);
  if (!route) throw new DavError(403, 'This folder only holds mounts');
  return route;
}

/** Groups a batch by backend, so that each still gets one query. */
async function byBackend(router: Router, paths: readonly string[], storesOf: StoresOf) {
  const groups = new Map<Backend, [string, Route][]>();
  for (const path of paths) {
    const answer = router.route(path, storesOf);
    const route = answer instanceof Promise ? await answer : answer;
    if (!route) continue;
    const group = groups.get(route.backend) ?? [];
    groups.set(route.backend, group);
    group.push([path, route]);
  }
  return groups;
}

export function routedProperties(router: Router, storesOf: StoresOf): PropertyStore {
  return {
    async get(paths) {
      const found = new Map<string, Properties>();
      for (const [backend, group] of await byBackend(router, paths, storesOf)) {
        const stored = await storesOf(backend).properties.get(group.map(([, { inner }]) => inner));
        for (const [path, { inner }] of group) {
          const properties = stored.get(inner);
          if (properties) found.set(path, properties);
        }
      }
      return found;
    },
    async update(path, changes) {
      const { backend, inner } = await requireRoute(router, path, storesOf);
      await storesOf(backend).properties.update(inner, changes);
    },
  };
}

const shown = ({ at, root }: Mount, lock: Lock): Lock => ({ ...lock, path: rebase(lock.path, root, at) });

export function routedLocks(router: Router, storesOf: StoresOf): LockStore {
  const inside = async (lock: Lock): Promise<[LockStore, Lock]> => {
    const { backend, inner } = await requireRoute(router, lock.path, storesOf);
    return [storesOf(backend).locks, { ...lock, path: inner }];
  };
  return {
    async at(paths) {
      const found: Lock[] = [];
      for (const [backend, group] of await byBackend(router, [...new Set(paths)], storesOf)) {
        // A deep lock above a mount's root still protects it, and shows as rooted there.
        const asked = group.flatMap(([, { inner, root }]) => (inner === root ? [inner, ...ancestorsOf(inner)] : inner));
        const locks = await storesOf(backend).locks.at([...new Set(asked)]);
        for (const [path, { inner, root }] of locks.length > 0 ? group : []) {
          const here = locks.filter(
            (lock) => lock.path === inner || (inner === root && lock.deep && isWithin(inner, lock.path)),
          );
          found.push(...here.map((lock) => ({ ...lock, path })));
        }
      }
      return found;
    },
    async below(path) {
      const route = await router.route(path, storesOf);
      const groups = route
        ? [(await storesOf(route.backend).locks.below(route.inner)).map((lock) => shown(route, lock))]
        : [];
      for (const mount of router.mountsBelow(path)) {
        const { locks } = storesOf(mount.backend);
        groups.push(
          [...(await locks.at([mount.root])), ...(await locks.below(mount.root))].map((lock) => shown(mount, lock)),
        );
      }
      return groups.flat();
    },
    add: (lock, now) => inside(lock).then(([store, inner]) => store.add(inner, now)),
    refresh: (lock, expires) => inside(lock).then(([store, inner]) => store.refresh(inner, expires)),
    remove: (lock) => inside(lock).then(([store, inner]) => store.remove(inner)),
  };
}
