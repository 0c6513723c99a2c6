import type { Backend, FileStore } from '../../backend/types.js';
import { DavError } from '../../errors.js';
import { rebase } from '../../paths.js';
import type { DavContext } from '../context.js';
import type { Change, DavPlugin, Maybe, Operation } from '../plugin.js';
import { descend, type Existing, memberOf, type Resource } from '../resource.js';

type Spelled = Pick<Resource, 'address' | 'path'>;

const needPrivileges = (message: string): DavError =>
  new DavError(403, message, { condition: '{DAV:}need-privileges' });

/** Decides what one request may do. Every read and every change passes through here. */
export class Access {
  readonly #context: DavContext;
  readonly #backend: Backend;
  readonly #guards: readonly DavPlugin[];

  constructor(context: DavContext, backend: Backend, guards: readonly DavPlugin[]) {
    this.#context = context;
    this.#backend = backend;
    this.#guards = guards;
  }

  /** Whether any plugin has a say. */
  get guarded(): boolean {
    return this.#guards.length > 0;
  }

  /** Both the address and the stored path must pass, so that a link or another spelling opens no way round a rule. */
  can(operation: Operation, { address, path }: Spelled): Maybe<boolean> {
    if (operation !== 'read' && this.#backend.isReadOnly?.(path)) return false;
    const pending: Promise<boolean>[] = [];
    let allowed = true;
    for (const guard of this.#guards) {
      for (const spelling of address === path ? [path] : [address, path]) {
        const answer = guard.access?.(operation, spelling, this.#context);
        if (typeof answer === 'object') pending.push(answer);
        else allowed &&= answer === true;
      }
    }
    return pending.length === 0
      ? allowed
      : Promise.all(pending).then((all) => allowed && all.every((one) => one === true));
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
