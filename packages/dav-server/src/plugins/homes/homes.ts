import type { Identity } from '@sabrewing/http-messages';
import { memoryBackend } from '../../backend/memory/memory-backend.js';
import { mountRouter } from '../../backend/routed/mounts.js';
import { routedBackend } from '../../backend/routed/routed-backend.js';
import type { Backend } from '../../backend/types.js';
import type { DavPlugin } from '../../core/plugin.js';
import { DavError } from '../../errors.js';
import { cleanPath, fold, isWithin, optionPath, pathFrom } from '../../paths.js';
import { HomeFolders, provide } from './home-folders.js';

/** Options of `homes`. */
export interface HomesOptions {
  /** The user's folder in the backend, or `/` for the whole of it. By default it has the user's name. */
  folder?: ((user: Identity) => string | Promise<string>) | undefined;
  /** Folders of the backend that every user also sees, under the same path. */
  shared?: readonly string[] | undefined;
}

/**
 * Shows each user a folder of their own as the root, and makes it on first use. On read-only storage, a missing one
 * shows as empty. Anonymous callers get 403.
 */
export function homes(options: HomesOptions = {}): DavPlugin {
  const { folder = (user) => user.name } = options;
  const shared = (options.shared ?? [])
    .map((path) => optionPath('A shared folder', path))
    .filter((path) => path !== '');
  const folders = new HomeFolders();
  const empty: Backend = { ...memoryBackend(), isReadOnly: () => true };
  let common: readonly string[] = [];
  const requireApart = (home: string): string => {
    if (!common.some((at) => isWithin(fold(home), fold(at)))) return home;
    throw new DavError(403, "This user's home would lie in a folder that the server keeps for something else");
  };
  return {
    name: 'homes',
    description: 'A home folder for each user',
    setup({ plugins }) {
      common = plugins.flatMap((plugin) => plugin.folders ?? []);
    },
    async backendFor(backend, user) {
      if (!user) throw new DavError(403, 'Only users who have logged in have a home folder');
      try {
        // Also for a `folder` of the caller's, which will usually put the name in a path.
        pathFrom([user.name]);
      } catch {
        throw new DavError(403, 'This user name cannot be the name of a home folder');
      }
      const home = await folders.of(backend, user.name, requireApart(cleanPath(await folder(user))));
      if (home === '') return backend;
      const mounts = [{ backend: home === undefined ? empty : backend, at: '', root: requireApart(home ?? '') }];
      for (const at of common) mounts.push({ backend, at, root: at });
      for (const at of shared) {
        const root = await provide(backend, at);
        if (root !== undefined) mounts.push({ backend, at, root });
      }
      return routedBackend(mountRouter(mounts));
    },
  };
}
