import { isLongPath, pathKey, treeKey } from '../../backend/path-keys.js';
import { branchesOf, placeOf } from '../../backend/place.js';
import { readRecords } from '../../backend/records.js';
import type { Backend, Entry, OpenFile, Place, Properties } from '../../backend/types.js';
import type { DavContext } from '../../core/plugin.js';
import { DavError } from '../../errors.js';
import { isWithin, joinPath, nameOf, rebase, spellingsOf } from '../../paths.js';
import { mirrorName, parseAddress, versionAddress } from './addresses.js';
import { keptPath, keys, readOne, SPACE, type Version, versionKey } from './log.js';

const STEP = 200;

/** An entry that is a version, or lies in one. */
export interface KeptEntry extends Entry {
  readonly kept: Pick<Kept, 'place' | 'version' | 'original'>;
}

/** Something in a version, where it is stored. */
export interface Kept {
  readonly place: Place;
  readonly version: Version;
  readonly rest: string;
  /** The path that it had, as the user sees the share. */
  readonly original: string;
  readonly entry: Entry;
}

const mirror = (path: string, modified: number): Entry => ({ path, kind: 'folder', size: 0, modified });
const firstName = (path: string, folder: string): string => rebase(path, folder, '').split('/', 1)[0] ?? '';

function shown(path: string, { place, version, original, entry }: Omit<Kept, 'rest'>): KeptEntry {
  return { ...entry, path, kept: { place, version, original } };
}

/** The history as one user may read it: under today's rules for the paths that things had. */
export class HistoryFiles {
  readonly #context: DavContext;

  constructor(context: DavContext) {
    this.#context = context;
  }

