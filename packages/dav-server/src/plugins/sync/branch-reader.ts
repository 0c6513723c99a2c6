import { type Branch, placeOf } from '../../backend/place.js';
import { type RecordStore, readRecords } from '../../backend/records.js';
import type { Entry, Place } from '../../backend/types.js';
import type { DavContext } from '../../core/plugin.js';
import type { Existing } from '../../core/resource.js';
import { unlessRefused } from '../../errors.js';
import { isWithin, parentOf, rebase } from '../../paths.js';
import { isFolder, keys, numberIn, numberKey, type Row, readJson, SPACE } from './ledger.js';

const MAX_FOLDERS = 10_000;

/** What a report is about, in the user's terms. */
export interface View {
  readonly context: DavContext;
  readonly folder: Existing;
  readonly deep: boolean;
  /** The paths below the folder at which other stored trees start. */
  readonly mounts: readonly string[];
  /** Those, and the folders that lead to them. No stored tree speaks for these. */
  readonly ways: readonly string[];
}

/** A member as the user sees it. Of a removed one, `resource` tells what it was. */
export interface Sighting {
  readonly row: Row;
  readonly removed: boolean;
  readonly resource: Existing;
}

/** A folder on the way to some rows. */
interface Above {
  resource: Existing;
  /** False if it or a folder above it is not there, or is a file. */
  holds: boolean;
  /** The lowest number at which it or a folder above it has been removed. */
  removedAt: number;
}

/** A folder that leads to a mount, if the user may get there. */
export async function wayAt({ context, folder }: View, path: string): Promise<Existing | undefined> {
  let found: Existing | undefined = folder;
  for (const name of rebase(path, folder.path, '').split('/').filter(Boolean)) {
    const entry = await context.backend.files.stat(found.path === '' ? name : `${found.path}/${name}`);
    [found] = entry ? await context.tree.sift(found, [entry]) : [];
    if (!found) return undefined;
  }
  return found;
}

/** Reads the rows of one stored tree in the order of their changes, and gives those that the user may know of. */
export class BranchReader {
  readonly #view: View;
  readonly #branch: Branch;
  readonly #records: RecordStore;
  readonly #folders = new Map<string, Above | undefined>();

  constructor(view: View, branch: Branch, records: RecordStore) {
    this.#view = view;
    this.#branch = branch;
    this.#records = records;
  }

