import type { DavPlugin } from '../core/plugin.js';
import { copy, move } from './copy-move.js';
import { deleteMethod } from './delete.js';
import { createGet } from './get/get.js';
import { mkcol } from './mkcol.js';
import { Options } from './options.js';
import { createPropfind } from './propfind.js';
import { proppatch } from './proppatch.js';
import { put } from './put.js';
import { report } from './report.js';

interface MethodOptions {
  contentSecurityPolicy?: string | false | undefined;
  depthInfinity?: boolean | undefined;
}

/** The methods that every server has, as a plugin. `Allow` names them in this order. */
export function builtInMethods({ contentSecurityPolicy, depthInfinity }: MethodOptions): DavPlugin {
  const get = createGet(contentSecurityPolicy);
  const options = new Options();
  const plugin: DavPlugin = {
    name: 'built-in-methods',
    features: ['1', '3', 'extended-mkcol'],
    setup: (server) => options.setup(server, plugin),
    middleware: options.middleware,
    methods: {
      OPTIONS: options.method,
      GET: get,
      HEAD: get,
      PUT: put,
      DELETE: deleteMethod,
      MKCOL: mkcol,
      COPY: copy,
      MOVE: move,
      PROPFIND: createPropfind(depthInfinity ?? false),
      PROPPATCH: proppatch,
      REPORT: report,
    },
  };
  return plugin;
}
