import { type HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { splitUrl } from '@sabrewing/http-utils';
import type { DavPlugin, DavServer } from '../core/plugin.js';
import { DavSetupError } from '../errors.js';

/** Options of `health`. */
export interface HealthOptions {
  /** The whole path of the URL. The default, `/.sabrewing-health`, is a name that no file can have. */
  path?: string | undefined;
}

/** Answers GET on one URL with 200 if the storage answers, and with 503 if not. List it before `auth`. */
export function health({ path = '/.sabrewing-health' }: HealthOptions = {}): DavPlugin {
  if (!/^\/./.test(path)) throw new DavSetupError('INVALID_OPTION', 'The health path must look like /health');
  let server: DavServer | undefined;
  async function answer(request: HttpRequest): Promise<HttpResponse> {
    const [root] = await Promise.all([server?.backend.files.stat(''), server?.backend.check?.()]).catch(
      (error: unknown) => {
        server?.report(error, request);
        return [];
      },
    );
    const init = { status: root ? 200 : 503, headers: { 'Cache-Control': 'no-store' } };
    return HttpResponse.json({ status: root ? 'ok' : 'unavailable' }, init);
  }
  return {
    name: 'health',
    description: 'A URL for monitors and load balancers',
    setup(created) {
      server = created;
    },
    middleware(request, next) {
      const { method, url } = request;
      const asked = url.includes(path) && splitUrl(url).path === path && (method === 'GET' || method === 'HEAD');
      return asked ? answer(request) : next(request);
    },
  };
}
