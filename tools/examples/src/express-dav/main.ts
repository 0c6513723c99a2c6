// WebDAV in Express, with a backend and a plugin of its own: pnpm -F @sabrewing/examples express-dav FOLDER [PORT]
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { join, resolve } from 'node:path';
import { allowedHosts, createBackend, createDavServer, locks } from '@sabrewing/dav-server';
import { toNodeListener } from '@sabrewing/http-messages/node';
import express from 'express';
import { createBlobStore } from './blob-store.js';
import { writeOnce } from './write-once.js';

const [given, port = '8080'] = process.argv.slice(2);
if (!given) {
  console.error('Usage: express-dav FOLDER [PORT]');
  process.exit(2);
}
// pnpm runs a script in its package, and says where it was called.
const folder = resolve(process.env.INIT_CWD ?? '', given);

const dav = createDavServer({
  backend: createBackend({ files: createBlobStore(folder), stateDir: join(folder, 'state') }),
  plugins: [allowedHosts([]), writeOnce('archive'), locks()],
});

const app = express();
// Before any body parser, which would take the uploads.
app.use('/dav', toNodeListener(dav.handle));
app.get('/', (_request, response) => response.type('text').send('The files are at /dav\n'));

const server = app.listen(Number(port), '127.0.0.1');
// Node would end each upload after five minutes, and ask for its body before the share could refuse it.
server.requestTimeout = 0;
server.on('checkContinue', app);
await once(server, 'listening');
console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}/dav`);
