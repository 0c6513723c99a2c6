import { HttpResponse, type Middleware } from '@sabrewing/http-messages';
import { allowedMethods, type MethodTable, methodTable } from '../core/method-table.js';
import type { DavMethod, DavPlugin, DavServer } from '../core/plugin.js';
import { isAboveShare } from '../core/url-space.js';

/** OPTIONS, which tells what all plugins can do together. */
export class Options {
  #plugins: readonly DavPlugin[] = [];
  #methods: MethodTable = new Map();

  readonly method: DavMethod = {
    on: ['file', 'folder', 'missing'],
    // RFC 9110 §13.2.1
    conditions: 'ignore',
    handle: async (context) => this.#answer(await allowedMethods(this.#methods, context)),
  };

  /** Windows asks at the root, whichever folder it is about to mount. */
  readonly middleware: Middleware = (request, next) =>
    request.method === 'OPTIONS' && isAboveShare(request) ? Promise.resolve(this.#answer('OPTIONS')) : next(request);

  setup({ plugins }: DavServer, builtIn: DavPlugin): void {
    this.#plugins = [...plugins, builtIn];
    this.#methods = methodTable(plugins, builtIn);
  }

  /** Office edits in place only if it sees `MS-Author-Via`. */
  #answer(allow: string): HttpResponse {
    const features = new Set(this.#plugins.flatMap((plugin) => plugin.features ?? []));
    const headers = {
      Allow: allow,
      DAV: [...features].sort().join(', '),
      'MS-Author-Via': 'DAV',
      'Accept-Ranges': 'bytes',
    };
    return new HttpResponse(200, { headers });
  }
}
