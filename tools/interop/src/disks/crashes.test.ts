import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { textOf } from '@sabrewing/xml-service';
import { formatLockInfo, readMultiStatus } from '@sabrewing/xml-service/dav';
import { expect, test } from 'vitest';
import { diskOf } from './disk.test-support.js';

/** Loaded into the server: from a request with `Die-After: n` on, it kills itself before its nth change to the disk. */
const SABOTEUR = `data:text/javascript,${encodeURIComponent(`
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

async function start(disk) {
  const server = await disk.serve({ depthInfinity: true }, { env: { NODE_OPTIONS: `--import=${SABOTEUR}` } });
  const call =
    (how) =>
    (method, path, { headers, body } = {}) =>
      how(method, `/${path}`, headers, body);
  return { ...server, send: call(server.send), status: call(server.status) };
}

/** The disk is mounted again too, as after a power cut, so that it forgets what it only made up. */
async function restart(disk, server) {
  await server.stop('SIGKILL');
  await disk.remount();
  return start(disk);
}

const digest = (text) => createHash('sha1').update(text).digest('hex');
const under = (path, root) => path === root || (root.endsWith('/') && path.startsWith(root));
const without = (state, root) => Object.fromEntries(Object.entries(state).filter(([path]) => !under(path, root)));

// Each gives a request and, from the state before, the state after it. A state maps paths to { content, label, locked }.
const steps = {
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

const summary = (state) =>
  Object.entries(state)
    .map(
      ([path, { content, label = '', locked = false }]) =>
        `${path} ${content === undefined ? '-' : digest(content)} ${label} ${locked}`,
    )
    .sort()
    .join('\n');

async function observe(server, root) {
  const state = {};
  const listing = await server.send('PROPFIND', root);
  for await (const { href, properties } of readMultiStatus(await listing.text())) {
    const [label, locks] = ['{}label', '{DAV:}lockdiscovery'].map((name) => properties.get(200).get(name));
    const content = href.endsWith('/') ? undefined : await (await server.send('GET', href.slice(1))).text();
    state[href.slice(1)] = { content, label: label && textOf(label), locked: locks.children.length > 0 };
  }
  return state;
}

async function apply(server, state, ...list) {
  let current = state;
  for (const [request, next] of list) {
    expect(await server.status(...request)).toBeLessThan(300);
    current = next(current);
  }
  return current;
}

const leftovers = (disk) =>
  readdirSync(disk.inShare(), { recursive: true }).filter((path) => path.includes('.sabrewing-'));

/** Each makes its request below a root that holds `a/f` and `b/g`. */
const CHANGES = {
  PUT: (w) => steps.put(`${w}a/f`, 'n'.repeat(2_500_000)),
  PATCH: (w) => steps.patch(`${w}a/f`, 1, 'p'.repeat(1_500_000)),
  'MOVE of a file': (w) => steps.transfer('MOVE', `${w}a/f`, `${w}b/g`),
  'MOVE of a folder': (w) => steps.transfer('MOVE', `${w}a/`, `${w}b/`),
  'COPY of a folder': (w) => steps.transfer('COPY', `${w}a/`, `${w}b/`),
  'DELETE of a folder': (w) => steps.remove(`${w}a/`),
};
const RESPELLING = { 'change of case': (w) => steps.transfer('MOVE', `${w}a/`, `${w}A/`) };
const DISKS = ['an ordinary disk', 'exFAT', 'NTFS', 'overlayfs', 'ext4 with whole seconds'];
const MAX_STEPS = 60;

/** A root for each step. On overlayfs they lie in the lower layer, where a folder cannot be renamed. */
function fillRoots(folder) {
  for (let step = 0; step < MAX_STEPS; step++) {
    for (const [path, content] of Object.entries({ 'a/f': 'source', 'b/g': 'old' })) {
      mkdirSync(join(folder, `${step}`, path[0]), { recursive: true });
      writeFileSync(join(folder, `${step}`, path), content);
    }
  }
}

test.each(
  DISKS.flatMap((kind) =>
    Object.entries({ ...CHANGES, ...(kind === 'exFAT' && RESPELLING) }).map((change) => [kind, ...change]),
  ),
)(
  'on %s, a %s that is killed at any step happens wholly or not at all',
  async (kind, _, change) => {
    const disk = await diskOf(kind, (cwd) => kind === 'overlayfs' && fillRoots(join(cwd, 'lower/share')));
    if (kind !== 'overlayfs') fillRoots(disk.inShare());
    let server = await start(disk);
    const outcomes = new Set();
    for (let step = 0; ; step++) {
      expect(step).toBeLessThan(MAX_STEPS);
      const root = `${step}/`;
      const [[method, path, options], next] = change(root);
      const labels = [steps.label(`${root}a/f`, 'S'), steps.label(`${root}b/g`, 'O')];
      const before = await apply(server, await observe(server, root), ...labels);
      const headers = { ...options?.headers, 'Die-After': step };
      const status = await server.status(method, path, { ...options, headers }).catch(() => undefined);
      if (status !== undefined) {
        expect(status).toBeLessThan(300);
        break;
      }
      server = await restart(disk, server);
      const seen = summary(await observe(server, root));
      expect([summary(before), summary(next(before))], `step ${step}`).toContain(seen);
      expect(leftovers(disk)).toEqual([]);
      outcomes.add(seen);
    }
    expect(outcomes.size).toBeGreaterThan(0);
  },
  180_000,
);

test.each(DISKS.map((kind, index) => [kind, index === 0 ? 50 : 10]))(
  'on %s, nothing that was acknowledged is lost in %d kills during mixed writes',
  async (kind, kills) => {
    let draws = 0;
    const random = (bound) => Number.parseInt(digest(`${draws++}`).slice(0, 8), 16) % bound;
    function randomStep(root, state) {
      const [folder, other] = random(2) ? [`${root}a/`, `${root}b/`] : [`${root}b/`, `${root}a/`];
      const [file, twin] = random(2) ? [`${folder}x`, `${folder}y`] : [`${folder}y`, `${folder}x`];
      const text = `${draws};`.repeat([1, 500, 60_000][random(3)]);
      if (!state[folder]) return steps.mkcol(folder);
      if (!state[file]) return steps.put(file, text);
      const held = `${root}held${random(4)}`;
      return [
        steps.put(file, text),
        steps.patch(file, random(2) ? state[file].content.length : random(100), text),
        steps.label(file, `L${draws}`),
        steps.transfer('MOVE', file, twin),
        steps.transfer(random(3) ? 'COPY' : 'MOVE', folder, other),
        steps.remove(random(4) ? file : folder),
        !state[held]
          ? steps.put(held, 'held')
          : state[held].locked
            ? steps.label(folder, `F${draws}`)
            : steps.lock(held),
      ][random(7)];
    }

    const disk = await diskOf(kind);
    let server = await start(disk);
    const workers = [];
    for (const root of ['1/', '2/', '3/', '4/'])
      workers.push({ root, state: await apply(server, {}, steps.mkcol(root)) });
    for (let kill = 0; kill < kills; kill++) {
      let acknowledged = 0;
      const quota = 4 + random(20);
      const running = server;
      await Promise.all(
        workers.map(async (worker) => {
          for (;;) {
            const [request, next] = randomStep(worker.root, worker.state);
            worker.perhaps = next(worker.state);
            const status = await running.status(...request).catch(() => undefined);
            if (status === undefined) return;
            expect(status).toBeLessThan(300);
            worker.state = worker.perhaps;
            if (++acknowledged === quota) setTimeout(() => running.child.kill('SIGKILL'), random(8));
          }
        }),
      );
      server = await restart(disk, running);
      expect(leftovers(disk)).toEqual([]);
      for (const worker of workers) {
        const seen = await observe(server, worker.root);
        expect([summary(worker.state), summary(worker.perhaps)], `kill ${kill}`).toContain(summary(seen));
        worker.state = seen;
      }
    }
  },
  300_000,
);

/** Kills the server at each step of a patch, lets `between` happen, and gives each content that is then served. */
async function patchesCutShort(disk, path, options, between) {
  const contents = new Set();
  const [[method, , { headers, body }]] = steps.patch(path, 1, 'p'.repeat(2_500_000));
  for (let step = 0; step < MAX_STEPS; step++) {
    const server = await disk.serve({}, { ...options, env: { NODE_OPTIONS: `--import=${SABOTEUR}` } });
    await server.status('PUT', path, {}, 'old content');
    if (await server.status(method, path, { ...headers, 'Die-After': step }, body).catch(() => undefined)) {
      await server.stop();
      break;
    }
    await server.stop('SIGKILL');
    const next = await between();
    const content = await next.read(path);
    contents.add(content === `o${body}` ? 'new content' : content.slice(0, 20));
    await next.stop();
  }
  return [...contents].filter((content) => content !== 'new content');
}

test.each([
  ['inside the folder', '/usb/f', { folder: 'outer' }],
  ['that is the folder', '/f', { folder: 'outer/usb', args: ['--state-dir', 'state'] }],
])('a change on a disk %s is undone also if that is missing at the next start', async (_, path, options) => {
  const disk = await diskOf('ext4 with whole seconds');
  const plugIn = () => disk.sh('mkdir -p outer/usb; mount --bind disk/share outer/usb');
  await plugIn();
  let said = '';
  const contents = await patchesCutShort(disk, path, options, async () => {
    await disk.sh('umount outer/usb');
    await (await disk.serve({}, options)).stop();
    const server = await disk.serve({}, options);
    await plugIn();
    await expect.poll(() => server.status('HEAD', path)).toBe(200);
    said += server.output();
    return server;
  });
  expect([contents, leftovers(disk)]).toEqual([['old content'], []]);
  expect(said).toContain('waits for that disk');
  await disk.sh('umount outer/usb');
});

test('the server starts after a kill although an unfinished upload has filled the disk', async () => {
  const disk = await diskOf('ext4 with whole seconds');
  const contents = await patchesCutShort(disk, '/f', {}, async () => {
    await disk.sh(
      'cd disk/share/.sabrewing/staging; fallocate -l 1G .sabrewing-a || cat /dev/zero > .sabrewing-b || true',
    );
    return disk.serve();
  });
  expect(contents).toEqual(['old content']);
});
