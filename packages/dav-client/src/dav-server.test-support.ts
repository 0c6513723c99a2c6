import { createDavServer, locks, memoryBackend, partialUpdate, quota } from '@sabrewing/dav-server';
import { createDavClient } from './index.js';

export function ourServer(...more) {
  const limits = [{ path: '/', bytes: 2 ** 30 }];
  return createDavServer({ backend: memoryBackend(), plugins: [...more, locks(), partialUpdate(), quota({ limits })] });
}

/** Two clients of one new server: `plain`, and `remote`, whose requests pass through `middleware`. */
export function connected(middleware = (request, next) => next(request), dav = ourServer()) {
  const options = { baseUrl: 'http://dav.test/', transport: dav.handle };
  return { plain: createDavClient(options), remote: createDavClient({ ...options, network: [middleware] }) };
}
