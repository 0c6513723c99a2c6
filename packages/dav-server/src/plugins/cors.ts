import { HttpResponse } from '@sabrewing/http-messages';
import { getHeaderValues, parseUrl } from '@sabrewing/http-utils';
import type { DavPlugin } from '../core/plugin.js';
import { DavError, DavSetupError } from '../errors.js';

const EXPOSED = [
  'Accept-Patch',
  'Accept-Ranges',
  'Allow',
  'Content-Range',
  'DAV',
  'ETag',
  'Location',
  'Lock-Token',
  'Preference-Applied',
  'Retry-After',
  'WWW-Authenticate',
  'X-OC-Mtime',
].join(', ');

/** Options of `cors`. */
export interface CorsOptions {
  /** Origins such as `https://app.example.org`, or `*` for every site. */
  origins: readonly string[];
  /** Lets those pages use the login that the browser remembers. It cannot go with `*`. */
  credentials?: boolean | undefined;
}

function originOf(text: string): string {
  const url = parseUrl(text);
  if (url?.host && (url.pathname === '/' || url.pathname === '')) return `${url.protocol}//${url.host}`;
  throw new DavSetupError('INVALID_OPTION', `${JSON.stringify(text)} is not an origin such as https://app.example.org`);
}

/** Lets web pages of other origins use the share. List it before `auth`, since a preflight carries no login. */
export function cors({ origins, credentials = false }: CorsOptions): DavPlugin {
  const everyone = origins.includes('*');
  if (everyone && credentials)
    throw new DavSetupError('INVALID_OPTION', 'CORS with credentials needs a list of origins, not *');
  const allowed = new Set(origins.filter((origin) => origin !== '*').map(originOf));
  return {
    name: 'cors',
    description: 'Requests from web pages of other origins',
    setup({ plugins }) {
      const names = plugins.map(({ name }) => name);
      if (names.slice(0, names.indexOf('cors')).includes('auth'))
        throw new DavSetupError('INVALID_OPTION', 'List cors() before auth()');
    },
    async middleware(request, next) {
      const { headers } = request;
      const origin = headers.get('origin');
      const welcome = origin !== undefined && (everyone || allowed.has(origin));
      // Without that header, OPTIONS is a DAV client asking for our features.
      const method =
        request.method === 'OPTIONS' && origin !== undefined ? headers.get('access-control-request-method') : undefined;
      if (method !== undefined && !welcome)
        throw new DavError(403, 'This origin may not use the share', { headers: { Vary: 'Origin' } });
      const preflight = {
        'Access-Control-Allow-Methods': method,
        'Access-Control-Allow-Headers': headers.get('access-control-request-headers'),
        'Access-Control-Max-Age': 600,
      };
      const response = method === undefined ? await next(request) : new HttpResponse(204, { headers: preflight });
      const granted = {
        'Access-Control-Allow-Origin': everyone ? '*' : origin,
        'Access-Control-Allow-Credentials': credentials ? 'true' : null,
        'Access-Control-Expose-Headers': EXPOSED,
      };
      const vary = getHeaderValues(response.headers.get('vary'), 'Origin').join(', ');
      return response.with({ headers: { ...(welcome && granted), Vary: vary } });
    },
  };
}
