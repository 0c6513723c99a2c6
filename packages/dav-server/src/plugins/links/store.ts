import { pathKey, treeKey } from '../../backend/path-keys.js';
import { type RecordStore, readRecords } from '../../backend/records.js';
import { isWithin } from '../../paths.js';
import { hashOf, idOf } from './token.js';

// The records of a link, in the space `links`:
//   g/ID          its Grant, which never changes, so that a MOVE cannot bring back a link that is being revoked
//   w/ID          its Whereabouts
//   p/PATH//ID    one for each path of those, with that path as the value
//   m/MAKER/ID    with the hash of the maker's name

const SPACE = 'links';
const FORMAT = 1;

/** What a link gives, and who gave it. Times are in milliseconds since 1970. */
export interface Grant {
  /** Of the token. */
  readonly hash: string;
  /** Absent on a server with no logins. */
  readonly maker?: string | undefined;
  readonly kind: 'file' | 'folder';
  readonly upload: boolean;
  /** What visitors see it as. It is in the URL of a file, so it stays when that is renamed. */
  readonly name: string;
  readonly created: number;
  readonly expires?: number | undefined;
  /** A bcrypt hash. */
  readonly password?: string | undefined;
}

/** Where a link's file is, as a stored path of the server's own backend. */
export interface Whereabouts {
  readonly path: string;
  /** Set while a MOVE is under way, and after a crash in one. */
  readonly to?: string | undefined;
}

export interface Placed {
  readonly id: string;
  readonly where: Whereabouts;
}

export interface Link extends Placed {
  readonly grant: Grant;
}

type Changes = Map<string, string | undefined>;

const format = (value: object): string => JSON.stringify({ format: FORMAT, ...value });
const makerKey = (maker: string | undefined): string => `m/${maker === undefined ? '-' : idOf(hashOf(maker))}/`;
const lastPart = (key: string): string => key.slice(key.lastIndexOf('/') + 1);

/** A record of a later release opens nothing, and is left as it is. */
function parse<T>(text: string | undefined): T | undefined {
  const value: (T & { format: number }) | undefined = text === undefined ? undefined : JSON.parse(text);
  return value?.format === FORMAT ? value : undefined;
}

function place(changes: Changes, id: string, old: Whereabouts | undefined, next: Whereabouts | undefined): void {
  for (const path of [old?.path, old?.to]) if (path !== undefined) changes.set(`p${pathKey(path)}${id}`, undefined);
  for (const path of [next?.path, next?.to]) if (path !== undefined) changes.set(`p${pathKey(path)}${id}`, path);
  changes.set(`w/${id}`, next && format({ path: next.path, to: next.to }));
}

/** The links in a store of records. */
export class LinkStore {
  readonly #records: RecordStore;

  constructor(records: RecordStore) {
    this.#records = records;
  }

  async get(id: string): Promise<Link | undefined> {
    const [{ grant, where } = {}] = await this.#read([id]);
    return grant && where && { id, grant, where };
  }

  async madeBy(maker: string | undefined): Promise<Link[]> {
    const links: Link[] = [];
    for await (const batch of readRecords(this.#records, SPACE, { prefix: makerKey(maker) })) {
      for (const { id, grant, where } of await this.#read(batch.map(([key]) => lastPart(key))))
        if (grant && where && grant.maker === maker) links.push({ id, grant, where });
    }
    return links;
  }

  /** All of them, and the halves that a crash or a race has left. */
  async *everything(): AsyncGenerator<{ id: string; grant: Grant; where: Whereabouts | undefined }> {
    for await (const batch of readRecords(this.#records, SPACE, { prefix: 'g/' })) {
      for (const { id, grant, where } of await this.#read(batch.map(([key]) => lastPart(key))))
        if (grant) yield { id, grant, where };
    }
  }

  /** The links that are at or below a path, or on their way there. */
  async within(path: string): Promise<Placed[]> {
    const found = new Map<string, Placed>();
    for await (const batch of readRecords(this.#records, SPACE, { prefix: `p${treeKey(path)}` })) {
      const ids = batch.filter(([, at]) => isWithin(at, path)).map(([key]) => lastPart(key));
      for (const { id, where } of await this.#read(ids)) if (where) found.set(id, { id, where });
    }
    return [...found.values()];
  }

  add({ id, grant, where }: Link): Promise<void> {
    const changes: Changes = new Map([
      [`g/${id}`, format(grant)],
      [makerKey(grant.maker) + id, ''],
    ]);
    place(changes, id, undefined, where);
    return this.#records.update(SPACE, changes);
  }

  /** A link that is nowhere opens nothing. */
  async relocate(
    moves: readonly [id: string, old: Whereabouts | undefined, next: Whereabouts | undefined][],
  ): Promise<void> {
    const changes: Changes = new Map();
    for (const [id, old, next] of moves) place(changes, id, old, next);
    if (changes.size > 0) await this.#records.update(SPACE, changes);
  }

  async remove(ids: readonly string[]): Promise<void> {
    const changes: Changes = new Map();
    for (const { id, grant, where } of await this.#read(ids)) {
      place(changes, id, where, undefined);
      if (grant) changes.set(`g/${id}`, undefined).set(makerKey(grant.maker) + id, undefined);
    }
    if (changes.size > 0) await this.#records.update(SPACE, changes);
  }

  async #read(ids: readonly string[]) {
    if (ids.length === 0) return [];
    const texts = await this.#records.get(
      SPACE,
      ids.flatMap((id) => [`g/${id}`, `w/${id}`]),
    );
    return ids.map((id) => ({
      id,
      grant: parse<Grant>(texts.get(`g/${id}`)),
      where: parse<Whereabouts>(texts.get(`w/${id}`)),
    }));
  }
}
