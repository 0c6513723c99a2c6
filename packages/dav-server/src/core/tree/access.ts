import type { Backend, FileStore } from '../../backend/types.js';
import { DavError } from '../../errors.js';
import { cleanPath, rebase } from '../../paths.js';
import { both, type Maybe } from '../maybe.js';
import { descend, type Existing, memberOf, type Resource, resolve } from '../resource.js';
import type { Change, Operation } from './change.js';
import type { Hooks } from './hooks.js';

type Spelled = Pick<Resource, 'address' | 'path'>;

const needPrivileges = (message: string): DavError =>
  new DavError(403, message, { condition: '{DAV:}need-privileges' });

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

  /** Both the address and the stored path must pass, so that a link or another spelling opens no way round a rule. */
  can(operation: Operation, { address, path }: Spelled): Maybe<boolean> {
    if (operation !== 'read' && this.#backend.isReadOnly?.(path)) return false;
    const allowed = this.#hooks.access(operation, address);
    return address === path ? allowed : both(allowed, this.#hooks.access(operation, path));
  }

  /** Looks up a path that the user may read. */
  async find(path: string): Promise<Resource> {
    const address = cleanPath(path);
    // Before the disk is asked, so that not even its errors tell what is there.
    if (this.guarded) await this.require('read', { address, path: address });
    const resource = await resolve(this.#backend.files, address, true);
    if (this.guarded && resource.path !== address) await this.require('read', resource);
    return resource;
  }

  async require(operation: Operation, resource: Spelled): Promise<void> {
    if (!(await this.can(operation, resource))) throw needPrivileges(`You may not ${operation} here`);
  }

  /** Checks both ends of a change, and all that lies below them. */
  async authorize(change: Change, files: FileStore): Promise<void> {
    const { target } = change;
    await this.require('read', target);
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
    async function* list(folder: Existing): AsyncGenerator<Existing[]> {
      for await (const batch of files.list(folder.path)) yield batch.map((member) => memberOf(folder, member));
    }
    // The message does not name the path, which this user may not know of.
    const refusal = (operation: Operation): DavError =>
      needPrivileges(`You may not ${operation} all that is in the folder`);
    for await (const batch of descend({ ...root, entry }, list)) {
      for (const member of batch) {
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
