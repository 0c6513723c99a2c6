import type { BodyInit } from '@sabrewing/http-messages';
import type { Entry, OpenFile, Properties } from '../../backend/types.js';
import { isDavError, notFound } from '../../errors.js';
import { endsReserved } from '../../paths.js';
import { conceal, descend, type Existing, type MaybeExisting, memberOf, type Resource, resolve } from '../resource.js';
import type { Change, Operation } from './change.js';
import type { Planner, Subject } from './committer.js';
import { makeFolder, remove, type TransferOptions, transfer, updateProperties } from './operations.js';
import type { Scope } from './scope.js';
import { type PatchOptions, patchFile, type WriteOptions, writeFile } from './uploads.js';

/**
 * The files as one user may see and change them. Every call checks access, and every change also checks the request's
 * preconditions, locks and plugins. Refusals are `DavError`s. Paths are relative to the share, and not encoded.
 */
export class Tree {
  readonly #scope: Scope;

  /** @internal */
  constructor(scope: Scope) {
    this.#scope = scope;
  }

  /** Whether this user may do it. With `kind`, to such a thing at that path, whatever is there now. */
  async can(
    operation: Operation,
    resource: string | (Pick<Resource, 'address' | 'path'> & { kind?: Entry['kind'] | undefined }),
  ): Promise<boolean> {
    if (typeof resource !== 'string') return this.#scope.access.can(operation, resource);
    const { access, backend } = this.#scope;
    return access.can(operation, await resolve(backend.files, access.clean(resource), true));
  }

  /** Looks a path up. It need not exist, but the user must be allowed to read it, or else it is `concealed`. */
  find(path: string): Promise<MaybeExisting> {
    return this.#scope.access.find(path);
  }

  /** The members of a folder that this user may read, and the drop boxes among them, in batches. */
  async *list(folder: Resource): AsyncGenerator<Existing[]> {
    const inBox = await this.#scope.access.conceals(folder);
    for await (const batch of this.#scope.backend.files.list(folder.path)) {
      const members = await this.#sift(folder, batch, inBox);
      if (members.length > 0) yield members;
    }
  }

  /** What `list` would give of these members of a folder, for a plugin that has their entries from an index. */
  async sift(folder: Resource, entries: readonly Entry[]): Promise<Existing[]> {
    return this.#sift(folder, entries, await this.#scope.access.conceals(folder));
  }

  async #sift(folder: Resource, entries: readonly Entry[], inBox: boolean): Promise<Existing[]> {
    const { access, unlisted } = this.#scope;
    const listed =
      folder.path === '' && unlisted.length > 0 ? entries.filter(({ path }) => !unlisted.includes(path)) : entries;
    const members = listed.filter(({ path }) => !endsReserved(path)).map((entry) => memberOf(folder, entry));
    if (!access.guarded) return members;
    const answers = members.map((member) => access.can('read', member));
    const allowed = answers.some((answer) => typeof answer === 'object') ? await Promise.all(answers) : answers;
    const shown: Existing[] = [];
    for (const [index, member] of members.entries()) {
      if (allowed[index]) shown.push(member);
      else if (!inBox && member.entry.kind === 'folder' && (await access.mayReach(member))) shown.push(conceal(member));
    }
    return shown;
  }

  /** All that this user may read below a folder, in batches. A subfolder that cannot be listed shows as empty. */
  walk(folder: Existing): AsyncGenerator<Existing[]> {
    const list = (current: Existing): AsyncGenerator<Existing[]> => this.list(current);
    return descend(folder, async function* (current) {
      try {
        yield* list(current);
      } catch (error) {
        if (current === folder || !isDavError(error) || error.status >= 500) throw error;
      }
    });
  }

  /** Opens one version of a file. The caller closes it. */
  open(file: Resource): Promise<OpenFile> {
    return this.openSeen(file, undefined);
  }

  /**
   * As `open`, for a file that has only just been looked up.
   * @internal
   */
  async openSeen(file: Resource, seen: Entry | undefined): Promise<OpenFile> {
    if (this.#scope.access.guarded) await this.#scope.access.require('read', file);
    const opened = await this.#scope.backend.files.open(file.path, seen);
    if (!opened) throw notFound();
    return opened;
  }

  /** The dead properties of resources that `find`, `list` or `walk` gave, by their `path`. */
  properties(resources: readonly Resource[]): Promise<ReadonlyMap<string, Properties>> {
    return this.#scope.backend.properties.get(resources.filter(({ concealed }) => !concealed).map(({ path }) => path));
  }

  /** Creates or replaces a file. The content is read only once the write is known to be allowed. */
  write(
    file: string | Resource,
    content: BodyInit,
    options: WriteOptions = {},
  ): Promise<{ entry: Entry; created: boolean }> {
    return writeFile(this.#scope, file, content, options);
  }

  /** Writes into a file. A missing one is created if the range starts at 0. */
  patch(
    file: string | Resource,
    content: BodyInit,
    options: PatchOptions,
  ): Promise<{ entry: Entry; created: boolean }> {
    return patchFile(this.#scope, file, content, options);
  }

  /** `modified` is in milliseconds since 1970. It and `mode` are set where the storage can. */
  makeFolder(path: string, properties: Properties = new Map(), { modified, mode }: WriteOptions = {}): Promise<void> {
    return makeFolder(this.#scope, path, properties, { modified, mode });
  }

  /** Sets and removes dead properties, and sets the modified time, all or nothing. Values are XML elements as text. */
  updateProperties(path: string, changes: ReadonlyMap<string, string | undefined>, modified?: number): Promise<void> {
    return updateProperties(this.#scope, path, changes, modified);
  }

  remove(path: string): Promise<void> {
    return remove(this.#scope, path);
  }

  copy(from: string, to: string, options: TransferOptions = {}): Promise<{ created: boolean }> {
    return transfer(this.#scope, 'copy', from, to, options);
  }

  move(from: string, to: string, options: Omit<TransferOptions, 'recursive'> = {}): Promise<{ created: boolean }> {
    return transfer(this.#scope, 'move', from, to, { overwrite: options.overwrite, modified: options.modified });
  }

  /** Throws if the change would be refused as things stand, so that a method can refuse before it reads a body. */
  check(change: Change): Promise<void> {
    return this.#scope.committer.check(change);
  }

  /** What all the changes above are built on: holds the paths, plans, checks what the plan declares, and applies it. */
  commit<const Subjects extends readonly Subject[], T>(subjects: Subjects, plan: Planner<Subjects, T>): Promise<T> {
    return this.#scope.committer.commit(subjects, plan);
  }
}
