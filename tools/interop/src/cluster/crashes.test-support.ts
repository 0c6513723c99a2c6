import { createDavClient } from '@sabrewing/dav-client';
import { expect, onTestFinished, test } from 'vitest';
import { startNodes } from './processes.test-support.js';
import { eventually, newShare, openNode, patching, services, sql, times } from './services.test-support.js';

const MAX_STEPS = 3000;

/**
 * Writers that take turns on the nodes. Each step makes a new file, and then appends to it, copies it and moves the
 * copy. A request that fails ends its step, and leaves the paths that it names in their old or their new state.
 */
function startWriters(pair) {
  const load = { allowed: new Map(), acknowledged: 0, failed: 0, surprises: [] };
  let [steps, stopping] = [0, false];

  async function step(n) {
    const [file, copy, moved] = [`/f${n}`, `/c${n}`, `/m${n}`];
    const text = `${n};`.repeat(n % 7 === 0 ? 50_000 : 5);
    const longer = `${text}end`;
    const requests = [
      [['PUT', file, text], { [file]: text }],
      [['PATCH', file, 'end', patching('append')], { [file]: longer }],
      [['COPY', file, undefined, { Destination: copy }], { [file]: longer, [copy]: longer }],
      [['MOVE', copy, undefined, { Destination: moved }], { [file]: longer, [moved]: longer }],
    ];
    let before = {};
    for (const [index, [request, after]] of requests.entries()) {
      const status = await pair[(n + index) % 2].status(...request).catch(() => 'cut off');
      if (status !== 201 && status !== 204) {
        if (status !== 503 && status !== 'cut off') load.surprises.push([request[0], request[1], status]);
        load.allowed.set([file, copy, moved].join(), [before, after]);
        load.failed++;
        // Until both are back, so that an outage does not use up the steps.
        for (const node of pair) await eventually(() => node.status('OPTIONS', '/')).toBe(200);
        return;
      }
      load.acknowledged++;
      before = after;
    }
    load.allowed.set([file, copy, moved].join(), [before]);
  }

  const writers = times(6, async () => {
    while (!stopping && steps < MAX_STEPS) await step(steps++);
  });
  load.stop = () => {
    stopping = true;
    return Promise.all(writers);
  };
  load.progress = () => {
    const goal = load.acknowledged + 30;
    return expect.poll(() => load.acknowledged, { timeout: 60_000, interval: 5 }).toBeGreaterThan(goal);
  };
  onTestFinished(load.stop);
  return load;
}

async function verify(share, load) {
  await load.progress();
  await load.stop();
  expect([load.surprises, load.failed > 0]).toEqual([[], true]);
  // All that the collector would ever remove goes first.
  const reader = openNode(share);
  await reader.backend.collect();
  await sql(share, `update @.holds set since = since - interval '25 hours'`);
  await reader.backend.collect();
  let bytes = 0;
  for (const [paths, allowed] of load.allowed) {
    const found = {};
    for (const path of paths.split(',')) {
      const response = await reader.send('GET', path);
      if (response.status !== 404) found[path] = await response.text();
    }
    expect(allowed).toContainEqual(found);
    bytes += Object.values(found).join('').length;
  }
  expect(await reader.backend.files.usage('')).toBe(bytes);
  expect(await sql(share, 'select id from @.objects except select object from @.extents')).toEqual([]);
}

export function crashes() {
  test('killing nodes during writes loses nothing that was acknowledged', async () => {
    const share = newShare();
    const pair = await startNodes(share);
    const load = startWriters(pair);
    for (let round = 0; round < 8; round++) {
      await load.progress();
      await pair[round % 2].daemon.stop('SIGKILL');
      await pair[round % 2].start();
    }
    await verify(share, load);
  });

  test('with sync and history, killing nodes costs no change and no version either', async () => {
    const share = newShare();
    const pair = await startNodes(share, { sync: true, history: true });
    const remotes = pair.map(({ url }) => createDavClient({ baseUrl: url, proxy: false, retry: 3 }));
    const mirror = new Map();
    let token = '';
    async function follow(remote) {
      const found = await remote.changes('', { since: token });
      for (const path of found.removed) mirror.delete(path);
      for (const { path, etag } of found.changed) mirror.set(path, etag);
      ({ token } = found);
    }
    const load = startWriters(pair);
    const saved = [];
    for (let round = 0; round < 4; round++) {
      await load.progress();
      const saving = (async () => {
        for (let count = 0; count < MAX_STEPS; count++) {
          if ((await pair[round % 2].status('PUT', '/saved', `${round}.${count}`).catch(() => 0)) === 0) return;
          saved.push(`${round}.${count}`);
        }
      })();
      await follow(remotes[round % 2]);
      await pair[round % 2].daemon.stop('SIGKILL');
      await saving;
      await pair[round % 2].start();
    }
    await load.progress();
    await load.stop();
    await follow(remotes[0]);
    expect(mirror).toEqual(new Map((await remotes[1].list()).map(({ path, etag }) => [path, etag])));
    const versions = [...(await remotes[1].list('.sabrewing-history/saved')), 'saved'];
    const texts = await Promise.all(versions.map((version) => remotes[1].readText(version)));
    expect([texts.filter((text) => saved.includes(text)), new Set(texts).size, load.surprises]).toEqual([
      saved,
      texts.length,
      [],
    ]);
  });

  test('crashing PostgreSQL during writes loses nothing that was acknowledged', async () => {
    const share = newShare();
    const pair = await startNodes(share);
    const load = startWriters(pair);
    for (let round = 0; round < 4; round++) {
      await load.progress();
      await services.postgres.crash(async () => {
        for (const node of pair) expect(await node.status('GET', '/')).toBe(503);
      });
    }
    await verify(share, load);
  });

  test('a node that is frozen inside a transaction holds the other up only for the timeout', async () => {
    const share = newShare({ timeout: '2s' });
    const [frozen, other] = await startNodes(share);
    const inside = `select from pg_stat_activity join pg_locks using (pid)
      where locktype = 'advisory' and mode = 'ExclusiveLock' and state = 'idle in transaction'`;
    let stopping = false;
    const writers = times(4, async () => {
      for (let count = 0; !stopping && count < MAX_STEPS; count++) await frozen.status('PUT', '/f', 'frozen');
    });
    await eventually(async () => {
      frozen.daemon.child.kill('SIGSTOP');
      const caught = (await sql(share, inside)).length > 0 && (await sql(share, inside)).length > 0;
      if (!caught) frozen.daemon.child.kill('SIGCONT');
      return caught;
    }).toBe(true);
    stopping = true;
    await eventually(() => other.status('PUT', '/f', 'other')).toBeLessThan(300);
    frozen.daemon.child.kill('SIGCONT');
    await Promise.all(writers);
    await eventually(() => frozen.status('PUT', '/g', 'thawed')).toBeLessThan(300);
  });
}
