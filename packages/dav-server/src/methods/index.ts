import { allowedMethods, optionsResponse } from '../core/dispatch.js';
import type { DavMethod } from '../core/plugin.js';
import type { Engine } from '../core/server.js';
import { copy, move } from './copy-move.js';
import { deleteMethod } from './delete.js';
import { createGet } from './get.js';
import { mkcol } from './mkcol.js';
import { createPropfind } from './propfind.js';
import { proppatch } from './proppatch.js';
import { put } from './put.js';
import { report } from './report.js';

/** The methods that every server has. */
export function coreMethods(engine: Engine): Record<string, DavMethod> {
  const get = createGet(engine.options.contentSecurityPolicy ?? 'sandbox');
  return {
    OPTIONS: {
      on: ['file', 'folder', 'missing'],
      handle: async (context) => optionsResponse(engine, await allowedMethods(engine, context)),
    },
    GET: get,
    HEAD: get,
    PUT: put,
    DELETE: deleteMethod,
    MKCOL: mkcol,
    COPY: copy,
    MOVE: move,
    PROPFIND: createPropfind(engine.options.depthInfinity ?? false),
    PROPPATCH: proppatch,
    REPORT: report,
  };
}
