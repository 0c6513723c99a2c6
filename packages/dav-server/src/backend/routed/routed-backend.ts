import { rebase } from '../../paths.js';
import { placeOf } from '../place.js';
import type { Backend, Stores } from '../types.js';
import { RoutedFiles } from './routed-files.js';
import { routedLocks, routedProperties } from './routed-state.js';
import type { Router, StoresOf } from './router.js';

function storesFor(router: Router, storesOf: StoresOf): Stores {
  const properties = routedProperties(router, storesOf);
  const reserve: Stores['reserve'] = async (path, bytes, limit) => {
    const route = await router.route(path, storesOf);
    return (await (route && storesOf(route.backend).reserve?.(route.inner, bytes, limit))) ?? bytes <= limit;
  };
  const keep: Stores['keep'] = async (path, name, when) => {
    const route = await router.route(path, storesOf);
    if (route) await storesOf(route.backend).keep?.(route.inner, name, when);
  };
  // One that cannot be changed needs neither.
  const able = (ability: 'records' | 'keep'): boolean =>
    router.backends.every((backend) => backend[ability] || backend.isReadOnly?.(''));
  return {
    files: new RoutedFiles(router, storesOf, properties),
    properties,
    locks: routedLocks(router, storesOf),
    reserve: router.backends.every((backend) => backend.reserve) ? reserve : undefined,
    records: able('records') ? router.main && storesOf(router.main).records : undefined,
    keep: able('keep') ? keep : undefined,
    async placeOf(path) {
      const route = await router.route(path, storesOf);
      return route && !route.apart ? placeOf(route.backend, route.inner, storesOf(route.backend)) : undefined;
    },
  };
}

/** One tree out of several backends, or out of several parts of one. It does not own them, so it has no `close`. */
export function routedBackend(router: Router): Backend {
  return {
    ...storesFor(router, (backend) => backend),
    isReadOnly: (path) => router.isReadOnly(path),
    mountsBelow(path) {
      const own = router.mountsBelow(path);
      const [around, ...others] = router.reach(path);
      const trees = own.map(({ backend, root, at }) => ({ backend, inner: root, at }));
      // What holds the path comes first, unless nothing does.
      if (around && others.length >= own.length) trees.push({ ...around, at: path });
      const nested = trees.flatMap(({ backend, inner, at }) =>
        (backend.mountsBelow?.(inner) ?? []).map((below) => rebase(below, inner, at)),
      );
      return [...own.map(({ at }) => at), ...nested];
    },
    figures: async () => (await Promise.all(router.backends.map((backend) => backend.figures?.() ?? []))).flat(),
    async check() {
      await Promise.all(router.backends.map((backend) => backend.check?.()));
    },
    transaction(paths, work) {
      // What cannot change need not be held still.
      const reached = paths
        .flatMap((path) => router.reach(path))
        .filter(({ backend, inner }) => !backend.isReadOnly?.(inner));
      const held = new Map<Backend, Stores>();
      const flush = async (): Promise<void> => {
        for (const stores of held.values()) await stores.flush?.();
      };
      const enter = (index: number): ReturnType<typeof work> => {
        const backend = router.backends[index];
        if (!backend) return work({ ...storesFor(router, (wanted) => held.get(wanted) ?? wanted), flush });
        const inners = reached.filter((place) => place.backend === backend).map(({ inner }) => inner);
        if (inners.length === 0) return enter(index + 1);
        return backend.transaction(inners, (stores) => {
          held.set(backend, stores);
          return enter(index + 1);
        });
      };
      return enter(0);
    },
  };
}
