import type { Backend, Stores } from '../types.js';

/** The tree at `root` in a backend, shown at `at`. */
export interface Mount {
  readonly backend: Backend;
  readonly at: string;
  readonly root: string;
  /** It is no part of the tree around it: reached only by its name, never listed, and in no stored place. */
  readonly apart?: boolean | undefined;
}

/** A mount, and the path in its backend that one of our paths means. */
export interface Route extends Mount {
  readonly inner: string;
}

/** A backend's stores: those of the running transaction, if there is one. */
export type StoresOf = (backend: Backend) => Stores;

/** Decides which backend holds which path. */
export interface Router {
  /** All of them, in the order in which their transactions nest. */
  readonly backends: readonly Backend[];
  /** The one whose records are those of the whole. */
  readonly main: Backend | undefined;
  /** `undefined` where no backend holds the path. */
  route(path: string, storesOf: StoresOf): Route | undefined | Promise<Route | undefined>;
  /** The mounts strictly below the path. */
  mountsBelow(path: string): readonly Mount[];
  /** Whether a mount is at or below the path. */
  holdsMount(path: string): boolean;
  /** Every path in a backend that a change at or below this one could touch. */
  reach(path: string): readonly Pick<Route, 'backend' | 'inner'>[];
  isReadOnly(path: string): boolean;
}
