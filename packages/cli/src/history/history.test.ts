import { setTimeout as sleep } from 'node:timers/promises';
import { createDavClient } from '@sabrewing/dav-client';
import { createDavServer, history, memoryBackend } from '@sabrewing/dav-server';
import { serve } from '@sabrewing/http-messages/node';
import { expect, onTestFinished, test } from 'vitest';
import { workFolder } from '../command.test-support.js';
import { run } from '../remote/server.test-support.js';
import { parseMoment } from './moment.js';

async function served(...plugins) {
  const dav = createDavServer({ backend: memoryBackend(), plugins });
  const server = await serve(dav.handle, { port: 0, host: '127.0.0.1' });
  onTestFinished(() => server.close().then(dav.close));
  return {
    url: String(server.url).replace(/\/$/, ''),
    remote: createDavClient({ baseUrl: 'http://localhost/', transport: dav.handle }),
  };
}

test('restore shows what would change, changes it only with a yes, and purge is for good', async () => {
  const { url, remote } = await served(history({ mayPurge: () => true }));
  await remote.mkdir('d');
  for (const name of ['a', 'b']) await remote.write(`d/${name}`, name);
  await sleep(2);
  const at = new Date().toISOString();
  await sleep(2);
  await remote.write('d/a', 'mistake');
  await remote.delete('d/b');
  await remote.write('d/new\x1b', '');
  const dry = await run(workFolder(), ['restore', `${url}/d`, '--at', at]);
  expect([dry.stdout.split('\n').sort(), dry.stderr, await remote.readText('d/a')]).toEqual([
    ['', 'create   b', 'delete   new\\u001b', 'replace  a'],
    `Nothing was changed. To make 3 changes, run: --at ${at} --yes\n`,
    'mistake',
  ]);
  expect(await run(workFolder(), ['restore', `${url}/d`, '--at', at, '--yes'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Made 3 changes'),
  });
  expect([(await remote.list('d')).length, await remote.readText('d/a'), await remote.readText('d/b')]).toEqual([
    2,
    'a',
    'b',
  ]);
  expect((await run(workFolder(), ['purge', `${url}/d/a`])).code).toBe(1);
  expect((await run(workFolder(), ['purge', `${url}/d/a`, '--yes'])).stdout).toBe('Purged 2 versions\n');
});

test('a server without history is named as the cause', async () => {
  const { url } = await served();
  expect(await run(workFolder(), ['restore', url, '--at', '1h'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('keeps no history'),
  });
});

test('a moment is a past time, local unless it has a zone, or so long ago', () => {
  const now = new Date('2030-03-10T12:00:00Z');
  const times = {
    '90m': '2030-03-10T10:30Z',
    '2d ago': '2030-03-08T12:00Z',
    '2030-03-01': '2030-03-01T00:00',
    '2030-03-01 14:30': '2030-03-01T14:30',
    '2030-03-01T14.30.05.250Z': '2030-03-01T14:30:05.250Z',
    '2030-03-01T14:30+02:00': '2030-03-01T12:30Z',
  };
  for (const [text, time] of Object.entries(times)) expect(parseMoment(text, now), text).toEqual(new Date(time));
  for (const text of ['', 'yesterday', '5', '2030-02-30', '2031-01-01', '2030-03-01 25:00'])
    expect(parseMoment(text, now), text).toBeUndefined();
});
