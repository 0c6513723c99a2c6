import { type Handler, HttpRequest, identityKey } from '@sabrewing/http-messages';
import type { Backend } from '../backend/types.js';
import { DavSetupError } from '../errors.js';
import { SCRATCH_PREFIX } from '../paths.js';
import { contextFor, dispatch } from './dispatch.js';
import type { Engine } from './engine.js';
import { resolveLimits } from './limits.js';
import { methodTable } from './method-table.js';
import type { DavPlugin, DavServer, ErrorListener } from './plugin.js';
import { renderError } from './render-error.js';
import { UrlSpace } from './url-space.js';

export type { DavServer };

/** The options that the core reads. `DavServerOptions` describes them. */
interface CoreOptions {
  backend: Backend;
  plugins?: readonly (DavPlugin | undefined | false)[] | undefined;
  prefix?: string | undefined;
  publicUrl?: string | URL | undefined;
  limits?: Parameters<typeof resolveLimits>[0];
  now?: (() => number) | undefined;
  onError?: ErrorListener | undefined;
}

const urlSpaces = new WeakMap<DavServer, UrlSpace>();

/** The start of every href, with its closing slash. It is for middleware, which has no context to ask. */
export function hrefBaseOf(server: DavServer, request: HttpRequest): string {
  return urlSpaces.get(server)?.hrefBase(request) ?? '/';
}

/** Makes a server out of plugins. `base` gives the innermost middleware and methods, and is not listed among them. */
export function assembleServer(options: CoreOptions, base: DavPlugin): DavServer {
  const { backend, now = Date.now, onError = (error) => console.error(error) } = options;
  if (typeof backend?.transaction !== 'function') {
    throw new DavSetupError('INVALID_OPTION', "A server needs a backend, such as folderBackend('./share')");
  }
  const plugins = (options.plugins ?? []).filter((plugin) => plugin !== undefined && plugin !== false);
  for (const plugin of plugins) {
    if (typeof plugin === 'object' && plugins.findLast(({ name }) => name === plugin.name) === plugin) continue;
    const problem = typeof plugin === 'object' ? 'is listed twice' : 'is a factory: call it';
    throw new DavSetupError('INVALID_OPTION', `The plugin "${(plugin as DavPlugin).name}" ${problem}`);
  }

  const spaces = plugins.flatMap((plugin) => Object.keys(plugin.spaces ?? {}));
  for (const space of spaces) {
    if (!space.startsWith(SCRATCH_PREFIX) || space.includes('/'))
      throw new DavSetupError('INVALID_OPTION', `A plugin's space must be a name that starts with ${SCRATCH_PREFIX}`);
  }

  // Each layer hands the one around it a response, so that a log or CORS sees refusals too.
  const answering =
    (handler: Handler): Handler =>
    async (request) => {
      try {
        return await handler(request);
      } catch (error) {
        return renderError(engine, error, request);
      }
    };
  const method: Handler = (request) => dispatch(engine, request);
  const handle = plugins.reduceRight(
    (next, { middleware }) => (middleware ? answering((request) => middleware(request, next)) : next),
    answering((request) => base.middleware?.(request, method) ?? method(request)),
  );

  const server: DavServer = {
    handle: (request) => handle(urls.enter(request)),
    backend,
    plugins,
    now,
    limits: resolveLimits(options.limits),
    plugin: (name) => plugins.find((plugin) => plugin.name === name),
    report: onError,
    async open({ user, lockTokens, request: given } = {}) {
      const plain = given?.with({}) ?? urls.enter(new HttpRequest('GET', '/'));
      const request = user ? plain.attach(identityKey, user) : plain;
      return contextFor(engine, request, engine.spaces, new Set(lockTokens));
    },
    async close() {
      for (const plugin of plugins) await plugin.close?.();
      await backend.close?.();
    },
  };
  const urls = new UrlSpace(options.prefix, options.publicUrl);
  urlSpaces.set(server, urls);
  const engine: Engine = {
    server,
    urls,
    guards: plugins.filter(({ access }) => access),
    spaces,
    folders: plugins.flatMap((plugin) => plugin.folders ?? []),
    methods: methodTable(plugins, base),
  };
  for (const plugin of [base, ...plugins]) plugin.setup?.(server);
  return server;
}
