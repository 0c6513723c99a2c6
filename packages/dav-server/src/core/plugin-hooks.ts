import type { Entry, Stores } from '../backend/types.js';
import { both, either, type Maybe } from '../maybe.js';
import { isWithin } from '../paths.js';
import type { DavContext, DavPlugin } from './plugin.js';
import type { Change, Operation, UploadWatcher } from './tree/change.js';
import type { Hooks } from './tree/hooks.js';

/** Puts a tree's questions to the plugins, in their order. */
export class PluginHooks implements Hooks {
  readonly guarded: boolean;
  readonly spaces: readonly string[];
  readonly #context: DavContext;
  readonly #guards: readonly DavPlugin[];

  constructor(context: DavContext, guards: readonly DavPlugin[], spaces: readonly string[]) {
    this.spaces = spaces;
    this.guarded = guards.length > 0;
    this.#context = context;
    this.#guards = guards;
  }

  access(operation: Operation, path: string, kind?: Entry['kind']): Maybe<boolean> {
    if (this.spaces.length > 0 && this.spaces.some((space) => isWithin(path, space))) return true;
    let allowed: Maybe<boolean> = true;
    for (const guard of this.#guards)
      allowed = both(allowed, guard.access?.(operation, path, this.#context, kind) ?? false);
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

  applying<T>(changes: readonly Change[], stores: Stores, apply: () => Promise<T>): Promise<T> {
    const context = this.#context;
    const around = context.server.plugins.filter(({ aroundChange }) => aroundChange);
    if (around.length === 0) return apply();
    let result: { value: T } | undefined;
    let step = async (): Promise<void> => {
      result = { value: await apply() };
    };
    for (const plugin of around.toReversed()) {
      for (const change of changes.toReversed()) {
        const inner = step;
        step = async () => plugin.aroundChange?.(change, context, stores, inner);
      }
    }
    return step().then(() => {
      if (!result) throw new Error("A plugin's aroundChange has neither applied the change nor thrown");
      return result.value;
    });
  }

  async watchUpload(change: Change): Promise<UploadWatcher[]> {
    const watchers: UploadWatcher[] = [];
    for (const plugin of this.#context.server.plugins) {
      const watcher = plugin.watchUpload && (await plugin.watchUpload(change, this.#context));
      if (watcher) watchers.push(watcher);
    }
    return watchers;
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
