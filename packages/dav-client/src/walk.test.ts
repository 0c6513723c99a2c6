import { setTimeout as sleep } from 'node:timers/promises';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { connected } from './dav-server.test-support.js';

/** Twelve folders of three folders each, whose listings take uneven times. `3/1` cannot be listed. */
async function sample() {
  const load = { now: 0, most: 0, asked: [] };
  const { plain, remote } = connected(async (request, next) => {
    load.most = Math.max(load.most, ++load.now);
    await sleep(load.asked.push(request.url) % 4);
    const response = request.url.endsWith('/3/1/') ? new HttpResponse(403) : await next(request);
    load.now--;
    return response;
  });
  for (let outer = 0; outer < 12; outer++) {
    for (const inner of '012') await plain.mkdir(`${outer}/${inner}`, { recursive: true });
    await plain.write(`${outer}/0/file ${outer}`, 'x');
  }
  return { remote, load };
}

test.each([
  ['all of it', undefined],
  ['some folders', ({ path }) => !/^(?:1|4|5\/0|11)$/.test(path)],
])('listing ahead changes nothing that a walk of %s tells', async (_, descend) => {
  const { remote, load } = await sample();
  const walked = async (ahead) => {
    const told = [];
    const onError = (error, path) => told.push(`${path} ${error.code}`);
    for await (const { path } of remote.walk('', { ahead, descend, onError })) told.push(path);
    return told;
  };
  const plain = await walked(undefined);
  expect([load.most, plain]).toEqual([1, expect.arrayContaining(['3/1 FORBIDDEN', '9/0/file 9'])]);
  load.asked.length = 0;
  expect(await walked(4)).toEqual(plain);
  expect(new Set(load.asked).size).toBe(load.asked.length);
  // One more, if the walk comes to a folder while four others are being listed.
  expect([4, 5]).toContain(load.most);
});

test('a walk that waits or is left lists only so far ahead', async () => {
  const { remote, load } = await sample();
  const walk = remote.walk('', { ahead: 1 });
  await walk.next();
  await sleep(200);
  await walk.return();
  await expect.poll(() => load.now).toBe(0);
  expect(load.asked.length).toBeLessThanOrEqual(9);
  await expect(remote.walk('', { ahead: -1 }).next()).rejects.toMatchObject({ code: 'INVALID_OPTION' });
});
