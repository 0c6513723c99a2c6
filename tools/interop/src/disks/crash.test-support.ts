import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { textOf } from '@sabrewing/xml-service';
import { formatLockInfo, readMultiStatus } from '@sabrewing/xml-service/dav';
import { expect } from 'vitest';

/** Loaded into the server: from a request with `Die-After: n` on, it kills itself before its nth change to the disk. */
export const SABOTEUR = `data:text/javascript,${encodeURIComponent(`
  import fs from 'node:fs';
  import { subscribe } from 'node:diagnostics_channel';
  import { syncBuiltinESMExports } from 'node:module';
  let left = Infinity;
  subscribe('http.server.request.start', ({ request }) => { left = Number(request.headers['die-after'] ?? left); });
  for (const [object, names] of [[fs, ['fsync', 'writev', 'renameSync']], [fs.promises, ['rename', 'link', 'rmdir', 'unlink']]]) {
    for (const name of names) {
      const original = object[name];
      object[name] = Object.defineProperties((...args) => {
        if (left-- === 0) process.kill(process.pid, 'SIGKILL');
        return original(...args);
      }, Object.getOwnPropertyDescriptors(original));
    }
  }
  syncBuiltinESMExports();
`)}`;

export async function start(disk, config = {}) {
  const server = await disk.serve(
    { depthInfinity: true, ...config },
    { env: { NODE_OPTIONS: `--import=${SABOTEUR}` } },
  );
  const call =
    (how) =>
    (method, path, { headers, body } = {}) =>
      how(method, `/${path}`, headers, body);
  return { ...server, config, send: call(server.send), status: call(server.status) };
}

/** The disk is mounted again too, as after a power cut, so that it forgets what it only made up. */
export async function restart(disk, server) {
  await server.stop('SIGKILL');
  await disk.remount();
  return start(disk, server.config);
}

export const digest = (text) => createHash('sha1').update(text).digest('hex');
export const under = (path, root) => path === root || (root.endsWith('/') && path.startsWith(root));
export const without = (state, root) =>
  Object.fromEntries(Object.entries(state).filter(([path]) => !under(path, root)));

// Each gives a request and, from the state before, the state after it. A state maps paths to { content, label, locked }.
export const steps = {
  mkcol: (path) => [['MKCOL', path], (state) => ({ ...state, [path]: {} })],
  put: (path, content) => [
    ['PUT', path, { body: content }],
    (state) => ({ ...state, [path]: { ...state[path], content } }),
  ],
  patch(path, offset, text) {
    const headers = { 'Content-Type': 'application/x-sabredav-partialupdate', 'X-Update-Range': `bytes=${offset}-` };
    const patched = (old) => old.padEnd(offset, '\0').slice(0, offset) + text + old.slice(offset + text.length);
    return [
      ['PATCH', path, { headers, body: text }],
      (state) => ({ ...state, [path]: { ...state[path], content: patched(state[path].content) } }),
    ];
  },
  label(path, label) {
    const body = `<d:propertyupdate xmlns:d="DAV:"><d:set><d:prop><label>${label}</label></d:prop></d:set></d:propertyupdate>`;
    return [['PROPPATCH', path, { body }], (state) => ({ ...state, [path]: { ...state[path], label } })];
  },
  lock: (path) => [
    ['LOCK', path, { body: formatLockInfo({ scope: 'exclusive' }) }],
    (state) => ({ ...state, [path]: { ...state[path], locked: true } }),
  ],
  remove: (path) => [['DELETE', path], (state) => without(state, path)],
  transfer: (method, from, to) => [
    [method, from, { headers: { Destination: `/${to}` } }],
    (state) => {
      const carried = Object.entries(state).flatMap(([path, node]) =>
        under(path, from) ? [[to + path.slice(from.length), node]] : [],
      );
      return { ...without(method === 'MOVE' ? without(state, from) : state, to), ...Object.fromEntries(carried) };
    },
  ],
};

export const summary = (state) =>
  Object.entries(state)
    .map(
      ([path, { content, label = '', locked = false }]) =>
        `${path} ${content === undefined ? '-' : digest(content)} ${label} ${locked}`,
    )
    .sort()
    .join('\n');

export async function observe(server, root) {
  const state = {};
  const listing = await server.send('PROPFIND', root);
  for await (const { href, properties } of readMultiStatus(await listing.text())) {
    const [label, locks] = ['{}label', '{DAV:}lockdiscovery'].map((name) => properties.get(200).get(name));
    const content = href.endsWith('/') ? undefined : await (await server.send('GET', href.slice(1))).text();
    state[href.slice(1)] = { content, label: label && textOf(label), locked: locks.children.length > 0 };
  }
  return state;
}

export async function apply(server, state, ...list) {
  let current = state;
  for (const [request, next] of list) {
    expect(await server.status(...request)).toBeLessThan(300);
    current = next(current);
  }
  return current;
}

export const leftovers = (disk) =>
  readdirSync(disk.inShare(), { recursive: true }).filter((path) => /\.sabrewing-(?!kept)/.test(path));

/** Each makes its request below a root that holds `a/f` and `b/g`. */
export const CHANGES = {
  PUT: (w) => steps.put(`${w}a/f`, 'n'.repeat(2_500_000)),
  PATCH: (w) => steps.patch(`${w}a/f`, 1, 'p'.repeat(1_500_000)),
  'MOVE of a file': (w) => steps.transfer('MOVE', `${w}a/f`, `${w}b/g`),
  'MOVE of a folder': (w) => steps.transfer('MOVE', `${w}a/`, `${w}b/`),
  'COPY of a folder': (w) => steps.transfer('COPY', `${w}a/`, `${w}b/`),
  'DELETE of a folder': (w) => steps.remove(`${w}a/`),
};
export const RESPELLING = { 'change of case': (w) => steps.transfer('MOVE', `${w}a/`, `${w}A/`) };
export const DISKS = ['an ordinary disk', 'exFAT', 'NTFS', 'overlayfs', 'ext4 with whole seconds'];
export const MAX_STEPS = 60;

/** A root for each step. On overlayfs they lie in the lower layer, where a folder cannot be renamed. */
export function fillRoots(folder) {
  for (let step = 0; step < MAX_STEPS; step++) {
    for (const [path, content] of Object.entries({ 'a/f': 'source', 'b/g': 'old' })) {
      mkdirSync(join(folder, `${step}`, path[0]), { recursive: true });
      writeFileSync(join(folder, `${step}`, path), content);
    }
  }
}
