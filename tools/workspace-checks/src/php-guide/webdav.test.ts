import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createDavClient } from '@sabrewing/dav-client';
import {
  createBackend,
  createDavServer,
  DavError,
  folderBackend,
  locks,
  memoryBackend,
  partialUpdate,
  temporaryFiles,
} from '@sabrewing/dav-server';
import { createDigestAuthenticator } from '@sabrewing/digest-auth';
import { compose, HttpResponse, requireAuth } from '@sabrewing/http-messages';
import { createElement, parseElement, textOf } from '@sabrewing/xml-service';
import { activeLockElement, formatLockInfo, formatMultiStatus, readLockInfo } from '@sabrewing/xml-service/dav';
import { expect, onTestFinished } from 'vitest';
import { scratch, served } from '../../../../packages/client/src/test-support.js';
import { failure, rows } from './rows.test-support.js';

const baseUrl = 'http://dav.test/';

/** A server with the file `a`, and its client. */
async function start(plugins = [], { backend = memoryBackend(), ...options } = {}) {
  const server = createDavServer({ backend, plugins });
  onTestFinished(() => server.close());
  const remote = createDavClient({ baseUrl, transport: server.handle, ...options });
  await remote.write('a', 'content');
  return { server, remote };
}
const remoteWith = async (plugin, options) => (await start([{ name: 'own', ...plugin }], options)).remote;

rows('The WebDAV server', {
  'new Server': async () => {
    const { handle } = createDavServer({ backend: memoryBackend(), plugins: [locks()] });
    expect(await createDavClient({ baseUrl, transport: handle }).options()).toContain('2');
  },
  async INode() {
    const path = scratch();
    await start([], { backend: folderBackend(path) });
    expect(existsSync(join(path, 'a'))).toBe(true);
    const { remote } = await start([], { backend: createBackend({ files: memoryBackend().files }) });
    expect(await remote.readText('a')).toBe('content');
  },
  ServerPlugin: async () =>
    expect((await start([{ name: 'own' }])).server.plugins.map(({ name }) => name)).toContain('own'),
  async initialize() {
    const heard = [];
    const { server } = await start([{ name: 'own', setup: (given) => heard.push(given) }]);
    expect(heard[0].handle).toBe(server.handle);
  },
  async getPluginName() {
    const { server } = await start([{ name: 'own', description: 'Mine' }]);
    expect(server.plugin('own').description).toBe('Mine');
  },
  async getFeatures() {
    const handle = async () => new HttpResponse(207, { body: formatMultiStatus([{ href: '/a', status: 200 }]) });
    const remote = await remoteWith({ features: ['own'], reports: [{ name: '{u}r', handle }] });
    expect(await remote.options()).toContain('own');
    expect((await remote.report('', createElement('{u}r'))).responses).toMatchObject([{ path: 'a' }]);
  },
  async getHTTPMethods() {
    const remote = await remoteWith({
      methods: { POST: { on: ['file'], offered: () => true, handle: async () => new HttpResponse(202) } },
    });
    expect([await remote.request('POST', 'a'), await failure(remote.request('POST'))]).toMatchObject([
      { status: 202 },
      { status: 405 },
    ]);
  },
  async beforeMethod() {
    const middleware = async (request, next) => (request.method === 'GET' ? new HttpResponse(418) : next(request));
    const remote = await remoteWith({ middleware, access: (operation) => operation !== 'delete' });
    expect([await failure(remote.read('a')), await failure(remote.delete('a'))]).toMatchObject([
      { status: 418 },
      { status: 403 },
    ]);
  },
  async beforeCreateFile() {
    const heard = [];
    const beforeChange = (change) => (change.target.path === 'b' ? Promise.reject(new DavError(403, 'No')) : undefined);
    const remote = await remoteWith({ beforeChange, afterChange: (change) => heard.push(change.type) });
    await Promise.all([failure(remote.write('b', '')), remote.delete('a')]);
    expect(heard).toEqual(['create', 'delete']);
  },
  async propFind() {
    const remote = await remoteWith({ properties: [{ name: '{u}size', get: ({ entry }) => entry.size }] });
    expect((await remote.propFind('a', ['{u}size'])).get('{u}size')).toBe('7');
  },
  'Locks\\Plugin': async () => {
    const { remote } = await start([locks()]);
    await remote.lock('a');
    expect(await failure(remote.delete('a'))).toMatchObject({ code: 'LOCKED' });
  },
  'Locks\\Backend': async () => {
    const [path, stateDir] = [scratch(), scratch()];
    const { server, remote } = await start([locks()], { backend: folderBackend(path, { stateDir }) });
    await remote.lock('a');
    await server.close();
    expect(await failure(start([locks()], { backend: folderBackend(path, { stateDir }) }))).toMatchObject({
      code: 'LOCKED',
    });
  },
  async LockInfo() {
    const { server } = await start([locks()]);
    expect((await server.plugin('locks').lock('a')).expires).toBeGreaterThan(Date.now());
  },
  async lockNode() {
    const plugin = locks();
    await start([plugin]);
    const { token } = await plugin.lock('a');
    expect(await plugin.list('a')).toMatchObject([{ token }]);
    await plugin.unlock('a', token);
    expect(await plugin.list('a')).toEqual([]);
  },
  async getLocks() {
    const { server, remote } = await start([locks()]);
    await remote.lock('a');
    expect(await server.backend.locks.below('')).toMatchObject([{ path: 'a' }]);
  },
  async validateTokens() {
    const { server, remote } = await start([locks()]);
    const { token } = await remote.lock('a');
    const remove = async ({ tree }) => tree.remove('a');
    expect(await failure(server.open().then(remove))).toMatchObject({ status: 423 });
    await server.open({ lockTokens: [token] }).then(remove);
    expect(await remote.exists('a')).toBe(false);
  },
  parseLockRequest() {
    const info = readLockInfo(parseElement(formatLockInfo({ scope: 'shared' })));
    expect(textOf(activeLockElement({ ...info, depth: '0', timeout: 9 }))).toBe('0Second-9');
  },
  async PartialUpdate() {
    const { server, remote } = await start([partialUpdate()]);
    const headers = { 'Content-Type': 'application/x-sabredav-partialupdate', 'X-Update-Range': 'append' };
    await remote.request('PATCH', 'a', { headers, body: 's' });
    expect([await remote.readText('a'), typeof server.backend.files.patch]).toEqual(['contents', 'function']);
  },
  'new TemporaryFileFilterPlugin': async () => {
    const dataDir = scratch();
    const { remote } = await start([temporaryFiles({ store: folderBackend(dataDir) })]);
    await remote.write('.DS_Store', 'x');
    expect([(await remote.list()).length, await remote.readText('.DS_Store')]).toEqual([1, 'x']);
    expect(readdirSync(dataDir)).not.toEqual([]);
  },
  async $temporaryFilePatterns() {
    const { remote } = await start([temporaryFiles({ patterns: [/\.bak$/] })]);
    for (const name of ['a.bak', '.DS_Store']) await remote.write(name, 'x');
    expect(await remote.list()).toMatchObject([{ name: 'a' }]);
  },
});

