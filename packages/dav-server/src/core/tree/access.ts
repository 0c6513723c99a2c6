import { KEPT_FOLDER } from '../../backend/place.js';
import type { Backend, Entry, FileStore } from '../../backend/types.js';
import { DavError } from '../../errors.js';
import { both, type Maybe } from '../../maybe.js';
import { cleanPath, rebase } from '../../paths.js';
import { conceal, type Existing, memberOf, type Resource, resolve } from '../resource.js';
import type { Change, Operation } from './change.js';
import type { Hooks } from './hooks.js';

type Spelled = Pick<Resource, 'address' | 'path'>;

const needPrivileges = (message: string): DavError =>
  new DavError(403, message, { condition: '{DAV:}need-privileges' });

/** For whatever is not adding, where only that is allowed. */
export const onlyAdding = (): DavError =>
  needPrivileges('Here you may only add under a new name, and not read, replace or delete');

/** How long a check of a whole tree runs before it lets other requests in. */
const TURN_MS = 4;

/** All below a folder, without going into links. It holds one batch for each level, however wide the tree is. */
async function* depthFirst(folder: Existing, files: FileStore): AsyncGenerator<Existing[]> {
  for await (const entries of files.list(folder.path)) {
    const batch = entries.filter(({ path }) => path !== KEPT_FOLDER).map((entry) => memberOf(folder, entry));
    yield batch;
    for (const member of batch) {
      if (member.entry.kind === 'folder' && member.entry.linkTo === undefined) yield* depthFirst(member, files);
    }
  }
}

/** Decides what one request may do. Every read and every change passes through here. */
export class Access {
  readonly #backend: Backend;
  readonly #hooks: Hooks;

  constructor(backend: Backend, hooks: Hooks) {
    this.#backend = backend;
    this.#hooks = hooks;
  }

  /** Whether any plugin has a say. */
  get guarded(): boolean {
    return this.#hooks.guarded;
  }

  /** A path that a program wrote, checked as a request's is. */
  clean(path: string): string {
    return cleanPath(path, this.#hooks.spaces);
  }

  /** Both the address and the stored path must pass, so that a link or another spelling opens no way round a rule. */
  can(operation: Operation, { address, path, kind }: Spelled & { kind?: Entry['kind'] | undefined }): Maybe<boolean> {
    if (operation !== 'read' && this.#backend.isReadOnly?.(path)) return false;
    const allowed = this.#hooks.access(operation, address, kind);
    return address === path ? allowed : both(allowed, this.#hooks.access(operation, path, kind));
  }

  /** Whether the path may at least be named. */
  mayReach({ address, path }: Spelled): Maybe<boolean> {
    const allowed = this.#hooks.mayReach(address);
    return address === path ? allowed : both(allowed, this.#hooks.mayReach(path));
  }

  /** Whether the user may only reach it, and not read it. Throws if not even that. */
  async conceals(resource: Spelled): Promise<boolean> {
    if (await this.can('read', resource)) return false;
    if (await this.mayReach(resource)) return true;
    throw needPrivileges('You may not read here');
  }

  /** Looks up a path that the user may read, or at least reach. */
  async find(path: string): Promise<Resource> {
    const address = this.clean(path);
    if (!this.guarded) return resolve(this.#backend.files, address, true);
    // Before the disk is asked, so that not even its errors tell what is there.
    const asWritten = await this.conceals({ address, path: address });
    const resource = await resolve(this.#backend.files, address, true);
    if (!(resource.path === address ? asWritten : await this.conceals(resource))) return resource;
    // No method for files may run on it: plugins take such a target to be readable.
    return conceal(resource.entry?.kind === 'file' ? { ...resource, entry: undefined } : resource);
  }

  async require(operation: Operation, resource: Spelled): Promise<void> {
    if (!(await this.can(operation, resource))) throw needPrivileges(`You may not ${operation} here`);
  }

  /** Checks both ends of a change, and all that lies below them. */
  async authorize(change: Change, files: FileStore): Promise<void> {
    const { target } = change;
    if (await this.conceals(target)) {
      const adds = change.type === 'create' || 'source' in change;
      // The target may come from `find`, which does not show a file.
      if (!adds || target.entry || (await files.stat(target.path))) throw onlyAdding();
    }
    if (change.type === 'create') return this.require('create', target);
    if (change.type === 'delete') return this.#requireThroughout(['delete'], target, files);
    if (change.type === 'lock' && change.deep && target.entry) return this.#requireThroughout(['write'], target, files);
    if (change.type !== 'copy' && change.type !== 'move') return this.require('write', target);

    const { source } = change;
    if (target.entry?.kind === 'file' && source.entry.kind === 'file') await this.require('write', target);
    else {
      await this.require('create', target);
      await this.#requireThroughout(['delete'], target, files);
    }
    if (!change.recursive) return this.require('read', source);
    await this.#requireThroughout(change.type === 'move' ? ['read', 'delete'] : ['read'], source, files, target);
  }

  /** With `arrival`, everything below must also be allowed to appear there. */
  async #requireThroughout(
    operations: Operation[],
    root: Resource,
    files: FileStore,
    arrival?: Resource,
  ): Promise<void> {
    const { entry } = root;
    if (!entry) return;
    for (const operation of operations) await this.require(operation, root);
    // A link that is deleted or moved takes nothing with it.
    if (!this.guarded || entry.kind !== 'folder' || (entry.linkTo !== undefined && root.path !== entry.linkTo)) return;
    // The message does not name the path, which this user may not know of.
    const refusal = (operation: Operation): DavError =>
      needPrivileges(`You may not ${operation} all that is in the folder`);
    let turnEnds = performance.now() + TURN_MS;
    for await (const batch of depthFirst({ ...root, entry }, files)) {
      for (const member of batch) {
        if (performance.now() > turnEnds) {
          await new Promise(setImmediate);
          turnEnds = performance.now() + TURN_MS;
        }
        const itself = { address: member.address, path: member.entry.path };
        for (const operation of operations) {
          const allowed = await this.can(operation, itself);
          if (!allowed || (operation === 'read' && member.path !== itself.path && !(await this.can('read', member)))) {
            throw refusal(operation);
          }
        }
        if (!arrival) continue;
        const [address, path] = [arrival.address, arrival.path].map((base) => rebase(itself.path, root.path, base));
        if (!(await this.can('create', { address: address ?? '', path: path ?? '' }))) throw refusal('create');
      }
    }
  }
}
