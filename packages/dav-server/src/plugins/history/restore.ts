import { createHash } from 'node:crypto';
import { createBody, type HttpBody } from '@sabrewing/http-messages';
import { type Branch, branchesOf, placeOf } from '../../backend/place.js';
import type { Entry, OpenFile, Properties } from '../../backend/types.js';
import type { DavContext } from '../../core/plugin.js';
import { DavError, isDavError } from '../../errors.js';
import { ancestorsOf, isWithin, joinPath, nameOf, rebase } from '../../paths.js';
import { versionAddress } from './addresses.js';
import { HistoryFiles } from './history-files.js';
import { newestVersion } from './log.js';
import { isNoise, isSaving } from './names.js';
import { type Past, type Source, treeAt } from './timeline.js';

const MAX_STEPS = 500_000;

/** One thing that a restore does. `lost` is something that it cannot bring back, and leaves as it is. */
export interface RestoreStep {
  action: 'create' | 'replace' | 'delete' | 'lost';
  path: string;
  kind?: Entry['kind'] | undefined;
  /** Why it was not done. */
  error?: string | undefined;
}

/** Something to copy, in the user's terms: a live path, or an address in the history. */
interface Origin {
  readonly kept: boolean;
  readonly address: string;
  readonly entry: Entry;
}

interface Planned extends RestoreStep {
  readonly origin?: Origin;
  /** Whether what is there is of the other kind, and has to go first. */
  readonly clears?: boolean;
}

const contentOf = (file: OpenFile, length: number): HttpBody =>
  createBody(length === 0 ? undefined : file.read({ start: 0, end: length - 1 }), { length });

function unlessRefused(error: unknown): undefined {
  if (!isDavError(error) || error.status >= 500) throw error;
  return undefined;
}

/** Brings a path back to how it was, file by file and through the user's tree. So each step can be undone. */
export class Restore {
  readonly #context: DavContext;
  readonly #history: HistoryFiles;
  readonly #steps: Planned[] = [];
  /** Where what this restore has itself replaced has gone, since a later step may need it. */
  readonly #replaced = new Map<string, string | undefined>();
  #all: Branch[] = [];
  #mounts: string[] = [];

  constructor(context: DavContext) {
    this.#context = context;
    this.#history = new HistoryFiles(context);
  }

