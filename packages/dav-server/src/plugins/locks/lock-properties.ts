import { createElement, parseElement, type XmlElement } from '@sabrewing/xml-service';
import { activeLockElement } from '@sabrewing/xml-service/dav';
import type { Lock } from '../../backend/types.js';
import { covers, locksAround } from '../../core/active-locks.js';
import type { DavContext, LiveProperty } from '../../core/plugin.js';
import type { Resource } from '../../core/resource.js';
import { belongsTo } from './enforce.js';

const wrap = (outer: string, inner: string): XmlElement =>
  createElement(`{DAV:}${outer}`, [createElement(`{DAV:}${inner}`)]);

const SUPPORTED = ['exclusive', 'shared'].map((scope) =>
  createElement('{DAV:}lockentry', [wrap('lockscope', scope), wrap('locktype', 'write')]),
);

/** One lock, as seen from a resource that it covers. Only its own user sees the token. */
export function describeLock(lock: Lock, resource: Resource, context: DavContext): XmlElement {
  return activeLockElement({
    scope: lock.scope,
    depth: lock.deep ? 'infinity' : '0',
    owner: lock.owner === undefined ? undefined : parseElement(lock.owner, { maxDepth: Number.POSITIVE_INFINITY }),
    timeout: (lock.expires - context.server.now()) / 1000,
    token: belongsTo(lock, context) ? lock.token : undefined,
    root: lock.path === resource.path ? context.href(resource) : context.href(lock.path).replace(/\/?$/, '/'),
  });
}

/** The locks that cover each resource of a batch, with one query. */
export async function locksOfBatch(resources: readonly Resource[], context: DavContext): Promise<Lock[][]> {
  const paths = resources.map(({ path }) => path);
  const locks = await locksAround(context.backend.locks, paths, context.server.now());
  return resources.map(({ path, concealed }) => (concealed ? [] : locks.filter((lock) => covers(lock, path))));
}

export const lockProperties: LiveProperty[] = [
  {
    name: '{DAV:}lockdiscovery',
    inAllProp: true,
    async getAll(resources, context) {
      const locks = await locksOfBatch(resources, context);
      // A deep lock looks the same from every member, so its element is made once.
      const inherited = new Map<Lock, XmlElement>();
      const describe = (lock: Lock, resource: Resource): XmlElement => {
        if (lock.path === resource.path) return describeLock(lock, resource, context);
        const element = inherited.get(lock) ?? describeLock(lock, resource, context);
        inherited.set(lock, element);
        return element;
      };
      return resources.map((resource, index) =>
        locks[index]?.length ? locks[index].map((lock) => describe(lock, resource)) : '',
      );
    },
  },
  {
    name: '{DAV:}supportedlock',
    inAllProp: true,
    // LibreOffice tries to lock wherever this says that it can, and fails to open the file if it then cannot.
    get: async (resource, { tree }) => ((await tree.can('write', resource)) ? SUPPORTED : ''),
  },
];
