import { type Handler, HttpRequest, type Identity, identityKey } from '@sabrewing/http-messages';
import type { Backend } from '../backend/types.js';
import { DavSetupError } from '../errors.js';
import { coreMethods } from '../methods/index.js';
import { type DavContext, RequestContext } from './context.js';
import { backendFor, dispatch } from './dispatch.js';
import { type DavLimits, resolveLimits } from './limits.js';
import type { DavMethod, DavPlugin, ErrorListener } from './plugin.js';
import { renderError } from './render-error.js';
import { UrlSpace } from './url-space.js';

/** Options of `createDavServer`. */
export interface DavServerOptions {
  backend: Backend;
  /** In order: the first one's middleware is outermost. Entries that are `undefined` or `false` are skipped. */
  plugins?: readonly (DavPlugin | undefined | false)[] | undefined;
  /** The path that the share is served under, after any mount path of the framework. */
  prefix?: string | undefined;
  /** The share's URL as clients see it, where a proxy changes scheme, host or path. */
  publicUrl?: string | URL | undefined;
  /** Allows PROPFIND with `Depth: infinity` on a folder. */
  depthInfinity?: boolean | undefined;
  /** Sent with every file. The default, `sandbox`, keeps an uploaded page from running script as the share. */
  contentSecurityPolicy?: string | false | undefined;
  limits?: { [Name in keyof DavLimits]?: number | undefined } | undefined;
  /** The clock for locks, in milliseconds since 1970. */
  now?: (() => number) | undefined;
  /** It writes to standard error by default. */
  onError?: ErrorListener | undefined;
}

/** A WebDAV server with no socket of its own. */
export interface DavServer {
  /** Give this to `serve`, `toNodeListener` or a client. It answers every error, and never rejects. */
  readonly handle: Handler;
  /** The backend that it was given. Nothing is checked there. */
  readonly backend: Backend;
  readonly plugins: readonly DavPlugin[];
  readonly limits: DavLimits;
  /** Looks up a plugin by its name. */
  plugin(name: string): DavPlugin | undefined;
  /** Lets a program work on the share as a user would, through `tree`, with rules, locks and hooks in force. */
  open(options?: { user?: Identity | undefined; lockTokens?: Iterable<string> | undefined }): Promise<DavContext>;
  now(): number;
  /** Passes an error to `onError`. */
  report: ErrorListener;
  /** Closes the plugins and the backend. */
  close(): Promise<void>;
}

/** A server's inner parts. */
export interface Engine {
  readonly server: DavServer;
  readonly options: DavServerOptions;
  readonly urls: UrlSpace;
  /** The plugins that have a say in access. */
  readonly guards: readonly DavPlugin[];
  /** For each name, the plugins' methods in order and then the core's. */
  readonly methods: Map<string, DavMethod[]>;
}

/** Makes a server for classes 1 and 3 of RFC 4918. The `locks()` plugin adds class 2. */
export function createDavServer(options: DavServerOptions): DavServer {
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
  const handle = plugins.reduceRight(
    (next, { middleware }) => (middleware ? answering((request) => middleware(request, next)) : next),
    answering((request) => dispatch(engine, request)),
  );

  const server: DavServer = {
    handle: (request) => handle(urls.enter(request)),
    backend,
    plugins,
    now,
    limits: resolveLimits(options.limits),
    plugin: (name) => plugins.find((plugin) => plugin.name === name),
    report: onError,
    async open({ user, lockTokens } = {}) {
      const anonymous = urls.enter(new HttpRequest('GET', '/'));
      const request = user ? anonymous.attach(identityKey, user) : anonymous;
      return new RequestContext(engine, request, await backendFor(engine, request), new Set(lockTokens));
    },
    async close() {
      for (const plugin of plugins) await plugin.close?.();
      await backend.close?.();
    },
  };
  const urls = new UrlSpace(options.prefix, options.publicUrl);
  const engine: Engine = {
    server,
    options,
    urls,
    guards: plugins.filter(({ access }) => access),
    methods: new Map(),
  };

  const core = coreMethods(engine);
  for (const name of Object.keys(core)) engine.methods.set(name, []);
  for (const methods of [...plugins.map((plugin) => plugin.methods ?? {}), core]) {
    for (const [name, method] of Object.entries(methods)) {
      engine.methods.set(name.toUpperCase(), [...(engine.methods.get(name.toUpperCase()) ?? []), method]);
    }
  }
  for (const plugin of plugins) plugin.setup?.(server);
  return server;
}
