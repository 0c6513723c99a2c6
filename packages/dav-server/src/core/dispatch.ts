import { type HttpRequest, type HttpResponse, identityKey } from '@sabrewing/http-messages';
import { mountRouter } from '../backend/routed/mounts.js';
import { routedBackend } from '../backend/routed/routed-backend.js';
import type { Mount } from '../backend/routed/router.js';
import type { Backend } from '../backend/types.js';
import { DavError, isDavError, notFound } from '../errors.js';
import { isWithin } from '../paths.js';
import { RequestContext } from './context.js';
import type { Engine } from './engine.js';
import { allowedMethods, kindOf } from './method-table.js';
import type { DavMethod, MethodContext } from './plugin.js';
import { renderError } from './render-error.js';
import { onlyAdding } from './tree/access.js';

async function backendFor({ server }: Engine, request: HttpRequest): Promise<Backend> {
  let { backend } = server;
  for (const plugin of server.plugins) {
    if (plugin.backendFor) backend = await plugin.backendFor(backend, request.attached(identityKey));
  }
  return backend;
}

/** A context in which the user's backend also has these spaces. */
export async function contextFor(
  engine: Engine,
  request: HttpRequest,
  spaces: readonly string[],
  tokens?: ReadonlySet<string>,
): Promise<RequestContext> {
  const plain = new RequestContext(engine, request, await backendFor(engine, request), tokens);
  if (spaces.length === 0) return plain;
  const mounts: Mount[] = [{ backend: plain.backend, at: '', root: '' }];
  for (const plugin of engine.server.plugins) {
    for (const [at, open] of Object.entries(plugin.spaces ?? {}))
      if (spaces.includes(at)) mounts.push({ backend: await open(plain), at, root: '', apart: true });
  }
  return new RequestContext(engine, request, routedBackend(mountRouter(mounts)), tokens, spaces);
}

function run(chain: readonly DavMethod[], context: MethodContext): Promise<HttpResponse> {
  const kind = kindOf(context);
  const claimant = chain.find((method) => method.claims && method.on.includes(kind) && method.claims(context));
  if (claimant) return claimant.handle(context, async () => run(chain.toSpliced(chain.indexOf(claimant), 1), context));
  const index = chain.findIndex((method) => method.on.includes(kind));
  const method = chain[index];
  if (method) return method.handle(context, async () => run(chain.slice(index + 1), context));
  if (kind === 'missing') throw context.target.concealed ? onlyAdding() : notFound();
  throw new DavError(405, `${context.request.method} does not apply to an existing ${kind}`);
}

/** Finds the resource, checks preconditions and runs the method. */
export async function dispatch(engine: Engine, request: HttpRequest): Promise<HttpResponse> {
  const address = engine.urls.addressOf(request, engine.spaces);
  if (address === undefined) throw notFound();
  const chain = engine.methods.get(request.method);
  if (!chain) throw new DavError(501, `This server has no method ${request.method}`);
  const context = await contextFor(
    engine,
    request,
    engine.spaces.filter((space) => isWithin(address, space)),
  );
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
