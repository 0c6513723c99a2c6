import { isWithin, type Place, parentPath } from './paths.js';

/** A lock that we hold. It is plain data, so it can be stored and used by another process. */
export interface DavLock {
  path: string;
  url: string;
  token: string;
  scope: 'exclusive' | 'shared';
  depth: 0 | 'infinity';
  /** How long the server granted it for, in milliseconds, or `Infinity`. */
  duration: number;
}

const TREE_METHODS = new Set(['DELETE', 'MOVE', 'COPY']);
/** nginx's dav-ext cannot match a tag with an escape in it. Otherwise the tag is needed, to tell whose token it is. */
const NGINX_TOKEN = /^urn:[\da-f]{8}$/;

function guards({ path: root, depth }: DavLock, path: string, method: string): boolean {
  if (TREE_METHODS.has(method) && isWithin(root, path)) return true;
  // Even at depth 0, a folder's lock guards its list of members (RFC 4918 §7.4).
  return depth === 0 ? path === root || parentPath(path) === root : isWithin(path, root);
}

/** The `If` header for a change, with each token tagged by its lock's root (RFC 4918 §10.4). */
export function ifHeader(locks: readonly DavLock[], touched: readonly Place[], method: string): string | undefined {
  const needed = locks.filter((lock) => touched.some(({ path }) => guards(lock, path, method)));
  const isUntagged =
    needed.every(({ token }) => NGINX_TOKEN.test(token)) && needed.some(({ url }) => url.includes('%'));
  return needed.map(({ url, token }) => `${isUntagged ? '' : `<${url}> `}(<${token}>)`).join(' ') || undefined;
}
