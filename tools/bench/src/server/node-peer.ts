// The peers that run in Node: node-peer.ts NAME PORT FOLDER
import { lstatSync, readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const [name, port, root = ''] = process.argv.slice(2);
const require = createRequire(import.meta.url);

async function nephele(): Promise<RequestListener> {
  const { default: server } = await import('nephele');
  const { default: Adapter } = await import('@nephele/adapter-file-system');
  const { default: Authenticator } = await import('@nephele/authenticator-none');
  return require('express')().use('/', server({ adapter: new Adapter({ root }), authenticator: new Authenticator() }));
}

function webdavServer(): RequestListener {
  const { v2 } = require('webdav-server');
  const server = new v2.WebDAVServer({ rootFileSystem: new v2.PhysicalFileSystem(root) });
  return (request, response) => server.executeRequest(request, response);
}

/** What Node itself costs: the one file call and the headers of our GET, for one fixed file, with no checks or log. */
function bare(): RequestListener {
  const file = join(root, 'small.txt');
  const content = readFileSync(file);
  const modified = lstatSync(file).mtime.toUTCString();
  return async (_, response) => {
    // As ours does, it first lets Node read all the requests that are ready.
    await new Promise(setImmediate);
    const { size, ino, mtimeMs } = lstatSync(file);
    response.writeHead(200, {
      'Content-Type': 'text/plain',
      ETag: `"${ino}-${size}-${mtimeMs}"`,
      'Last-Modified': modified,
      'Accept-Ranges': 'bytes',
      'Cache-Control': 'no-cache',
      'X-Content-Type-Options': 'nosniff',
      'Content-Security-Policy': 'sandbox',
      'Content-Length': size,
    });
    response.end(content);
  };
}

const listener = name === 'nephele' ? await nephele() : name === 'bare' ? bare() : webdavServer();
createServer(listener).listen(Number(port), '127.0.0.1');
