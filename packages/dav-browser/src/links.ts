import type { DavContext, Existing, LinksPlugin } from '@sabrewing/dav-server';

const isLinks = (plugin: object | undefined): plugin is LinksPlugin => plugin !== undefined && 'mayCreate' in plugin;

/** The links plugin, if this user can have links. */
export function linksOf({ server, user }: DavContext): LinksPlugin | undefined {
  const plugin = server.plugin('links');
  return isLinks(plugin) && (user || !server.plugin('auth')) ? plugin : undefined;
}

/** Whether the page is that of a share link. */
export const isVisit = ({ server }: DavContext): boolean => server.plugin('link') !== undefined;

/** The kinds of link that this user could make: `read`, `upload`, both or neither. */
export async function linkKinds(context: DavContext, resource: Existing): Promise<string> {
  const links = linksOf(context);
  const kinds: string[] = [];
  if (await links?.mayCreate(context, resource)) kinds.push('read');
  if (resource.entry.kind === 'folder' && (await links?.mayCreate(context, resource, { upload: true })))
    kinds.push('upload');
  return kinds.join(' ');
}
