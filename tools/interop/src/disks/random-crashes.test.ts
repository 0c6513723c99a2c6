import { expect, test } from 'vitest';
import {
  apply,
  DISKS,
  digest,
  leftovers,
  MAX_STEPS,
  observe,
  restart,
  SABOTEUR,
  start,
  steps,
  summary,
} from './crash.test-support.js';
import { diskOf } from './disk.test-support.js';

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
