import { statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { workFolder } from '../command.test-support.js';
import { filesIn, listening, listingOnly, run, share } from '../remote/server.test-support.js';

test('gets a tree with its times, and next time only what changed', async () => {
  const { url, remote } = await share({ 'd/a #1': 'a', 'd/sub/b': 'b', 'd/empty/': '' });
  const cwd = workFolder();
  expect(await run(cwd, ['get', `${url}/d`])).toMatchObject({ code: 0, stderr: '' });
  expect(filesIn(cwd)).toEqual({ 'd/a #1': 'a', 'd/sub/b': 'b' });
  expect(statSync(join(cwd, 'd/a #1')).mtime).toEqual(new Date('2020-02-03T04:05:06Z'));
  expect(statSync(join(cwd, 'd/empty')).isDirectory()).toBe(true);
  await remote.write('d/sub/b', 'B');
  expect((await run(cwd, ['get', `${url}/d/`, 'd'])).stdout).toBe('got sub/b (1 B)\n1 file (1 B), 1 unchanged\n');
  expect((await run(cwd, ['get', '--force', `${url}/d`])).stdout).toContain('2 files');
});

test('gets one file by its own name, by another, into a folder, or to standard output', async () => {
  const { url } = await share({ 'a b': 'a\x1b' });
  const cwd = workFolder({ 'old/': '' });
  const targets = [['-'], [], ['x/other'], ['old'], ['new/']];
  const [printed] = await Promise.all(targets.map((target) => run(cwd, ['get', `${url}/a%20b`, ...target])));
  expect(printed.stdout).toBe('a\x1b');
  expect(Object.keys(filesIn(cwd)).sort()).toEqual(['a b', 'new/a b', 'old/a b', 'x/other']);
});

test('fetches side by side; a failed file keeps its old content, and the rest go on', async () => {
  const waiting = [];
  const { url } = await share({ a: 'A', b: 'B', c: 'C' }, async (request, next) => {
    if (request.method !== 'GET') return next(request);
    await new Promise((resolve) => waiting.push(resolve) === 3 && waiting.map((go) => go()));
    return request.url.endsWith('/b') ? new HttpResponse(403) : next(request);
  });
  const cwd = workFolder({ b: 'old' });
  expect(await run(cwd, ['get', url])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^sabrewing: b: .*403/),
  });
  expect(filesIn(cwd)).toEqual({ a: 'A', b: 'old', c: 'C' });
});

test('no name leads out of the target', async () => {
  const escapes = ['../x', '%2e%2e', '..%2Fx', '%2Ftmp%2Fx', '/x', 'http://127.0.0.1/x', 'a%00', 'good.sabrewing-part'];
  const url = await listingOnly([...escapes, 'good', 'caf%E9', 'caf%C3%A9', '..%5Cx%1B']);
  const cwd = workFolder();
  const { code, stdout, stderr } = await run(cwd, ['get', `${url}/d/`, 'in/target']);
  const oddName = process.platform === 'win32' ? [] : ['in/target/../x\x1b'];
  expect(Object.keys(filesIn(cwd)).sort()).toEqual([...oddName, 'in/target/café', 'in/target/good']);
  expect([code, stderr]).toEqual([1, expect.stringContaining(`${escapes.length + 2 - oddName.length} failures`)]);
  expect(stdout + stderr).not.toContain('\x1b');
});

test('follows no link inside the target', async () => {
  const { url } = await share({ 'link/x': 'new', file: 'new', good: 'good' });
  const cwd = workFolder({ 'outside/x': 'old', 'target/': '' });
  for (const name of ['link', 'file']) symlinkSync(join(cwd, 'outside'), join(cwd, 'target', name), 'junction');
  const { code, stderr } = await run(cwd, ['get', url, 'target']);
  expect([code, stderr.match(/symbolic link/g).length]).toEqual([1, 2]);
  expect(filesIn(cwd)).toEqual({ 'outside/x': 'old', 'target/good': 'good' });
});

test('stops at a folder that is listed inside itself', async () => {
  const cwd = workFolder();
  const { code, stderr } = await run(cwd, ['get', await listingOnly(['./', 'again/', 'f'])]);
  expect([code, stderr, filesIn(cwd)]).toEqual([1, expect.stringMatching(/again: .*inside itself/), { f: 'data' }]);
});

test('a URL that is not UTF-8 names just those bytes', async () => {
  const url = await listening(async ({ method, target }) => {
    const body = `<multistatus xmlns="DAV:"><response><href>${target}</href><status>HTTP/1.1 200 OK</status></response></multistatus>`;
    return method === 'GET' ? new HttpResponse(200, { body: target }) : new HttpResponse(207, { body });
  });
  const cwd = workFolder();
  await run(cwd, ['get', `${url}/caf%E9`, 'out']);
  expect(filesIn(cwd)).toEqual({ out: '/caf%E9' });
});

test('has no more downloads on the network than --parallel, also after some have failed', async () => {
  const load = { now: 0, most: 0 };
  const files = Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`${index}`, 'x'.repeat(100_000)]));
  const { url } = await share(files, async (request, next) => {
    if (request.method !== 'GET') return next(request);
    if (/\/[0-2]$/.test(request.url)) return new HttpResponse(403);
    load.most = Math.max(load.most, ++load.now);
    async function* slowly(chunks) {
      for await (const chunk of chunks) {
        yield chunk.subarray(0, 10);
        await new Promise((resolve) => setTimeout(resolve, 100));
        load.now--;
        yield chunk.subarray(10);
      }
    }
    const response = await next(request);
    return response.with({ body: response.body.transform(slowly, { length: response.body.length }) });
  });
  const cwd = workFolder();
  expect((await run(cwd, ['get', url, 'to', '-p', '2'])).stdout).toMatch(/9 files.*3 failed/);
  expect(load.most).toBe(2);
});
