import { readdirSync } from 'node:fs';
import { createDavClient } from '@sabrewing/dav-client';
import { expect, test } from 'vitest';
import {
  apply,
  CHANGES,
  fillRoots,
  leftovers,
  MAX_STEPS,
  observe,
  restart,
  start,
  steps,
  summary,
} from './crash.test-support.js';
import { diskOf } from './disk.test-support.js';

const BOTH = { sync: true, history: true };
const remoteOf = ({ url }) => createDavClient({ baseUrl: url, proxy: false });

/** The contents and labels of all that is kept below a root. */
async function keptBelow(server, root) {
  if ((await server.status('HEAD', `.sabrewing-history/${root}`)) === 404) return [];
  const nodes = Object.values(await observe(server, `.sabrewing-history/${root}`));
  return nodes.filter(({ content }) => content !== undefined).map(({ content, label }) => `${content} ${label}`);
}

const tagsIn = (entries) => entries.map(({ path, etag }) => [path, etag]);

test.each([
  ...Object.keys(CHANGES).map((name) => ['an ordinary disk', name]),
  ['exFAT', 'PUT'],
  ['exFAT', 'MOVE of a folder'],
])(
  'on %s, a %s that is killed at any step has its version and its place in the sync, or has not happened',
  async (kind, name) => {
    const disk = await diskOf(kind);
    fillRoots(disk.inShare());
    let server = await start(disk, BOTH);
    let versions = 0;
    for (let step = 0, status = 0; status === 0; step++) {
      expect(step).toBeLessThan(MAX_STEPS);
      const root = `${step}/`;
      const [[method, path, options], next] = CHANGES[name](root);
      const before = await apply(
        server,
        await observe(server, root),
        steps.label(`${root}a/f`, 'S'),
        steps.label(`${root}b/g`, 'O'),
      );
      const first = await remoteOf(server).changes(root, { recursive: true });
      status = await server
        .status(method, path, { ...options, headers: { ...options?.headers, 'Die-After': step } })
        .catch(() => 0);
      server = await restart(disk, server);

      const seen = summary(await observe(server, root));
      expect(
        status === 0 ? [summary(before), summary(next(before))] : [summary(next(before))],
        `step ${step}`,
      ).toContain(seen);
      const destroyed = seen === summary(before) ? [] : [/^(?:MOVE|COPY)/.test(name) ? 'old O' : 'source S'];
      versions += destroyed.length;
      expect([await keptBelow(server, root), leftovers(disk)], `step ${step}`).toEqual([destroyed, []]);

      const remote = remoteOf(server);
      const { changed, removed } = await remote.changes(root, { recursive: true, since: first.token });
      const left = first.changed.filter((entry) => !removed.some((gone) => `${entry.path}/`.startsWith(`${gone}/`)));
      const listed = [];
      for await (const entry of remote.walk(root)) listed.push(entry);
      expect(new Map(tagsIn([...left, ...changed])), `step ${step}`).toEqual(new Map(tagsIn(listed)));
    }
    expect(readdirSync(disk.inShare('.sabrewing-kept'))).toHaveLength(versions);
  },
  180_000,
);

test('history gives way before a full disk refuses a write, and no sooner', async () => {
  const disk = await diskOf('an ordinary disk');
  await disk.sh('mount -t tmpfs -o size=24m none disk/share');
  const server = await disk.serve(BOTH);
  const { status, names } = server;
  const megabytes = (count) => Buffer.alloc(count * 2 ** 20, 'x');
  for (let count = 0; count < 4; count++) await status('PUT', '/f', {}, megabytes(2));
  expect(await names('/.sabrewing-history/f')).toHaveLength(3);
  for (let count = 0; count < 20; count++) expect(await status('PUT', '/f', {}, megabytes(2))).toBe(204);
  expect((await names('/.sabrewing-history/f')).length).toBeGreaterThan(3);
  expect([
    await status('PUT', '/big', {}, megabytes(9)),
    await status('COPY', '/big', { Destination: '/twin' }),
  ]).toEqual([201, 201]);
  await disk.sh('cat /dev/zero > disk/share/rest || true');
  expect([await status('DELETE', '/twin'), await status('PUT', '/again', {}, megabytes(8))]).toEqual([204, 201]);
});

test('what lies on a disk inside the share is kept too', async () => {
  const disk = await diskOf('an ordinary disk');
  await disk.sh('mkdir disk/share/usb; mount -t tmpfs none disk/share/usb');
  const server = await start(disk, BOTH);
  await apply(
    server,
    {},
    steps.mkcol('usb/d/'),
    steps.put('usb/d/f', 'first'),
    steps.label('usb/d/f', 'L'),
    steps.put('usb/d/f', 'second'),
    steps.remove('usb/d/'),
  );
  expect((await keptBelow(server, 'usb/')).sort()).toEqual(['first L', 'second L']);
});
