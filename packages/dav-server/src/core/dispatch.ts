import { type HttpRequest, type HttpResponse, identityKey } from '@sabrewing/http-messages';
import type { Backend } from '../backend/types.js';
import { DavError, isDavError, notFound } from '../errors.js';
import { RequestContext } from './context.js';
import type { Engine } from './engine.js';
import { allowedMethods, kindOf } from './method-table.js';
import type { DavMethod, MethodContext } from './plugin.js';
import { renderError } from './render-error.js';
import { onlyAdding } from './tree/access.js';

export async function backendFor({ server }: Engine, request: HttpRequest): Promise<Backend> {
  let { backend } = server;
  for (const plugin of server.plugins) {
    if (plugin.backendFor) backend = await plugin.backendFor(backend, request.attached(identityKey));
  }
  return backend;
}

function run(chain: readonly DavMethod[], context: MethodContext): Promise<HttpResponse> {
  const kind = kindOf(context);
  const index = chain.findIndex((method) => method.on.includes(kind));
  const method = chain[index];
  if (method) return method.handle(context, async () => run(chain.slice(index + 1), context));
  if (kind === 'missing') throw context.target.concealed ? onlyAdding() : notFound();
  throw new DavError(405, `${context.request.method} does not apply to an existing ${kind}`);
}

/** Finds the resource, checks preconditions and runs the method. */
export async function dispatch(engine: Engine, request: HttpRequest): Promise<HttpResponse> {
  const address = engine.urls.addressOf(request);
  if (address === undefined) throw notFound();
  const chain = engine.methods.get(request.method);
  if (!chain) throw new DavError(501, `This server has no method ${request.method}`);
  const context = new RequestContext(engine, request, await backendFor(engine, request));
  try {
    context.target = await context.tree.find(address);
    // RFC 9110 §13.2.1: a 404 comes before any precondition.
    const applies = context.target.entry !== undefined || chain.some((method) => method.on.includes('missing'));
    const conditions = chain.at(-1)?.conditions;
    if (applies && conditions !== 'ignore') await context.checkPreconditions(conditions === 'revalidate');
    return await run(chain, context);
  } catch (error) {
    if (!isDavError(error) || error.status !== 405) throw error;
    return renderError(engine, error, request).with({
      headers: { Allow: await allowedMethods(engine.methods, context) },
    });
  }
}
