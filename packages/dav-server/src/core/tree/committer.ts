import type { Backend, Stores } from '../../backend/types.js';
import { DavError } from '../../errors.js';
import type { Maybe } from '../../maybe.js';
import { fold } from '../../paths.js';
import { conceal, type MaybeExisting, type Resource, resolve } from '../resource.js';
import { type Access, onlyAdding } from './access.js';
import type { Change, UploadWatcher } from './change.js';
import type { Hooks } from './hooks.js';

/** A path that a change is about. With `follow: false`, a link there is meant itself. */
export interface Subject {
  address: string;
  follow?: boolean;
  /** The stored path, if `find` has already given it. */
  path?: string;
}

/** What a change will do, and how. */
export interface Plan<T> {
  changes: readonly Change[];
  /** It is called again if it has failed for want of room, and a plugin has made some. */
  apply(): Promise<T>;
  /** @internal */
  lastCheck?: (() => Promise<void>) | undefined;
}

/** Looks at the resources as they are inside the transaction. It throws to refuse. */
export type Planner<Subjects extends readonly Subject[], T> = (
  resources: { [Index in keyof Subjects]: MaybeExisting },
  stores: Stores,
) => Maybe<Plan<T>>;

/** The one way to change anything: access, preconditions and plugins are asked inside the transaction that does it. */
export class Committer {
  /** The request's preconditions. They describe the state before its first change, and are dropped after that. */
  preconditions: ((stores: Stores) => Promise<void>) | undefined;
  readonly #hooks: Hooks;
  readonly #backend: Backend;
  readonly #access: Access;

  constructor(backend: Backend, access: Access, hooks: Hooks) {
    this.#hooks = hooks;
    this.#backend = backend;
    this.#access = access;
  }

  /** Throws if the change would be refused as things stand. */
  async check(change: Change): Promise<void> {
    await this.#access.authorize(change, this.#backend.files);
    await this.#hooks.beforeChange(change, this.#backend);
  }

  watchUpload(change: Change): Promise<UploadWatcher[]> {
    return this.#hooks.watchUpload(change);
  }

  async commit<const Subjects extends readonly Subject[], T>(
    subjects: Subjects,
    plan: Planner<Subjects, T>,
  ): Promise<T> {
    const expected: { address: string; path: string }[] = [];
    for (const { address, follow = true, path } of subjects) {
      expected.push(
        path === undefined
          ? await resolve(this.#backend.files, this.#access.clean(address), follow)
          : { address, path },
      );
    }
    const paths = expected.map(({ path }) => path);
    const concealed: boolean[] = [];
    for (const resource of expected) {
      concealed.push(await this.#access.conceals(resource));
      paths.push(...(await this.#hooks.dependsOn(resource.path)));
    }

    const { changes, result } = await this.#backend.transaction(paths, async (stores) => {
      const resources: Resource[] = [];
      for (const { address, follow = true } of subjects) {
        const resource = await resolve(stores.files, this.#access.clean(address), follow);
        resources.push(concealed[resources.length] ? conceal(resource) : resource);
      }
      if (resources.some(({ path }, index) => path !== paths[index] && fold(path) !== fold(paths[index] ?? ''))) {
        throw new DavError(409, 'A link on the way was changed during the request');
      }
      // First, so that the loser of a race is told that its condition failed, whatever the winner did.
      await this.preconditions?.(stores);
      const { changes, apply, lastCheck } = await plan(
        resources as { [Index in keyof Subjects]: MaybeExisting },
        stores,
      );
      // Whatever the plan declares: it could read through `stores`.
      if (resources.some((resource) => resource.concealed && resource.entry)) throw onlyAdding();
      for (const change of changes) await this.#access.authorize(change, stores.files);
      for (const change of changes) await this.#hooks.beforeChange(change, stores);
      if (lastCheck) await lastCheck();
      return { changes, result: await this.#hooks.applying(changes, stores, apply) };
    });
    this.preconditions = undefined;
    await this.#hooks.afterChanges(changes);
    return result;
  }
}
