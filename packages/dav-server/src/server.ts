import type { Backend } from './backend/types.js';
import type { DavLimits } from './core/limits.js';
import type { DavPlugin, DavServer, ErrorListener } from './core/plugin.js';
import { assembleServer } from './core/server.js';
import { builtInMethods } from './methods/index.js';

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
  /**
   * Sent with every file. The default, `sandbox`, keeps an uploaded page from running script as the share. For audio and
   * video the default is `sandbox allow-same-origin`, which a browser's player needs.
   */
  contentSecurityPolicy?: string | false | undefined;
  limits?: { [Name in keyof DavLimits]?: number | undefined } | undefined;
  /** The clock for locks, in milliseconds since 1970. */
  now?: (() => number) | undefined;
  /** It writes to standard error by default. */
  onError?: ErrorListener | undefined;
}

/** Makes a server for classes 1 and 3 of RFC 4918. The `locks()` plugin adds class 2. */
export function createDavServer(options: DavServerOptions): DavServer {
  return assembleServer(options, builtInMethods(options));
}
