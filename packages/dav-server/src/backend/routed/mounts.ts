import { DavSetupError } from '../../errors.js';
import { isWithin, optionPath, rebase } from '../../paths.js';
import type { Backend } from '../types.js';
import { routedBackend } from './routed-backend.js';
import type { Mount, Route, Router } from './router.js';

const normal = (path: string): string => path.normalize('NFC');

/** Routes each path to the deepest mount that it lies in. */
export function mountRouter(mounts: readonly Mount[]): Router {
  const deepestFirst = mounts
    .toSorted((a, b) => b.at.length - a.at.length)
    .map((mount) => ({ mount, key: normal(mount.at) }));
  const route = (path: string): Route | undefined => {
    const key = normal(path);
    const mount = deepestFirst.find((candidate) => isWithin(key, candidate.key))?.mount;
    if (!mount) return undefined;
    // By counting names, since the path may spell the mount's part in another normal form.
    const spelled = mount.at === '' ? '' : path.split('/', mount.at.split('/').length).join('/');
    return { ...mount, inner: rebase(path, spelled, mount.root) };
  };
  const within = (path: string): Mount[] =>
    deepestFirst.filter(({ key }) => isWithin(key, normal(path))).map(({ mount }) => mount);
  const mountsBelow = (path: string): Mount[] =>
    within(path).filter(({ at, apart }) => !apart && normal(at) !== normal(path));
  const byPath = mounts.toSorted((a, b) => (a.at < b.at ? -1 : 1));
  const writable = byPath.filter(({ backend, root }) => backend.records && !backend.isReadOnly?.(root));
  return {
    backends: [...new Set(mounts.map(({ backend }) => backend))],
    main: (writable.at(0) ?? byPath.at(0))?.backend,
    route,
    mountsBelow,
    holdsMount: (path) => within(path).length > 0,
    reach: (path) =>
      [route(path) ?? [], ...mountsBelow(path).map(({ backend, root }) => ({ backend, inner: root }))].flat(),
    isReadOnly(path) {
      const found = route(path);
      return !found || (found.backend.isReadOnly?.(found.inner) ?? false);
    },
  };
}

/**
 * Joins backends into one tree: `{ '/': main, '/photos': photos }`. Without one at `/`, the root is a read-only list
 * of the mounts. Closing it closes them all.
 */
export function mountBackends(table: Readonly<Record<string, Backend>>): Backend {
  const mounts = Object.entries(table).map(([at, backend]) => ({ backend, at: optionPath('A mount', at), root: '' }));
  if (mounts.length === 0) throw new DavSetupError('INVALID_OPTION', 'There must be at least one mount');
  for (const [index, a] of mounts.entries()) {
    for (const b of mounts.slice(index + 1)) {
      // Neither would know of the other's locks, and a move between them could be a move onto itself.
      const [x, y] = [a, b].map(({ backend }) => backend.location?.replace(/\/$/, ''));
      const shared =
        a.backend !== b.backend && x !== undefined && y !== undefined && (isWithin(x, y) || isWithin(y, x));
      if (!shared && normal(a.at) !== normal(b.at)) continue;
      throw new DavSetupError(
        'INVALID_OPTION',
        `The mounts /${a.at} and /${b.at} ${shared ? 'share files' : 'have one path'}`,
      );
    }
  }
  const router = mountRouter(mounts);
  return {
    ...routedBackend(router),
    async close() {
      for (const backend of router.backends) await backend.close?.();
    },
  };
}
