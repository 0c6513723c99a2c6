import { createElement, type XmlValue } from '@sabrewing/xml-service';
import type { DavContext } from '../../core/plugin.js';
import type { Existing } from '../../core/resource.js';
import { joinPath } from '../../paths.js';

/** Stands for any member: a name that no rule is about. */
const ANY_MEMBER = 'any\x01member';

const privilege = (name: string): object => ({ '{DAV:}privilege': createElement(name) });

/** RFC 3744 §5.4, from the checks that requests go through. `reading` is what else comes with `DAV:read`. */
export async function privilegeSet(
  resource: Existing,
  context: DavContext,
  reading: readonly string[],
): Promise<XmlValue> {
  const { tree, server } = context;
  const names = ['{DAV:}read', '{DAV:}read-current-user-privilege-set', ...reading];
  const member = { address: joinPath(resource.address, ANY_MEMBER), path: joinPath(resource.path, ANY_MEMBER) };
  const isFolder = resource.entry.kind === 'folder';
  const writes = await tree.can('write', resource);
  const binds = isFolder && (await tree.can('create', member));
  const unbinds = isFolder && (await tree.can('delete', member));
  if (writes && (!isFolder || (binds && unbinds))) names.push('{DAV:}write');
  if (writes) names.push('{DAV:}write-properties', '{DAV:}write-content');
  if (binds) names.push('{DAV:}bind');
  if (unbinds) names.push('{DAV:}unbind');
  if (writes && server.plugin('locks')) names.push('{DAV:}unlock');
  return names.map(privilege);
}

function supported(name: string, description: string, parts: object[] = []): object {
  const text = createElement('{DAV:}description', description, { '{http://www.w3.org/XML/1998/namespace}lang': 'en' });
  return { '{DAV:}supported-privilege': [privilege(name), text, parts] };
}

/** RFC 3744 §5.3. */
export function supportedPrivileges(reading: readonly string[]): XmlValue {
  return supported('{DAV:}all', 'Anything', [
    supported('{DAV:}read', 'Read', [
      supported('{DAV:}read-current-user-privilege-set', "Read one's own privileges"),
      ...reading.map((name) => supported(name, 'A part of reading')),
    ]),
    supported('{DAV:}write', 'Write', [
      supported('{DAV:}write-properties', 'Change properties'),
      supported('{DAV:}write-content', 'Change content'),
      supported('{DAV:}bind', 'Add members'),
      supported('{DAV:}unbind', 'Remove members'),
    ]),
    supported('{DAV:}unlock', "Remove one's own locks"),
  ]);
}
