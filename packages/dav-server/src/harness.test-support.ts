import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createBasicAuthenticator, HttpRequest } from '@sabrewing/http-messages';
import { childElements, readDocument, textOf } from '@sabrewing/xml-service';
import { readError, readMultiStatus } from '@sabrewing/xml-service/dav';
import { expect, onTestFinished, vi } from 'vitest';
import { auth, createDavServer, folderBackend, locks, memoryBackend, partialUpdate } from './index.js';

export function tempFolder() {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'dav-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

export const backends = [
  ['memory', () => memoryBackend()],
  ['folder', () => folderBackend(tempFolder(), { fsync: false })],
];

export const lockInfo = (scope = 'exclusive', owner = '') =>
  `<lockinfo xmlns="DAV:"><lockscope><${scope}/></lockscope><locktype><write/></locktype>${owner}</lockinfo>`;
export const setting = (properties) =>
  `<d:propertyupdate xmlns:d="DAV:"><d:set><d:prop>${properties}</d:prop></d:set></d:propertyupdate>`;
export const asking = (properties) => `<d:propfind xmlns:d="DAV:"><d:prop>${properties}</d:prop></d:propfind>`;
export const PATCH_TYPE = { 'Content-Type': 'application/x-sabredav-partialupdate' };

/** Every name logs in with the password `pw`. */
export const anyUser = (options = {}) =>
  auth({
    authenticators: [createBasicAuthenticator({ realm: 'test', verify: (_, password) => password === 'pw' })],
    ...options,
  });

export const errorOf = async (response) => ({
  status: response.status,
  ...readError(await readDocument(response.body)),
});

/** A multistatus as href → property → element, or the status if it is not 200. */
export async function elementsOf(response) {
  expect(response.status).toBe(207);
  const result = {};
  for await (const { href, propStats, status } of readMultiStatus(response.body)) {
    expect(result).not.toHaveProperty([href]);
    result[href] = status ?? {};
    for (const { status: code, properties } of propStats) {
      for (const [name, element] of properties)
        result[href][name.replace('{DAV:}', '')] = code === 200 ? element : code;
    }
  }
  return result;
}

/** As `elementsOf`, with each element as its text, or else as the names of its children. */
export async function propertiesOf(response) {
  const plain = (value) =>
    value.name
      ? textOf(value) ||
        childElements(value)
          .map(({ name }) => name)
          .join()
      : value;
  const map = (object, change) =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
  return map(await elementsOf(response), (value) => (typeof value === 'number' ? value : map(value, plain)));
}

/** A body that sends its first part at once, and the rest when told to. */
export function heldBody(first = 'first', rest = 'rest') {
  const gates = {};
  const [started, released] = ['start', 'release'].map(
    (name) => new Promise((resolve) => Object.assign(gates, { [name]: resolve })),
  );
  async function* body() {
    yield first;
    gates.start();
    const failure = await released;
    if (failure) throw failure;
    yield rest;
  }
  return { body: body(), started, release: gates.release };
}

function clientOf(dav, base) {
  const send = (method, path, headers = {}, body = undefined) =>
    dav.handle(new HttpRequest(method, `http://localhost${path}`, { headers: { ...base, ...headers }, body }));
  const status = async (...request) => {
    const response = await send(...request);
    response.body.release();
    return response.status;
  };
  const list = async (path) =>
    Object.keys(await elementsOf(await send('PROPFIND', path, { Depth: 1 })))
      .slice(1)
      .sort();
  const read = async (path) => {
    const response = await send('GET', path);
    return response.ok ? response.text() : response.status;
  };
  const tree = async (path = '/') => {
    const found = {};
    for (const href of await list(path))
      Object.assign(found, href.endsWith('/') ? { [href]: '', ...(await tree(href)) } : { [href]: await read(href) });
    return found;
  };
  return {
    send,
    status,
    list,
    read,
    tree,
    as: (name, password = 'pw') => clientOf(dav, { Authorization: `Basic ${btoa(`${name}:${password}`)}` }),
    /** A path that ends with a slash is a folder. A file's content is its own path. */
    async make(...paths) {
      for (const path of paths)
        expect(await (path.endsWith('/') ? status('MKCOL', path) : status('PUT', path, {}, path)), path).toBe(201);
    },
    copy: (from, to, headers) => status('COPY', from, { Destination: to, ...headers }),
    move: (from, to, headers) => status('MOVE', from, { Destination: to, ...headers }),
    patch: (path, range, body, headers) =>
      status('PATCH', path, { ...PATCH_TYPE, 'X-Update-Range': range, ...headers }, body),
    properties: async (path, names) =>
      Object.values(await propertiesOf(await send('PROPFIND', path, { Depth: 0 }, names && asking(names))))[0],
    /** Gives the token in its angle brackets. */
    async lock(path, headers = {}, scope = 'exclusive') {
      const response = await send('LOCK', path, headers, lockInfo(scope));
      expect([200, 201]).toContain(response.status);
      return response.headers.get('lock-token');
    },
  };
}

/** A server with locks and partial update, and a client with no socket. An error that no test took fails the test. */
export function share({ backend = memoryBackend(), plugins = [], ...options } = {}) {
  const onError = vi.fn();
  const own = [locks(), partialUpdate()].filter(({ name }) => !plugins.some((plugin) => plugin.name === name));
  const dav = createDavServer({ backend, plugins: [...plugins, ...own], onError, ...options });
  onTestFinished(async () => {
    await dav.close();
    expect(onError.mock.calls.map(([error]) => error)).toEqual([]);
  });
  return { dav, takeErrors: () => onError.mock.calls.splice(0).map(([error]) => error), ...clientOf(dav, {}) };
}
