import { HttpResponse } from '@sabrewing/http-messages';
import { parseMimeType } from '@sabrewing/http-utils';
import type { DavMethod, MethodContext } from '../../core/plugin.js';
import { DavError } from '../../errors.js';
import type { Desk, LinkOptions, ShareLink } from './desk.js';

const MAX_BODY_BYTES = 4096;
const PRIVATE = { 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' };

/** JSON only, which a browser sends across sites only if `cors()` allows it. */
async function readJson({ request }: MethodContext, known: readonly string[]): Promise<Record<string, unknown>> {
  if (parseMimeType(request.headers.get('content-type'))?.essence !== 'application/json')
    throw new DavError(415, 'The body must be application/json');
  const body: unknown = await request.json({ maxBytes: MAX_BODY_BYTES });
  if (typeof body !== 'object' || body === null || Array.isArray(body))
    throw new DavError(400, 'The body must be a JSON object');
  // A misspelt "password" must not give a link that has none.
  const unknown = Object.keys(body).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new DavError(400, `${JSON.stringify(unknown)} is not one of ${known.join(', ')}`);
  return { ...body };
}

const toJson = <Given extends ShareLink>({ created, expires, ...rest }: Given): object => ({
  ...rest,
  created: new Date(created),
  expires: expires === undefined ? undefined : new Date(expires),
});

/** `POST ?link`, `POST ?revoke` and `GET ?links`. None is a DELETE or a PUT, which a server without links would obey. */
export function linkMethods(desk: () => Desk): Record<string, DavMethod> {
  const on = ['file', 'folder'] as const;
  return {
    GET: {
      on,
      async handle(context, next) {
        const { request, target } = context;
        if (!request.url.includes('links') || !request.query.has('links')) return next();
        // The file manager has a page for it, wherever it is listed.
        if (request.headers.get('accept')?.startsWith('text/html') && context.server.plugin('browser')) return next();
        const links = await desk().list(context, target.address);
        return HttpResponse.json({ links: links.map(toJson) }, { headers: PRIVATE });
      },
    },
    POST: {
      on,
      offered: () => false,
      async handle(context, next) {
        const { query } = context.request;
        if (query.has('link')) {
          const options: LinkOptions = await readJson(context, ['upload', 'duration', 'password']);
          const link = await desk().create(context, context.target.address, options);
          return HttpResponse.json(toJson(link), { status: 201, headers: PRIVATE });
        }
        if (!query.has('revoke')) return next();
        const { id } = await readJson(context, ['id']);
        if (typeof id !== 'string') throw new DavError(400, '"id" must be the id or the token of a link');
        await desk().revoke(context, id);
        return new HttpResponse(204);
      },
    },
  };
}
