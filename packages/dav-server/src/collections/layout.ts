import type { Identity } from '@sabrewing/http-messages';
import type { Operation } from '../core/tree/change.js';
import { DavSetupError } from '../errors.js';
import { fold, optionPath } from '../paths.js';
import type { CollectionShare } from './format.js';

/** How deep a path lies: `ROOT/USER/COLLECTION/ITEM`. */
export const ROOT = 1;
export const HOME = 2;
export const COLLECTION = 3;
export const ITEM = 4;

/** A share, as one user has it. */
export interface Grant {
  readonly owner: string;
  /** Where the collection is stored. */
  readonly path: string;
  /** Its name in the home of the user. */
  readonly alias: string;
  readonly writes: boolean;
}

const normal = (text: string): string => text.normalize('NFC');

function checked(root: string, { collection, users, access }: CollectionShare): Grant & { users: ReadonlySet<string> } {
  const [owner, name, ...rest] = normal(optionPath('A share', collection)).split('/');
  const refuse = (why: string): DavSetupError =>
    new DavSetupError('INVALID_OPTION', `The share ${JSON.stringify(collection)} ${why}`);
  if (!owner || !name || rest.length > 0) throw refuse('must be written OWNER/COLLECTION');
  if (!Array.isArray(users)) throw refuse('needs a list of users');
  if (access !== 'read' && access !== 'write') throw refuse('must give read or write');
  return {
    owner,
    path: `${root}/${owner}/${name}`,
    alias: `${owner}~${name}`,
    writes: access === 'write',
    users: new Set(users),
  };
}

/** What a path is, and who may do what there. It goes by the path alone, so a copy of the folder is a whole backup. */
export class Layout {
  readonly root: string;
  readonly shares: readonly (Grant & { users: ReadonlySet<string> })[];

  constructor(root: string, shares: readonly CollectionShare[]) {
    this.root = root;
    this.shares = shares.map((share) => checked(root, share));
  }

  /** 0 outside the root. */
  levelOf(path: string): number {
    const { root } = this;
    if (!path.startsWith(root) || (path.length > root.length && path[root.length] !== '/')) return 0;
    let level = ROOT;
    for (let at = root.length; at >= 0 && at < path.length; at = path.indexOf('/', at + 1)) level++;
    return level;
  }

  homeOf({ name }: Identity): string {
    return `${this.root}/${name}`;
  }

  /** What others share with the user. Of several grants for one collection, the widest counts. */
  grantsOf({ name }: Identity): Grant[] {
    const mine = this.shares.filter(
      ({ owner, users }) => owner !== normal(name) && (users.has(name) || users.has('*')),
    );
    return [
      ...new Map(
        mine.toSorted((a, b) => Number(a.writes) - Number(b.writes)).map((grant) => [grant.path, grant]),
      ).values(),
    ];
  }

  /** The grant through which the user reaches the path, under the collection's own name or its alias. */
  grantAt(path: string, user: Identity | undefined): Grant | undefined {
    if (!user || this.shares.length === 0) return undefined;
    const collection = normal(path.split('/', COLLECTION).join('/'));
    const home = normal(this.homeOf(user));
    return this.grantsOf(user).find((grant) => grant.path === collection || `${home}/${grant.alias}` === collection);
  }

  ownerOf(path: string, user: Identity | undefined): string | undefined {
    return this.levelOf(path) < HOME ? undefined : (this.grantAt(path, user)?.owner ?? path.split('/', HOME)[1]);
  }

  allows(operation: Operation, path: string, user: Identity | undefined): boolean {
    const level = this.levelOf(path);
    // A disk may ignore case without saying so, and Windows drops dots and spaces at the end of a name.
    if (level === 0) return fold(path.split('/', 1)[0] ?? '').replace(/(?<![. ])[. ]+$/, '') !== this.root;
    if (!user) return false;
    if (level === ROOT) return operation === 'read';
    const reshapes = operation === 'create' || operation === 'delete';
    const grant = this.grantAt(path, user);
    if (grant) return operation === 'read' || (grant.writes && !(reshapes && level === COLLECTION));
    const owner = path.split('/', HOME)[1] ?? '';
    return (owner === user.name || normal(owner) === normal(user.name)) && !(reshapes && level === HOME);
  }
}
