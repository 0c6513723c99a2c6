// The peers that run in Node: node-peer.ts NAME PORT FOLDER
import { createServer, type RequestListener } from 'node:http';
import { createRequire } from 'node:module';
import { bare } from './bare.js';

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

const listener =
  name === 'nephele' ? await nephele() : name === 'webdav-server' ? webdavServer() : bare(root, name === 'bare-synced');
createServer(listener).listen(Number(port), '127.0.0.1');