  /** The rows whose numbers are above `after` and at most `upTo`, whoever may see them. */
  async *rows(after: number, upTo?: number): AsyncGenerator<Row[]> {
    const { deep, mounts, ways } = this.#view;
    const { path: root, at } = this.#branch;
    const prefix = deep ? keys.changes : keys.changesIn(root);
    const range = {
      prefix,
      from: prefix + numberKey(after + 1),
      to: upTo === undefined ? upTo : prefix + numberKey(upTo + 1),
    };
    const covers = mounts.filter((mount) => mount !== at && isWithin(mount, at)).map((mount) => mount.normalize());
    const isOwn = (path: string): boolean => {
      if (path === root || !isWithin(path, root)) return false;
      const shown = covers.length > 0 ? this.shown(path).normalize() : undefined;
      return (
        shown === undefined ||
        !(covers.some((mount) => isWithin(shown, mount)) || ways.some((way) => way.normalize() === shown))
      );
    };
    for await (const batch of readRecords(this.#records, SPACE, range)) {
      const own = batch.filter(([, path]) => isOwn(path));
      const rows =
        own.length > 0
          ? await readJson<Row>(
              this.#records,
              own.map(([, path]) => keys.row(path)),
            )
          : [];
      // One that has just changed again comes later.
      yield rows.filter((row, index): row is Row => row?.seq === numberIn(own[index]?.[0] ?? ''));
    }
  }

  /** A stored path as the user has it. */
  shown(path: string): string {
    return rebase(path, this.#branch.path, this.#branch.at);
  }

  /** In the order of the rows. */
  async sight(rows: readonly Row[]): Promise<Sighting[]> {
    const { tree } = this.#view.context;
    const seen = new Map<string, Omit<Sighting, 'row'>>();
    for (const [path, members] of groupByFolder(rows)) {
      const above = await this.#folder(path);
      if (!above) continue;
      const show = async (entries: (Entry | undefined)[], removed: boolean): Promise<void> => {
        const found = entries.filter((entry) => entry !== undefined);
        for (const resource of found.length > 0 ? await tree.sift(above.resource, found) : [])
          seen.set(resource.entry.path, { resource, removed });
      };
      const [present, gone]: [(Entry | undefined)[], (Entry | undefined)[]] = [[], []];
      for (const row of members) {
        // RFC 6578 §3.5.2: the removal of a folder stands for its members'.
        if (row.signature ? !above.holds : row.seq >= above.removedAt) continue;
        if (row.earlier) gone.push(await this.#asItWas(row.path, row.earlier));
        if (!row.signature) gone.push(await this.#asItWas(row.path, row.entry));
        else present.push(isPlain(row) ? this.#entryOf(row) : await this.#lookAt(row));
      }
      await show(gone, true);
      await show(present, false);
    }
    return rows.flatMap((row) => {
      const sighting = seen.get(this.shown(row.path));
      return sighting ? { row, ...sighting } : [];
    });
  }

  #entryOf({ path, entry }: Pick<Row, 'path' | 'entry'>): Entry {
    return { ...entry, path: this.shown(path), linkTo: undefined };
  }

  /** A link was shown only if it led to something in the user's part of the same stored tree. */
  async #asItWas(path: string, entry: Row['entry']): Promise<Entry | undefined> {
    const { linkTo } = entry;
    if (linkTo === undefined) return this.#entryOf({ path, entry });
    for (let { at, path: root } = this.#branch; ; [at, root] = [parentOf(at), parentOf(root)]) {
      const shown: string | undefined = isWithin(linkTo, root) ? rebase(linkTo, root, at) : undefined;
      const place: Place | undefined =
        shown === undefined ? undefined : await placeOf(this.#view.context.backend, shown);
      if (place?.backend === this.#branch.backend && place.path === linkTo)
        return { ...this.#entryOf({ path, entry }), linkTo: shown };
      if (at === '' || root === '') return undefined;
    }
  }

  /** Only the user's backend knows where a link leads for them, and a row does not follow a folder's time. */
  async #lookAt(row: Row): Promise<Entry | undefined> {
    const entry = await this.#view.context.backend.files.stat(this.shown(row.path)).catch(unlessRefused);
    if (entry?.path === this.shown(row.path) && entry.kind === row.entry.kind) return entry;
    return isFolder(row.entry) ? this.#entryOf(row) : undefined;
  }

  async #folder(path: string): Promise<Above | undefined> {
    if (this.#folders.has(path)) return this.#folders.get(path);
    if (this.#folders.size >= MAX_FOLDERS) this.#folders.clear();
    const found = await this.#find(path);
    this.#folders.set(path, found);
    return found;
  }

  async #find(path: string): Promise<Above | undefined> {
    if (path === this.#branch.path) {
      const resource = await wayAt(this.#view, this.#branch.at);
      return resource && { resource, holds: true, removedAt: Number.POSITIVE_INFINITY };
    }
    const [above, [row]] = [await this.#folder(parentOf(path)), await readJson<Row>(this.#records, [keys.row(path)])];
    if (!above || !row) return undefined;
    const [resource] = await this.#view.context.tree.sift(above.resource, [{ ...this.#entryOf(row), kind: 'folder' }]);
    const holds = above.holds && row.signature !== undefined && isFolder(row.entry);
    return (
      resource && { resource, holds, removedAt: Math.min(above.removedAt, row.signature ? above.removedAt : row.seq) }
    );
  }
}

/** Whether the row tells all that there is to tell. */
const isPlain = ({ entry }: Row): boolean => entry.kind === 'file' && entry.linkTo === undefined;

function groupByFolder(rows: readonly Row[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const group = groups.get(parentOf(row.path));
    if (group) group.push(row);
    else groups.set(parentOf(row.path), [row]);
  }
  return groups;
}
