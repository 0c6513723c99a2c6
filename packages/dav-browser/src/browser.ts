import { DavError, type DavMethod, type DavPlugin, type Existing, type MethodContext } from '@sabrewing/dav-server';
import type { HttpResponse } from '@sabrewing/http-messages';
import { negotiateContentType } from '@sabrewing/http-utils';
import { collectionsTitle } from './collections.js';
import { hasHistory } from './history.js';
import { linksOf } from './links.js';
import { collectionsPage } from './views/collections.js';
import { detailsPage } from './views/details.js';
import { errorPage } from './views/error.js';
import { folderPage } from './views/folder.js';
import { deletedPage, versionsPage } from './views/history.js';
import { mayLogIn } from './views/layout.js';
import { linksPage } from './views/links.js';
import { searchPage } from './views/search.js';
import { zipResponse } from './zip/response.js';

/** Options of `browser`. */
export interface BrowserOptions {
  /** What the share is called in its pages. `Files` by default. */
  title?: string | undefined;
}

type Next = () => Promise<HttpResponse>;

/** Only a browser's navigation names HTML first. */
const isNavigation = ({ headers }: MethodContext['request']): boolean =>
  headers.get('accept')?.startsWith('text/html') === true;

async function show(context: MethodContext, resource: Existing, title: string, next: Next): Promise<HttpResponse> {
  const { request } = context;
  const { query } = request;
  if (query.has('details')) return detailsPage(context, resource, title);
  if (query.has('links') && context.server.plugin('links')) {
    if (mayLogIn(context)) throw new DavError(403, 'Log in to see your links');
    const links = isNavigation(request) && linksOf(context);
    return links ? linksPage(context, links, resource, title) : next();
  }
  if (resource.entry.kind === 'file')
    return query.has('versions') && hasHistory(context, resource) ? versionsPage(context, resource, title) : next();
  // `auth` turns this refusal into its challenge.
  if (query.has('login') && mayLogIn(context)) throw new DavError(403, 'Log in to continue');
  if (query.has('zip')) return zipResponse(context, resource, title);
  if (query.has('search')) return searchPage(context, resource, title);
  if (query.has('deleted') && hasHistory(context, resource)) return deletedPage(context, resource, title);
  const collections = query.has('collections') && collectionsTitle(context);
  if (collections) return collectionsPage(context, resource, collections, title);
  const type = negotiateContentType(request.headers.get('accept'), ['text/html', 'text/plain']);
  return type === 'text/plain' ? next() : folderPage(context, resource, title);
}

function fileManager(title: string, inLink: boolean): DavPlugin {
  const get: DavMethod = {
    on: ['file', 'folder'],
    handle(context, next) {
      const { request, target } = context;
      const { entry } = target;
      // Downloads are most of what a server does, and must not pay for this plugin.
      if (!entry || (entry.kind === 'file' && !request.url.includes('?'))) return next();
      return show(context, { ...target, entry }, title, next);
    },
  };
  return {
    name: 'browser',
    description: 'This file manager',
    methods: { GET: get, HEAD: get },
    async middleware(request, next) {
      const response = await next(request);
      // Programs keep their XML. A POST is the form for a link's password.
      const asPage = response.status >= 400 && ['GET', 'POST'].includes(request.method) && isNavigation(request);
      return asPage ? errorPage(request, response, title, inLink) : response;
    },
  };
}

/**
 * A file manager for people who open the share in a web browser. It only reads: its page makes changes through the
 * ordinary DAV methods. List it before `auth` and `links`, so that their refusals get a page too.
 */
export function browser({ title = 'Files' }: BrowserOptions = {}): DavPlugin {
  return { ...fileManager(title, false), forLink: ({ name }) => fileManager(name || title, true) };
}
