import { isHttpMessageError } from '@sabrewing/http-messages';
import { splitUrl } from '@sabrewing/http-utils';
import { isDavError } from '../errors.js';
import { parentOf } from '../paths.js';
import type { MethodContext } from './plugin.js';
import { type Existing, exists } from './resource.js';

/**
 * The resource that an href in a request's body names, or else the status to give for it. It may be a path, a name
 * relative to the request, or a URL, whose host is not compared: a proxy may have changed that of the request.
 */
export async function lookUpHref(context: MethodContext, href: string): Promise<Existing | 403 | 404> {
  const { target, tree } = context;
  const text = href.replace(/\P{ASCII}+/gu, encodeURIComponent).replaceAll('#', '%23');
  const folder = target.entry?.kind === 'folder' ? target.address : parentOf(target.address);
  const relative = !/^(?:\/|https?:\/\/)/i.test(text);
  try {
    const path = relative ? `${context.href(folder).replace(/\/$/, '')}/${text}` : splitUrl(text).path;
    const resource = await tree.find(context.pathOf(path));
    if (resource.concealed) return 403;
    return exists(resource) ? resource : 404;
  } catch (error) {
    if (isHttpMessageError(error)) return 404;
    if (!isDavError(error) || (error.status >= 500 && error.status !== 502)) throw error;
    return error.condition === '{DAV:}need-privileges' ? 403 : 404;
  }
}
