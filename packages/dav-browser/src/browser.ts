import { DavError, type DavMethod, type DavPlugin, type Existing } from '@sabrewing/dav-server';
import { negotiateContentType } from '@sabrewing/http-utils';
import { detailsPage } from './views/details.js';
import { errorPage } from './views/error.js';
import { folderPage } from './views/folder.js';
import { mayLogIn } from './views/layout.js';
import { zipResponse } from './zip.js';

/** Options of `browser`. */
export interface BrowserOptions {
  /** What the share is called in its pages. `Files` by default. */
  title?: string | undefined;
}

/**
 * A file manager for people who open the share in a web browser. It only reads: its page makes changes through the
 * ordinary DAV methods. List it before `auth`, so that a refused login gets a page too.
 */
export function browser({ title = 'Files' }: BrowserOptions = {}): DavPlugin {
  const get: DavMethod = {
    on: ['file', 'folder'],
    handle(context, next) {
      const { request, target } = context;
      const { entry } = target;
      // Downloads are most of what a server does, and must not pay for this plugin.
      if (!entry || (entry.kind === 'file' && !request.url.includes('?'))) return next();
      const resource: Existing = { ...target, entry };
      const { query } = request;
      if (query.has('details')) return detailsPage(context, resource, title);
      if (entry.kind === 'file') return next();
      // `auth` turns this refusal into its challenge.
      if (query.has('login') && mayLogIn(context)) throw new DavError(403, 'Log in to continue');
      if (query.has('zip')) return zipResponse(context, resource, title);
      const type = negotiateContentType(request.headers.get('accept'), ['text/html', 'text/plain']);
      return type === 'text/plain' ? next() : folderPage(context, resource, title);
    },
  };
  return {
    name: 'browser',
    description: 'This file manager',
    methods: { GET: get, HEAD: get },
    async middleware(request, next) {
      const response = await next(request);
      if (response.status < 400 || request.method !== 'GET') return response;
      // Only a browser's navigation names HTML first. Programs keep their XML.
      return request.headers.get('accept')?.startsWith('text/html') ? errorPage(request, response, title) : response;
    },
  };
}