const digest = () => requireAuth([createDigestAuthenticator({ realm: 'r', lookUp: () => ({ password: 'pw' }) })]);
const ADA = { username: 'ada', password: 'pw' };

rows('The WebDAV client', {
  'new Client': async () => {
    const { server } = await start();
    const url = await served(compose([digest()], server.handle));
    const remote = createDavClient({ baseUrl: url, auth: { username: 'ada', password: 'pw' }, proxy: url });
    expect(await remote.readText('a')).toBe('content');
  },
  async authType() {
    const transport = compose([digest()], (await start()).server.handle);
    const exists = (scheme) =>
      createDavClient({ baseUrl, transport, auth: { ...ADA, scheme } })
        .exists('a')
        .catch(({ code }) => code);
    expect(await Promise.all([undefined, 'digest', ['basic', 'digest'], 'basic'].map(exists))).toEqual([
      true,
      true,
      true,
      'UNAUTHORIZED',
    ]);
  },
  async encoding() {
    const heard = [];
    const middleware = (request, next) => heard.push(request.headers.get('accept-encoding')) && next(request);
    await (await remoteWith({ middleware }, { encodings: ['gzip'] })).list();
    expect(heard.at(-1)).toBe('gzip');
  },
  async propFind() {
    const [{ remote }, names] = [await start(), ['{DAV:}getcontentlength', '{u}none']];
    expect((await remote.propFind('', names, { depth: 1 })).get('a')).toEqual(new Map([[names[0], '7']]));
    expect([...(await remote.propFindUnfiltered('a', names)).keys()]).toEqual([200, 404]);
  },
  async propPatch() {
    const { remote } = await start();
    for (const changes of [{ '{u}a': 1, '{u}b': 2 }, { '{u}a': null }]) await remote.propPatch('a', changes);
    expect([...(await remote.propFind('a', ['{u}a', '{u}b']))]).toEqual([['{u}b', '2']]);
    expect(await failure(remote.propPatch('a', { '{DAV:}getetag': 'x' }))).toMatchObject({ code: 'MULTI_STATUS' });
  },
  options: async () => expect(await (await start()).remote.options('a')).toContain('1'),
  async request() {
    const { remote } = await start();
    expect((await remote.request('PUT', 'b', { body: 'x', headers: { 'If-None-Match': '*' } })).status).toBe(201);
  },
  async getAbsoluteUrl() {
    const { remote } = await start();
    expect(remote.getAbsoluteUrl('/b')).toBe('http://dav.test/b');
    expect(remote.parseMultiStatus(formatMultiStatus([{ href: '/b', status: 404 }])).responses).toMatchObject([
      { path: 'b', status: 404 },
    ]);
  },
  '$client->xml': async () => {
    const size = '{DAV:}getcontentlength';
    const { remote } = await start([], { xml: { elementMap: { [size]: (element) => Number(textOf(element)) } } });
    expect([
      (await remote.propFind('a', [size])).get(size),
      remote.xml.expectSync(size, remote.xml.write(size, 1)),
    ]).toEqual([7, 1]);
  },
  async on() {
    const heard = [];
    await start([], {
      on: { request: ({ request }) => heard.push(request.method) },
      tls: { verify: true },
      timeout: 5000,
    });
    expect(heard).toEqual(['PUT']);
  },
});