  async plan(path: string, time: number): Promise<readonly RestoreStep[]> {
    const branches = await branchesOf(this.#context.backend, path);
    this.#all = await branchesOf(this.#context.backend, '');
    this.#mounts = branches.map(({ at }) => at).filter((at) => at !== path);
    for (const branch of branches) {
      const { records } = branch.stores;
      if (records) await this.#compare(branch, branch.at, (await treeAt(records, time)).at(branch.path));
    }
    return this.#steps.map(({ action, path, kind }) => ({ action, path, kind }));
  }

  /** Deletes last, and only if all else is back: what is to be deleted may be the only live copy of something. */
  async *apply(): AsyncGenerator<RestoreStep> {
    let whole = true;
    for (const step of this.#steps.toSorted((a, b) => Number(a.action === 'delete') - Number(b.action === 'delete'))) {
      const { action, path, kind } = step;
      let error: string | undefined;
      if (action === 'delete' && !whole) error = 'It stays, because something else could not be restored';
      else {
        await this.#do(step).catch((cause: unknown) => {
          if (!isDavError(cause)) throw cause;
          error = cause.message;
          whole &&= action === 'delete';
        });
      }
      yield { action, path, kind, error };
    }
  }

  #add(step: Planned): void {
    if (this.#steps.push(step) > MAX_STEPS)
      throw new DavError(413, `One restore is limited to ${MAX_STEPS} steps. Take the folders one by one`);
  }

  async #compare(branch: Branch, path: string, past: Past): Promise<void> {
    const { tree } = this.#context;
    if (path !== branch.at && this.#mounts.includes(path)) return;
    const found = await tree.find(path).catch(unlessRefused);
    // Of names that the user may not read, nothing is told or touched. Nor are links, which have no history.
    if (!found || found.concealed || found.entry?.linkTo !== undefined) return;
    const live = found.entry;
    const { source } = past;
    const own = typeof source === 'object' && !source.version && source.path === rebase(path, branch.at, branch.path);
    if (own && source.length === undefined) {
      for (const [name, member] of past.members) await this.#compare(branch, joinPath(path, name), member);
      return;
    }
    if (source === 'nothing') {
      const holdsMount = path === '' || this.#all.some(({ at }) => isWithin(at, path));
      if (live && !holdsMount) this.#add({ action: 'delete', path, kind: live.kind });
      else
        for (const name of live ? await this.#namesIn({ kept: false, address: path, entry: live }) : [])
          await this.#compare(branch, joinPath(path, name), past.peek(name));
      return;
    }
    const origin = source === 'lost' ? undefined : await this.#originOf(branch, source);
    if (!origin) return isNoise(path) || isSaving(path) ? undefined : this.#add({ action: 'lost', path });
    const { kind } = origin.entry;
    const same =
      live?.kind === kind &&
      (kind === 'folder' || (await this.#isSame(origin, { kept: false, address: path, entry: live })));
    if (!same)
      this.#add({
        action: live ? 'replace' : 'create',
        path,
        kind,
        origin,
        clears: live !== undefined && live.kind !== kind,
      });
    if (kind === 'file') return;
    const present = live?.kind === 'folder' ? await this.#namesIn({ kept: false, address: path, entry: live }) : [];
    const earlier = new Set([...(await this.#namesIn(origin)), ...past.members.keys()]);
    for (const name of earlier) await this.#compare(branch, joinPath(path, name), past.peek(name));
    for (const name of present.filter((name) => !earlier.has(name))) {
      const member = past.peek(name);
      member.source = 'nothing';
      await this.#compare(branch, joinPath(path, name), member);
    }
  }

  /** `undefined` if it is not there any more, or lies where the user may not read. */
  async #originOf({ backend }: Branch, { version, path, length }: Source): Promise<Origin | undefined> {
    const stored = version?.path ?? path;
    for (const branch of this.#all.filter((other) => other.backend === backend && isWithin(stored, other.path))) {
      const shown = rebase(stored, branch.path, branch.at);
      const place = await placeOf(this.#context.backend, shown);
      if (place?.backend !== backend || place.path !== stored) continue;
      const address = version ? versionAddress(shown, version.time, path) : shown;
      const found = version
        ? await this.#history.find(address)
        : await this.#context.tree.find(address).catch(unlessRefused);
      const entry = found && !('concealed' in found) && found.entry?.linkTo === undefined ? found.entry : undefined;
      if (entry)
        return {
          kept: version !== undefined,
          address,
          entry: { ...entry, size: Math.min(length ?? entry.size, entry.size) },
        };
    }
    return undefined;
  }

  async #namesIn({ kept, address, entry }: Origin): Promise<string[]> {
    const names: string[] = [];
    if (kept)
      for await (const batch of this.#history.list(address)) for (const { path } of batch) names.push(nameOf(path));
    else if (entry.kind === 'folder') {
      for await (const batch of this.#context.tree.list({ address, path: entry.path, entry, hasParent: true }))
        for (const member of batch) if (member.entry.linkTo === undefined) names.push(nameOf(member.address));
    }
    return names;
  }

  async #reading<T>({ kept, address, entry }: Origin, use: (content: HttpBody) => Promise<T>): Promise<T> {
    if (entry.size === 0) return use(createBody(undefined, { length: 0 }));
    const { tree } = this.#context;
    const file = kept ? await this.#history.open(address) : await tree.open(await tree.find(address));
    if (!file) throw new DavError(409, 'Its version is not kept any more');
    try {
      if (file.entry.size < entry.size) throw new DavError(409, 'It has been changed meanwhile');
      return await use(contentOf(file, entry.size));
    } finally {
      await file.close();
    }
  }

  async #isSame(a: Origin, b: Origin): Promise<boolean> {
    const digest = async (content: HttpBody): Promise<string> => {
      const hash = createHash('sha256');
      for await (const chunk of content) hash.update(chunk);
      return hash.digest('hex');
    };
    return a.entry.size === b.entry.size && (await this.#reading(a, digest)) === (await this.#reading(b, digest));
  }

  /** The origin, wherever an earlier step has put it. */
  #current(origin: Origin): Origin {
    const replaced = origin.kept
      ? undefined
      : [origin.address, ...ancestorsOf(origin.address)].find((path) => this.#replaced.has(path));
    if (replaced === undefined) return origin;
    return { ...origin, kept: true, address: rebase(origin.address, replaced, this.#replaced.get(replaced) ?? 'lost') };
  }

  async #replacing(path: string, change: () => Promise<unknown>): Promise<void> {
    const place = await placeOf(this.#context.backend, path);
    const newest = async () => place?.stores.records && newestVersion(place.stores.records, place.path);
    const before = await newest();
    await change();
    const version = await newest();
    this.#replaced.set(path, version && version.id !== before?.id ? versionAddress(path, version.time) : undefined);
  }

  async #do({ action, path, origin: planned, clears }: Planned): Promise<void> {
    const { tree } = this.#context;
    if (action === 'delete') await tree.remove(path);
    if (!planned) return;
    if (clears) await this.#replacing(path, () => tree.remove(path));
    const origin = this.#current(planned);
    const { address, entry } = origin;
    const stored = origin.kept
      ? await this.#history.properties([address])
      : await tree.properties([{ address, path: address, entry, hasParent: true }]);
    const properties: Properties = stored.get(address) ?? new Map();
    if (entry.kind === 'folder') return tree.makeFolder(path, properties);
    const write = (): Promise<unknown> =>
      this.#reading(origin, (content) => tree.write(path, content, { modified: entry.modified }));
    await (action === 'replace' && !clears ? this.#replacing(path, write) : write());
    const now = (await tree.properties([{ address: path, path, entry, hasParent: true }])).get(path) ?? new Map();
    const changes = new Map<string, string | undefined>([
      ...[...now.keys()].map((name) => [name, undefined] as const),
      ...properties,
    ]);
    if (changes.size > 0) await tree.updateProperties(path, changes);
  }
}
