import { branchesOf, placeOf } from '../../backend/place.js';
import type { Place } from '../../backend/types.js';
import type { DavContext } from '../../core/plugin.js';
import { DavError, isDavError } from '../../errors.js';
import { ancestorsOf, isWithin, rebase } from '../../paths.js';
import { versionAddress } from './addresses.js';
import { newestVersion, timeKey } from './log.js';
import { type Origin, Origins } from './origins.js';
import { Planner, STAYS, type Step } from './restore-plan.js';
import { treeAt } from './timeline.js';
import type { Vault } from './vault.js';

/** The requests that are restores. Nothing that they replace may go without a version. */
export const restoring: WeakSet<DavContext> = new WeakSet();

/** Where a step has put what was at a live path. */
interface Relocation extends Pick<Origin, 'kept' | 'address'> {
  readonly order: number;
}

/** Brings a path back to how it was, step by step and through the user's tree. So each step can be undone. */
export class Restore {
  readonly steps: readonly Step[];
  readonly #context: DavContext;
  readonly #origins: Origins;
  readonly #relocated = new Map<string, Relocation>();
  readonly #releases: (() => Promise<void>)[];

  private constructor(context: DavContext, origins: Origins, steps: Step[], releases: (() => Promise<void>)[]) {
    this.#context = context;
    this.#origins = origins;
    this.#releases = releases;
    // Deleting comes last, and only if all else is back: what is to be deleted may be the only live copy of something.
    const whole = steps.every(({ action, error }) => action === 'delete' || (action !== 'lost' && !error));
    const deletions = steps.filter(({ action }) => action === 'delete');
    this.steps = [
      ...steps.filter(({ action }) => action !== 'delete'),
      ...deletions.map((step) => (whole ? step : { ...step, error: STAYS })),
    ];
  }

  /** Until `release`, no version from after the time gives way. */
  static async plan(
    context: DavContext,
    path: string,
    time: number,
    vaultAt: (place: Place) => Vault,
  ): Promise<Restore> {
    const all = await branchesOf(context.backend, '');
    const origins = new Origins(context, all);
    const releases: (() => Promise<void>)[] = [];
    let steps: Step[] = [];
    // Bringing all files back must not undo today's appointments.
    const apart = path === '' ? context.server.plugins.flatMap((plugin) => plugin.folders ?? []) : [];
    try {
      for (const branch of await branchesOf(context.backend, path)) {
        const { records } = branch.stores;
        if (!records || apart.some((top) => isWithin(branch.at, top))) continue;
        const vault = vaultAt(branch);
        releases.push(await vault.pins.add(timeKey(time + 1)));
        const setting = {
          context,
          origins,
          mounts: ['', ...all.map(({ at }) => at), ...apart],
          maxBytes: vault.retention.maxBytes,
        };
        steps = steps.concat(await new Planner(setting, branch, (await treeAt(records, time)).at(branch.path)).plan());
      }
    } catch (error) {
      for (const release of releases) await release();
      throw error;
    }
    return new Restore(context, origins, steps, releases);
  }

  async release(): Promise<void> {
    for (const release of this.#releases.splice(0)) await release();
  }

  async *apply(): AsyncGenerator<Step> {
    restoring.add(this.#context);
    let whole = true;
    for (const step of this.steps) {
      let error = step.error ?? (step.action === 'delete' && !whole ? STAYS : undefined);
      try {
        if (error === undefined) await this.#do(step);
      } catch (cause) {
        if (!isDavError(cause)) throw cause;
        error = cause.message;
        whole &&= step.action === 'delete';
      }
      yield { ...step, error };
    }
  }

  /** The origin, wherever earlier steps have put it. */
  #current(origin: Origin, after = -1): Origin {
    const [first] = (origin.kept ? [] : [origin.address, ...ancestorsOf(origin.address)])
      .flatMap((path) => {
        const to = this.#relocated.get(path);
        return to && to.order > after ? { path, to } : [];
      })
      .sort((a, b) => a.to.order - b.to.order);
    if (!first) return origin;
    const { path, to } = first;
    return this.#current({ ...origin, kept: to.kept, address: rebase(origin.address, path, to.address) }, to.order);
  }

  #relocate(path: string, kept: boolean, address: string): void {
    this.#relocated.set(path, { kept, address, order: this.#relocated.size });
  }

  async #replacing(path: string, change: () => Promise<unknown>): Promise<void> {
    const { backend, tree } = this.#context;
    const stored = (await tree.find(path)).path;
    const place = await placeOf(backend, stored);
    const newest = async () => place?.stores.records && newestVersion(place.stores.records, place.path);
    const before = await newest();
    await change();
    const version = await newest();
    // An empty file has no version, and needs none.
    this.#relocate(stored, true, versionAddress(stored, version && version.id !== before?.id ? version.time : 0));
  }

  async #do({ action, path, origin: planned, live }: Step): Promise<void> {
    const { tree } = this.#context;
    if (action === 'delete') await tree.remove(path);
    if (!planned) return;
    const inPlace = live?.entry.kind === planned.entry.kind;
    if (live && !inPlace) await this.#replacing(path, () => tree.remove(path));
    const origin = this.#current(planned);
    if (action === 'move') {
      if (origin.kept) throw new DavError(409, 'It has been changed meanwhile');
      await tree.move(origin.address, path, { overwrite: false });
      return this.#relocate(origin.address, false, path);
    }
    const { entry } = origin;
    const { modified, mode } = entry;
    const properties = await this.#origins.properties(origin);
    if (entry.kind === 'folder') return tree.makeFolder(path, properties, { mode });
    const write = (): Promise<unknown> =>
      this.#origins.reading(origin, (content) => tree.write(path, content, { modified, mode }));
    await (inPlace ? this.#replacing(path, write) : write());
    const now = await this.#origins.properties({ kept: false, address: (await tree.find(path)).path, entry });
    const changes = new Map<string, string | undefined>([
      ...[...now.keys()].map((name) => [name, undefined] as const),
      ...properties,
    ]);
    if (changes.size > 0) await tree.updateProperties(path, changes);
  }
}
