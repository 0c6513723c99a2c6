import type { Identity } from '@sabrewing/http-messages';
import { createElement, type XmlValue } from '@sabrewing/xml-service';
import { mountRouter } from '../../backend/routed/mounts.js';
import { routedBackend } from '../../backend/routed/routed-backend.js';
import type { DavContext, DavPlugin, LiveProperty } from '../../core/plugin.js';
import type { Existing, Resource } from '../../core/resource.js';
import type { Maybe } from '../../maybe.js';
import { isWithin, nameOf } from '../../paths.js';
import { expandProperty } from './expand-property.js';
import { principalMatch, principalPropertySearch, principalSearchPropertySet } from './principal-reports.js';
import { isPrincipal, PRINCIPALS, type Principal, principalPath, principalTree } from './principal-tree.js';
import { privilegeSet, supportedPrivileges } from './privileges.js';

export type { Principal };

/** Options of `principals`. */
export interface PrincipalsOptions {
  /**
   * The principals that a user can see and search. By default those are only their own, and those of users who share
   * something with them.
   */
  directory?: ((user: Identity) => Maybe<Iterable<Principal>>) | undefined;
}

/** What a plugin that keeps things for users tells `principals` about them. */
export interface Ownership {
  /** The login of whoever owns the resource, if it is one of the plugin's. */
  ownerOf(resource: Resource, user: Identity | undefined): string | undefined;
  /** The other owners of what this user sees. */
  ownersSeenBy(user: Identity): Iterable<string>;
  /** Privileges that come with `DAV:read` there, in Clark notation. */
  readPrivileges?(resource: Resource): readonly string[];
}

/** What `principals` gives. */
export interface PrincipalsPlugin extends DavPlugin {
  /** For another plugin's `setup`. */
  addOwnership(ownership: Ownership): void;
}

/** RFC 3744 wants them protected, and there are no access control lists to show. */
const ABSENT = ['acl', 'acl-restrictions', 'inherited-acl-set', 'group'];

/** A folder's href as a property's value. */
export const folderHref = (context: DavContext, path: string): XmlValue => ({ '{DAV:}href': `${context.href(path)}/` });

/**
 * Tells clients who they are and what they may do (RFC 5397, and the part of RFC 3744 that only reads). Each user has a
 * principal at `/principals/NAME/`. Nothing is stored for it.
 */
export function principals({ directory }: PrincipalsOptions = {}): PrincipalsPlugin {
  const ownerships = new Set<Ownership>();
  let roots: readonly string[] = [];

  async function knownTo(user: Identity | undefined): Promise<ReadonlyMap<string, Principal>> {
    if (!user) return new Map();
    const names = [user.name, ...[...ownerships].flatMap((ownership) => [...ownership.ownersSeenBy(user)])];
    const all = [...names.map((name) => ({ name })), ...((await directory?.(user)) ?? [])];
    return new Map(all.filter(({ name }) => !name.includes('/')).map((principal) => [principal.name, principal]));
  }

  function owner(resource: Existing, context: DavContext): XmlValue {
    let name = isPrincipal(resource) ? nameOf(resource.path) : undefined;
    for (const ownership of ownerships) name ??= ownership.ownerOf(resource, context.user);
    return name === undefined ? '' : folderHref(context, principalPath(name));
  }

  const reading = (resource: Resource): string[] =>
    [...ownerships].flatMap((one) => one.readPrivileges?.(resource) ?? []);

  const properties: LiveProperty[] = [
    {
      name: '{DAV:}current-user-principal',
      get: (_, context) =>
        context.user ? folderHref(context, principalPath(context.user.name)) : createElement('{DAV:}unauthenticated'),
    },
    { name: '{DAV:}principal-collection-set', get: (_, context) => folderHref(context, PRINCIPALS) },
    { name: '{DAV:}owner', get: owner },
    {
      name: '{DAV:}current-user-privilege-set',
      get: (resource, context) => privilegeSet(resource, context, reading(resource)),
    },
    { name: '{DAV:}supported-privilege-set', get: (resource) => supportedPrivileges(reading(resource)) },
    { name: '{DAV:}principal-URL', appliesTo: isPrincipal, get: ({ path }, context) => folderHref(context, path) },
    { name: '{DAV:}alternate-URI-set', appliesTo: isPrincipal, get: () => '' },
    { name: '{DAV:}group-membership', appliesTo: isPrincipal, get: () => '' },
    { name: '{DAV:}group-member-set', appliesTo: isPrincipal, get: () => '' },
    {
      name: '{DAV:}displayname',
      inAllProp: true,
      appliesTo: isPrincipal,
      async getAll(resources, { user }) {
        const known = await knownTo(user);
        return resources.map(({ path }) => known.get(nameOf(path))?.displayName ?? nameOf(path));
      },
    },
    ...ABSENT.map((name) => ({ name: `{DAV:}${name}`, get: () => undefined })),
  ];

  return {
    name: 'principals',
    description: 'Principals and privileges (RFC 3744, RFC 5397)',
    folders: [PRINCIPALS],
    setup({ plugins }) {
      roots = plugins.flatMap((plugin) => plugin.folders ?? []);
    },
    addOwnership: (ownership) => void ownerships.add(ownership),
    backendFor(backend, user) {
      let known: ReturnType<typeof knownTo> | undefined;
      const tree = principalTree(() => (known ??= knownTo(user)));
      return routedBackend(
        mountRouter([
          { backend, at: '', root: '' },
          { backend: tree, at: PRINCIPALS, root: '', apart: true },
        ]),
      );
    },
    access: (operation, path, { user }) => !isWithin(path, PRINCIPALS) || (operation === 'read' && user !== undefined),
    accessVersion: () => '',
    resourceTypes: (folder) => (isPrincipal(folder) ? ['{DAV:}principal'] : undefined),
    properties,
    reports: [
      expandProperty,
      principalPropertySearch,
      principalSearchPropertySet,
      principalMatch(({ path, entry }) => entry.kind === 'folder' && roots.some((root) => isWithin(path, root))),
    ],
  };
}
