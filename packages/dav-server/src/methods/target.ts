import type { MethodContext } from '../core/plugin.js';
import { DavError } from '../errors.js';

/** Refuses to create a file where the client means a folder. */
export function requireFileUrl({ request, target }: MethodContext): void {
  if (!target.entry && /\/$/.test(request.target.split('?', 1)[0] ?? '')) {
    throw new DavError(405, "A file's URL cannot end with a slash. MKCOL makes a folder");
  }
}

/** Whether this user could write the request's resource, or create it. */
export function mayWrite({ tree, target }: MethodContext): Promise<boolean> {
  return tree.can(target.entry ? 'write' : 'create', target);
}
