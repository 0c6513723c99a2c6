import { type Branch, branchesOf, placeOf } from '../../backend/place.js';
import type { Backend, Place, Stores } from '../../backend/types.js';
import { isWithin, rebase } from '../../paths.js';

/** A plugin may have wrapped a backend, and its records are then still the same. */
const isSame = (a: Backend, b: Backend): boolean => a === b || (a.records !== undefined && a.records === b.records);

/** Each user has a view of their own, and one can move what another has shared. So links go by the server's paths. */
export class Locations {
  readonly #backend: Backend;
  #branches: Branch[] | undefined;

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  /** The server's path for a stored path in a view. There is none in a plugin's space, or for what is kept aside. */
  async of(view: Backend, path: string, stores?: Stores): Promise<string | undefined> {
    const place = await placeOf(view, path, stores);
    return place && this.#at(place);
  }

  /** The paths under which a view shows one of the server's. */
  async seenIn(view: Backend, location: string): Promise<string[]> {
    const paths: string[] = [];
    for (const branch of await branchesOf(view, '')) {
      const start = await this.#at(branch);
      if (start === undefined || !isWithin(location, start)) continue;
      const path = rebase(location, start, branch.at);
      // A mount may cover it.
      if ((await this.of(view, path)) === location) paths.push(path);
    }
    return paths;
  }

  /** Whether some storage can be written. If none can, neither can the records. */
  async canChange(): Promise<boolean> {
    return (await this.#all()).some(({ backend, path }) => !backend.isReadOnly?.(path));
  }

  async #all(): Promise<Branch[]> {
    this.#branches ??= await branchesOf(this.#backend, '');
    return this.#branches;
  }

  async #at({ backend, path }: Place): Promise<string | undefined> {
    const branch = (await this.#all()).find((one) => isSame(one.backend, backend) && isWithin(path, one.path));
    return branch && rebase(path, branch.path, branch.at);
  }
}
