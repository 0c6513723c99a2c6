import type { Backend, Stores } from '../../backend/types.js';
import { DavError } from '../../errors.js';
import { cleanPath, fold } from '../../paths.js';
import type { DavContext } from '../context.js';
import type { Change, Maybe } from '../plugin.js';
import { type Resource, resolve } from '../resource.js';
import type { Access } from './access.js';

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
  apply(): Promise<T>;
}

/** Looks at the resources as they are inside the transaction. It throws to refuse. */
export type Planner<Subjects extends readonly Subject[], T> = (
  resources: { [Index in keyof Subjects]: Resource },
  stores: Stores,
) => Maybe<Plan<T>>;

/** The one way to change anything: access, preconditions and plugins are asked inside the transaction that does it. */
export class Committer {
  /** The request's preconditions. They describe the state before its first change, and are dropped after that. */
  preconditions: ((stores: Stores) => Promise<void>) | undefined;
  readonly #context: DavContext;
  readonly #backend: Backend;
  readonly #access: Access;

  constructor(context: DavContext, backend: Backend, access: Access) {
    this.#context = context;
    this.#backend = backend;
    this.#access = access;
  }

  /** Throws if the change would be refused as things stand. */
  async check(change: Change): Promise<void> {
    await this.#access.authorize(change, this.#backend.files);
    await this.#askPlugins(change, this.#backend);
  }

  async commit<const Subjects extends readonly Subject[], T>(
    subjects: Subjects,
    plan: Planner<Subjects, T>,
  ): Promise<T> {
    const context = this.#context;
    const { plugins } = context.server;

    const expected: { address: string; path: string }[] = [];
    for (const { address, follow = true, path } of subjects) {
      expected.push(
        path === undefined ? await resolve(this.#backend.files, cleanPath(address), follow) : { address, path },
      );
    }
    const paths = expected.map(({ path }) => path);
    for (const resource of expected) {
      await this.#access.require('read', resource);

      for (const plugin of plugins)
        if (plugin.dependsOn) paths.push(...(await plugin.dependsOn(resource.path, context)));
    }

    const { changes, result } = await this.#backend.transaction(paths, async (stores) => {
      const resources: Resource[] = [];
      for (const { address, follow = true } of subjects)
        resources.push(await resolve(stores.files, cleanPath(address), follow));
      if (resources.some(({ path }, index) => path !== paths[index] && fold(path) !== fold(paths[index] ?? ''))) {
        throw new DavError(409, 'A link on the way was changed during the request');
      }
      // First, so that the loser of a race is told that its condition failed, whatever the winner did.
      await this.preconditions?.(stores);
      const { changes, apply } = await plan(resources as { [Index in keyof Subjects]: Resource }, stores);
      for (const change of changes) await this.#access.authorize(change, stores.files);
      for (const change of changes) await this.#askPlugins(change, stores);
      return { changes, result: await apply() };
    });
    this.preconditions = undefined;

    for (const plugin of plugins) {
      for (const change of plugin.afterChange ? changes : []) {
        try {
          await plugin.afterChange?.(change, context);
        } catch (error) {
          context.server.report(error, context.request);
        }
      }
    }
    return result;
  }

  async #askPlugins(change: Change, stores: Stores): Promise<void> {
    for (const plugin of this.#context.server.plugins) {
      if (plugin.beforeChange) await plugin.beforeChange(change, this.#context, stores);
    }
  }
}
