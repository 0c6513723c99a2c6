import type { Branch } from '../../backend/place.js';
import type { Entry } from '../../backend/types.js';
import { usageOf } from '../../backend/usage/measure.js';
import type { DavContext } from '../../core/plugin.js';
import { DavError, unlessRefused } from '../../errors.js';
import { isWithin, joinPath, overlaps, rebase } from '../../paths.js';
import { isNoise, isSaving } from './names.js';
import type { Origin, Origins } from './origins.js';
import type { Past } from './timeline.js';

const MAX_STEPS = 500_000;

export const STAYS = 'It stays, because something else cannot be restored';

/** One thing that a restore does. `lost` is something that it cannot bring back, and leaves as it is. */
export interface Step {
  readonly action: 'create' | 'replace' | 'move' | 'delete' | 'lost';
  readonly path: string;
  readonly kind?: Entry['kind'] | undefined;
  /** Why it is not done. */
  readonly error?: string | undefined;
  readonly origin?: Origin | undefined;
  /** What it destroys, where that is now. */
  readonly live?: Origin | undefined;
}

/** What all branches of one restore share. */
export interface Setting {
  readonly context: DavContext;
  readonly origins: Origins;
  /** The paths at which a stored tree starts, which nothing can remove. */
  readonly mounts: readonly string[];
  /** Anything larger would not be kept. */
  readonly maxBytes: number;
}

/** Compares one stored tree with how it was. */
export class Planner {
  readonly #setting: Setting;
  readonly #branch: Branch;
  readonly #root: Past;
  readonly #steps: Step[] = [];
  /** Live paths that must not be deleted: they are moved back, or are another spelling of what is wanted. */
  readonly #spared = new Set<string>();

  constructor(setting: Setting, branch: Branch, root: Past) {
    this.#setting = setting;
    this.#branch = branch;
    this.#root = root;
  }

  async plan(): Promise<Step[]> {
    await this.#compare(this.#branch.at, this.#branch.at, this.#root);
    return this.#steps.filter(({ action, live }) => action !== 'delete' || !this.#spared.has(live?.entry.path ?? ''));
  }

  async #add(step: Step): Promise<void> {
    const { context, maxBytes } = this.#setting;
    const tooLarge =
      step.live && Number.isFinite(maxBytes) && (await usageOf(context.backend.files, step.live.address)) > maxBytes;
    if (
      this.#steps.push(tooLarge ? { ...step, error: 'What is there now is too large for the history to keep' } : step) >
      MAX_STEPS
    )
      throw new DavError(413, `One restore is limited to ${MAX_STEPS} steps. Take the folders one by one`);
  }

  #isAt({ source }: Past, path: string): boolean {
    const { at, path: root } = this.#branch;
    return (
      typeof source === 'object' &&
      !source.version &&
      source.length === undefined &&
      source.path === rebase(path, at, root)
    );
  }

  /** Whether it only has to be renamed back: nothing else belongs where it is now, and the folders above that stay. */
  #isRenamed(path: string, { kept, address }: Origin, past: Past): boolean {
    const { at } = this.#branch;
    if (kept || !isWithin(address, at) || overlaps(address, path) || !this.#isAt(past, address)) return false;
    let [node, above] = [this.#root, at];
    for (const name of rebase(address, at, '').split('/')) {
      if (!this.#isAt(node, above)) return false;
      [node, above] = [node.peek(name), joinPath(above, name)];
    }
    return node.source === 'nothing';
  }

  /** `now` is where what will be at the path lies until the restore has moved its folder back. */
  async #compare(path: string, now: string, past: Past): Promise<void> {
    const { context, origins, mounts } = this.#setting;
    if (path !== this.#branch.at && mounts.includes(path)) return;
    const found = await context.tree.find(now).catch(unlessRefused);
    // Of names that the user may not read, nothing is told or touched. Nor are links, which have no history.
    if (!found || found.concealed || found.entry?.linkTo !== undefined) return;
    const live = found.entry && { kept: false, address: found.path, entry: found.entry };
    const into = async (
      names: Iterable<string>,
      folder: string,
      pastOf = (name: string): Past => past.peek(name),
    ): Promise<void> => {
      for (const name of names) await this.#compare(joinPath(path, name), joinPath(folder, name), pastOf(name));
    };
    const { source } = past;
    if (source === 'nothing') {
      if (live && mounts.some((mount) => isWithin(mount, path))) await into(await origins.namesIn(live), now);
      else if (live) await this.#add({ action: 'delete', path, kind: live.entry.kind, live });
      return;
    }
    if (live && live.address !== now) this.#spared.add(live.address);
    if (this.#isAt(past, now)) return into([...past.members.keys()], now);

    const origin = source === 'lost' ? undefined : await origins.find(this.#branch, source);
    if (!origin) return isNoise(path) || isSaving(path) ? undefined : this.#add({ action: 'lost', path });
    const { kind } = origin.entry;
    if (!live && this.#isRenamed(path, origin, past)) {
      this.#spared.add(origin.address);
      await this.#add({ action: 'move', path, kind, origin });
      return into([...past.members.keys()], origin.address);
    }
    if (live?.entry.kind !== kind || (kind === 'file' && !(await origins.areSame(origin, live))))
      await this.#add({ action: live ? 'replace' : 'create', path, kind, origin, live });
    if (kind === 'file') return;
    const earlier = new Set([...(await origins.namesIn(origin)), ...past.members.keys()]);
    const added = (live ? await origins.namesIn(live) : []).filter((name) => !earlier.has(name));
    await into(earlier, now);
    await into(added, now, (name) => Object.assign(past.peek(name), { source: 'nothing' }));
  }
}
