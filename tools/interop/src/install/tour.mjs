// Runs in a project that has installed `sabrewing`.
import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import * as main from 'sabrewing';
import { createClient, StatusError } from 'sabrewing/client';
import { createDavClient } from 'sabrewing/dav-client';
import { createDavServer, folderBackend, hashPassword, locks } from 'sabrewing/dav-server';
import { HttpRequest, HttpResponse } from 'sabrewing/http-messages';
import { serve } from 'sabrewing/http-messages/node';

mkdirSync('tour');
const dav = createDavServer({ backend: folderBackend('tour'), plugins: [locks()] });
const server = await serve(
  async (request) => {
    assert(request instanceof HttpRequest);
    if (request.method !== 'POST') return dav.handle(request);
    const body = `${(await request.form()).get('field')} ${request.headers.get('cookie')}`;
    return new HttpResponse(200, { headers: { 'Set-Cookie': 'a=1' }, body });
  },
  { host: '127.0.0.1', port: 0 },
);

const remote = createDavClient({ baseUrl: server.url });
await remote.write('note.txt', 'hello');
assert.equal((await remote.list(''))[0].name, 'note.txt');

const client = createClient({ baseUrl: server.url, cookies: true });
await client.post('', { multipart: { field: 'first' } });
const response = await client.post('', { multipart: { field: 'second' } });
assert.equal(await response.text(), 'second a=1');
assert.match(await hashPassword('secret'), /^\$2/);

// A class exists once, whichever subpath leads to it.
assert.equal(main.HttpResponse, HttpResponse);
assert(response instanceof HttpResponse);
assert((await dav.handle(new HttpRequest('OPTIONS', '/'))) instanceof HttpResponse);
await assert.rejects(client.get('absent'), StatusError);

await Promise.all([client.close(), remote.close(), server.close()]);
await dav.close();
console.log('done');
