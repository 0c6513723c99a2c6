import type { Branch } from '../../backend/place.js';
import { type RecordStore, readRecords } from '../../backend/records.js';
import type { DavContext } from '../../core/plugin.js';
import type { Existing } from '../../core/resource.js';
import { isDavError } from '../../errors.js';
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
    const seen = new Map<string, Existing>();
    for (const [path, members] of groupByFolder(rows)) {
      const above = await this.#folder(path);
      // RFC 6578 §3.5.2: the removal of a folder stands for its members'.
      const told = members.filter(({ seq, signature }) => (signature ? above?.holds : seq < (above?.removedAt ?? 0)));
      const entries = [];
      for (const row of told) entries.push(isPlain(row) ? this.#entryOf(row) : await this.#lookAt(row));
      const visible = above
        ? await tree.sift(
            above.resource,
            entries.filter((entry) => entry !== undefined),
          )
        : [];
      for (const resource of visible) seen.set(resource.entry.path, resource);
    }
    return rows.flatMap((row) => {
      const resource = seen.get(this.shown(row.path));
      return resource ? { row, resource } : [];
    });
  }

  #entryOf({ path, entry }: Row): Existing['entry'] {
    return { ...entry, path: this.shown(path), linkTo: undefined };
  }

  /** Only the user's backend knows where a link leads for them, and a row does not follow a folder's time. */
  async #lookAt(row: Row): Promise<Existing['entry'] | undefined> {
    const entry = await this.#view.context.backend.files.stat(this.shown(row.path)).catch((error: unknown) => {
      if (!isDavError(error) || error.status >= 500) throw error;
    });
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
const isPlain = ({ entry, signature }: Row): boolean =>
  !signature || (entry.kind === 'file' && entry.linkTo === undefined);

function groupByFolder(rows: readonly Row[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const group = groups.get(parentOf(row.path));
    if (group) group.push(row);
    else groups.set(parentOf(row.path), [row]);
  }
  return groups;
}
