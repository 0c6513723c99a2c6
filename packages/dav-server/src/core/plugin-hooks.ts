import type { Stores } from '../backend/types.js';
import { both, either, type Maybe } from '../maybe.js';
import type { DavContext, DavPlugin } from './plugin.js';
import type { Change, Operation } from './tree/change.js';
import type { Hooks } from './tree/hooks.js';

/** Puts a tree's questions to the plugins, in their order. */
export class PluginHooks implements Hooks {
  readonly guarded: boolean;
  readonly #context: DavContext;
  readonly #guards: readonly DavPlugin[];

  constructor(context: DavContext, guards: readonly DavPlugin[]) {
    this.guarded = guards.length > 0;
    this.#context = context;
    this.#guards = guards;
  }

  access(operation: Operation, path: string): Maybe<boolean> {
    let allowed: Maybe<boolean> = true;
    for (const guard of this.#guards) allowed = both(allowed, guard.access?.(operation, path, this.#context) ?? false);
    return allowed;
  }

  mayReach(path: string): Maybe<boolean> {
    if (!this.#guards.some((guard) => guard.mayReach)) return false;
    const context = this.#context;
    let allowed: Maybe<boolean> = true;
    for (const guard of this.#guards) {
      const reads = guard.access?.('read', path, context) ?? false;
      allowed = both(
        allowed,
        either(reads, () => guard.mayReach?.(path, context) ?? false),
      );
    }
    return allowed;
  }

  async dependsOn(path: string): Promise<string[]> {
    const paths: string[] = [];
    for (const plugin of this.#context.server.plugins) {
      if (plugin.dependsOn) paths.push(...(await plugin.dependsOn(path, this.#context)));
    }
    return paths;
  }

  async beforeChange(change: Change, stores: Stores): Promise<void> {
    for (const plugin of this.#context.server.plugins) {
      if (plugin.beforeChange) await plugin.beforeChange(change, this.#context, stores);
    }
  }

  async afterChanges(changes: readonly Change[]): Promise<void> {
    const { server, request } = this.#context;
    for (const plugin of server.plugins) {
      for (const change of plugin.afterChange ? changes : []) {
        try {
          await plugin.afterChange?.(change, this.#context);
        } catch (error) {
          server.report(error, request);
        }
      }
    }
  }
}
