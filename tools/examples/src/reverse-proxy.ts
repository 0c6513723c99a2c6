// A reverse proxy that streams both ways: pnpm -F @sabrewing/examples reverse-proxy TARGET [PORT]
import { createClient } from '@sabrewing/client';
import { createReverseProxy } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';

const [target, port = '8080'] = process.argv.slice(2);
if (!target || !URL.canParse(target)) {
  console.error('Usage: reverse-proxy TARGET [PORT], such as reverse-proxy http://127.0.0.1:3000 8080');
  process.exit(2);
}

// What the upstream says is for the proxy's own client: its codings, its redirects and its errors.
const client = createClient({ stream: true, decode: false, redirects: false, throwOnError: false });

const proxy = createReverseProxy({ target, send: client.handle, onError: (error) => console.error(String(error)) });
const server = await serve(proxy, { port: Number(port) });
console.log(`Listening on ${server.url}`);
