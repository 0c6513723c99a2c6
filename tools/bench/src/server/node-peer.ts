// The WebDAV servers from npm: node-peer.ts NAME PORT FOLDER
import { createServer, type RequestListener } from 'node:http';
import { createRequire } from 'node:module';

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

createServer(name === 'nephele' ? await nephele() : webdavServer()).listen(Number(port), '127.0.0.1');
