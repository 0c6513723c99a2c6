export { createClient } from '@sabrewing/client';
export { createDavClient } from '@sabrewing/dav-client';
export { createDavServer, folderBackend, locks, memoryBackend, partialUpdate } from '@sabrewing/dav-server';
export { type Handler, HttpRequest, HttpResponse, type Middleware } from '@sabrewing/http-messages';
export { serve, toNodeListener } from '@sabrewing/http-messages/node';
