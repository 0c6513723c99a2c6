import { type HttpRequest, HttpResponse, identityKey } from '@sabrewing/http-messages';
import type { Backend } from '../backend/types.js';
import { DavError, isDavError, notFound } from '../errors.js';
import { type MethodContext, RequestContext } from './context.js';
import type { DavMethod } from './plugin.js';
import { renderError } from './render-error.js';
import type { Engine } from './server.js';

const kindOf = ({ target }: MethodContext): DavMethod['on'][number] => target.entry?.kind ?? 'missing';

export async function backendFor({ server }: Engine, request: HttpRequest): Promise<Backend> {
  let { backend } = server;
  for (const plugin of server.plugins) {
    if (plugin.backendFor) backend = await plugin.backendFor(backend, request.attached(identityKey));
  }
  return backend;
}

/** The value of `Allow` for the request's resource and user. */
export async function allowedMethods({ methods }: Engine, context: MethodContext): Promise<string> {
  const names: string[] = [];
  for (const [name, chain] of methods) {
    for (const method of chain) {
      if (!method.on.includes(kindOf(context)) || (await method.offered?.(context)) === false) continue;
      names.push(name);
      break;
    }
  }
  return names.join(', ');
}

/** What OPTIONS says wherever it is asked. Office edits in place only if it sees `MS-Author-Via`. */
export function optionsResponse({ server }: Pick<Engine, 'server'>, allow: string): HttpResponse {
  const features = new Set(['1', '3', 'extended-mkcol', ...server.plugins.flatMap((plugin) => plugin.features ?? [])]);
  const headers = {
    Allow: allow,
    DAV: [...features].sort().join(', '),
    'MS-Author-Via': 'DAV',
    'Accept-Ranges': 'bytes',
  };
  return new HttpResponse(200, { headers });
}

function run(chain: readonly DavMethod[], context: MethodContext): Promise<HttpResponse> {
  const kind = kindOf(context);
  const index = chain.findIndex((method) => method.on.includes(kind));
  const method = chain[index];
  if (method) return method.handle(context, async () => run(chain.slice(index + 1), context));
  if (kind === 'missing') throw notFound();
  throw new DavError(405, `${context.request.method} does not apply to an existing ${kind}`);
}

/** Finds the resource, checks preconditions and runs the method. */
export async function dispatch(engine: Engine, request: HttpRequest): Promise<HttpResponse> {
  const address = engine.urls.addressOf(request);
  if (address === undefined) {
    // Windows asks at the root, whichever folder it is about to mount.
    if (request.method === 'OPTIONS' && engine.urls.isAbove(request)) return optionsResponse(engine, 'OPTIONS');
    throw notFound();
  }
  const chain = engine.methods.get(request.method);
  if (!chain) throw new DavError(501, `This server has no method ${request.method}`);
  const context = new RequestContext(engine, request, await backendFor(engine, request));
  try {
    context.target = await context.tree.find(address);
    // RFC 9110 §13.2.1: a 404 comes before any precondition, and OPTIONS has none.
    const applies = context.target.entry !== undefined || chain.some((method) => method.on.includes('missing'));
    if (applies && request.method !== 'OPTIONS') await context.checkPreconditions();
    return await run(chain, context);
  } catch (error) {
    if (!isDavError(error) || error.status !== 405) throw error;
    return renderError(engine, error, request).with({ headers: { Allow: await allowedMethods(engine, context) } });
  }
}