  async stat(address: string): Promise<Entry | undefined> {
    const { path, time, rest } = parseAddress(address);
    // Before anything is looked up, so that not even a 404 tells what there was.
    if (!(await this.#mayRead(joinPath(path, rest))))
      throw new DavError(403, 'You may not read here', { condition: '{DAV:}need-privileges' });
    if (time === undefined)
      return path === '' || (await this.spelling(path)) !== undefined
        ? mirror(address, this.#context.server.now())
        : undefined;
    const kept = await this.find(address);
    return kept && shown(address, kept);
  }

  /** What the address leads to in a version, if the user may read that. */
  async find(address: string): Promise<Kept | undefined> {
    const { path: given, time = Number.NaN, rest } = parseAddress(address);
    for (const path of Number.isNaN(time) ? [] : spellingsOf(given)) {
      const place = await placeOf(this.#context.backend, path);
      const version =
        place?.stores.records && (await readOne<Version>(place.stores.records, versionKey({ path: place.path, time })));
      const entry = version && (await place.stores.files.stat(keptPath(version, rest)));
      // A link may lead to something that is live.
      if (!version || !entry || entry.linkTo !== undefined || !isWithin(entry.path, keptPath(version))) continue;
      const original = rebase(entry.path, keptPath(version), path);
      if (await this.#mayRead(original, entry.kind))
        return { place, version, rest: rebase(original, path, ''), original, entry };
    }
    return undefined;
  }

  async *list(address: string): AsyncGenerator<Entry[]> {
    const { path: given, time } = parseAddress(address);
    if (time !== undefined) return yield* this.#members(address);
    const path = (await this.spelling(given)) ?? given;
    yield* this.#versions(path, address);
    const now = this.#context.server.now();
    for await (const names of this.#namesBelow(path)) {
      const entries: Entry[] = [];
      for (const name of names)
        if (await this.#mayRead(joinPath(path, name))) entries.push(mirror(joinPath(address, mirrorName(name)), now));
      yield entries;
    }
  }

  async open(address: string): Promise<OpenFile | undefined> {
    const kept = await this.find(address);
    const file = await kept?.place.stores.files.open(kept.entry.path);
    return (
      file && { entry: { ...file.entry, path: address }, read: (range) => file.read(range), close: () => file.close() }
    );
  }

  async properties(addresses: readonly string[]): Promise<Map<string, Properties>> {
    const found = new Map<string, Properties>();
    for (const address of addresses) {
      const kept = await this.find(address);
      const own = kept && (await kept.place.stores.properties.get([kept.entry.path])).get(kept.entry.path);
      if (own) found.set(address, own);
    }
    return found;
  }

  #mayRead(path: string, kind?: Entry['kind']): Promise<boolean> {
    return this.#context.tree.can('read', { address: path, path, kind });
  }

  /** The Unicode form of the path in which there are versions at or below it. */
  async spelling(given: string): Promise<string | undefined> {
    for (const path of spellingsOf(given)) {
      for (const { stores, path: root } of await branchesOf(this.#context.backend, path)) {
        for await (const batch of stores.records
          ? readRecords(stores.records, SPACE, { prefix: keys.versions + treeKey(root) }, 10)
          : [])
          if (batch.some(([, text]) => isWithin(JSON.parse(text).path, root))) return path;
      }
    }
    return undefined;
  }

  async *#versions(path: string, address: string): AsyncGenerator<Entry[]> {
    const place = await placeOf(this.#context.backend, path);
    if (!place?.stores.records || path === '') return;
    for await (const batch of readRecords(
      place.stores.records,
      SPACE,
      { prefix: keys.versions + pathKey(place.path) },
      STEP,
    )) {
      const entries: Entry[] = [];
      for (const version of batch.map(([, text]): Version => JSON.parse(text))) {
        const entry = await place.stores.files.stat(keptPath(version));
        const name = nameOf(versionAddress(path, version.time));
        if (entry && (await this.#mayRead(path, entry.kind)))
          entries.push(shown(joinPath(address, name), { place, version, original: path, entry }));
      }
      yield entries;
    }
  }

  async *#members(address: string): AsyncGenerator<Entry[]> {
    const folder = await this.find(address);
    // It must not pass for an empty one, in a copy least of all.
    if (!folder) throw new DavError(409, 'This version is not kept any more');
    for await (const batch of folder.place.stores.files.list(folder.entry.path)) {
      const entries: Entry[] = [];
      for (const entry of batch) {
        const [name, original] = [nameOf(entry.path), joinPath(folder.original, nameOf(entry.path))];
        if (entry.linkTo === undefined && (await this.#mayRead(original, entry.kind)))
          entries.push(shown(joinPath(address, name), { ...folder, original, entry }));
      }
      yield entries;
    }
  }

  /** The names in a folder at or below which there are versions. It skips what lies below each. */
  async *#namesBelow(folder: string): AsyncGenerator<string[]> {
    const seen = new Set<string>(['']);
    const fresh = (names: string[]): string[] => names.filter((name) => !seen.has(name) && seen.add(name));
    for (const { at, path: root, stores } of await branchesOf(this.#context.backend, folder)) {
      if (at !== folder) {
        if ((await this.spelling(at)) !== undefined) yield fresh([firstName(at, folder)]);
        continue;
      }
      const prefix = keys.versions + treeKey(root);
      for (let from: string | undefined = prefix; from !== undefined; await new Promise(setImmediate)) {
        const batch: [string, string][] = (await stores.records?.range(SPACE, { prefix, from, limit: STEP })) ?? [];
        const paths = batch.map(([, text]): string => JSON.parse(text).path);
        yield fresh(paths.filter((path) => isWithin(path, root)).map((path) => firstName(path, root)));
        const [key, last] = [batch[STEP - 1]?.[0], paths.at(-1) ?? ''];
        const member = joinPath(root, firstName(last, root));
        const skips = member !== root && !isLongPath(`${member}/`) && isWithin(last, root);
        // '0' is the character after '/'.
        from = key && (skips ? `${keys.versions}/${member}0` : `${key}\x01`);
      }
    }
  }
}

/** The history as a backend in which nothing can be changed. */
export function historyBackend(history: HistoryFiles): Backend {
  const refuse = (): Promise<never> => Promise.reject(new DavError(403, 'The history cannot be changed'));
  return {
    files: {
      stat: (path) => history.stat(path),
      list: (path) => history.list(path),
      open: (path) => history.open(path),
      ...{
        stage: refuse,
        write: refuse,
        patch: refuse,
        makeFolder: refuse,
        remove: refuse,
        copy: refuse,
        move: refuse,
        setModified: refuse,
      },
    },
    properties: { get: (paths) => history.properties(paths), update: refuse },
    locks: { at: async () => [], below: async () => [], add: refuse, refresh: refuse, remove: refuse },
    reserve: async () => false,
    transaction: refuse,
    isReadOnly: () => true,
  };
}
