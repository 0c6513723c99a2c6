import { serve } from '@sabrewing/http-messages/node';

/** Serves a handler on loopback for as long as the test lasts, and gives its URL. */
export async function served(t, handler) {
  const server = await serve(handler, { host: '127.0.0.1', port: 0 });
  t.after(() => server.close({ grace: 0 }));
  return server.url;
}
