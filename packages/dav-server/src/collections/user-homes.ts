import type { Identity } from '@sabrewing/http-messages';
import { mountRouter } from '../backend/routed/mounts.js';
import { routedBackend } from '../backend/routed/routed-backend.js';
import type { Backend } from '../backend/types.js';
import { ensureFolder } from '../core/ensure-folder.js';
import { DavError, isDavError, isDavSetupError } from '../errors.js';
import { joinPath, pathFrom } from '../paths.js';
import { HomeFolders } from '../plugins/homes/home-folders.js';
import type { Layout } from './layout.js';

/** How long a home is taken to be there, so that a request for a file does not pay for looking. */
const RECHECK_MS = 10_000;
const MAX_USERS = 10_000;

/** Makes each user's home with a first collection, and shows in it what others share. */
export class UserHomes {
  readonly #layout: Layout;
  readonly #firstCollection: string;
  readonly #folders = new HomeFolders();
  readonly #provided = new Map<string, { until: number; done: Promise<void> }>();
  readonly #barred = new Set<string>();
  readonly #sharesMade = new Set<string>();

  constructor(layout: Layout, firstCollection: string) {
    this.#layout = layout;
    this.#firstCollection = firstCollection;
  }

  /** It does not reject, since the user's files must work all the same. `claim` throws if the root is not ours. */
  provide(
    backend: Backend,
    user: Identity,
    claim: () => Promise<void>,
    report: (error: unknown) => void,
  ): Promise<void> {
    const { name } = user;
    const known = this.#provided.get(name);
    if (known && performance.now() < known.until) return known.done;
    if (this.#provided.size >= MAX_USERS) this.#provided.clear();
    const done = claim()
      .then(() => this.#make(backend, user))
      .then(
        () => void this.#barred.delete(name),
        (error: unknown) => {
          report(error);
          // Storage that is down or full must not look like a refusal, on which clients drop what they have.
          if (isDavSetupError(error) || (isDavError(error) && error.status === 403 && !error.cause))
            this.#barred.add(name);
          else this.#provided.delete(name);
        },
      );
    this.#provided.set(name, { until: performance.now() + RECHECK_MS, done });
    return done;
  }

  /** Whether the user cannot have a home, because what is at its name is something else, or somebody else's. */
  isBarred(user: Identity | undefined): boolean {
    return user !== undefined && this.#barred.has(user.name);
  }

  /** The backend with each shared collection mounted in the user's home. */
  withShares(backend: Backend, user: Identity): Backend {
    const home = this.#layout.homeOf(user);
    const mounts = this.#layout
      .grantsOf(user)
      .map(({ path, alias }) => ({ backend, at: joinPath(home, alias), root: path }));
    return mounts.length === 0 ? backend : routedBackend(mountRouter([{ backend, at: '', root: '' }, ...mounts]));
  }

  async #make(backend: Backend, user: Identity): Promise<void> {
    try {
      pathFrom([user.name]);
    } catch {
      throw new DavError(403, 'This user name cannot be the name of a folder');
    }
    if (backend.isReadOnly?.(this.#layout.root)) return;
    await this.#makeHome(backend, user.name);
    const own = this.#layout.shares.filter(({ owner }) => owner === user.name);
    for (const { owner, path } of [...own, ...this.#layout.grantsOf(user)]) {
      if (this.#sharesMade.has(path)) continue;
      await this.#makeHome(backend, owner);
      await ensureFolder(backend, path);
      this.#sharesMade.add(path);
    }
  }

  async #makeHome(backend: Backend, name: string): Promise<void> {
    const home = this.#layout.homeOf({ name });
    const isNew = !(await backend.files.stat(home));
    await this.#folders.of(backend, name, home);
    if (isNew) await ensureFolder(backend, joinPath(home, this.#firstCollection));
  }
}
