import { symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { launch, workFolder } from '../command.test-support.js';
import { run, share } from '../remote/server.test-support.js';

async function contentOf(remote) {
  const files = {};
  for await (const entry of remote.walk()) if (!entry.isCollection) files[entry.path] = await remote.readText(entry);
  return files;
}

test('puts a tree with its times, and next time only what changed', async () => {
  const { url, remote } = await share();
  const cwd = workFolder({ 'd/a #1': 'a', 'd/sub/b': 'b', 'd/empty/': '' });
  utimesSync(join(cwd, 'd/a #1'), 1e9, 1e9);
  expect(await run(cwd, ['put', 'd', `${url}/x/y`])).toMatchObject({ code: 0, stderr: '' });
  expect((await remote.stat('x/y/a #1')).modified).toEqual(new Date(1e12));
  expect(await remote.exists('x/y/empty')).toBe(true);
  writeFileSync(join(cwd, 'd/sub/b'), 'B');
  expect((await run(cwd, ['put', 'd', `${url}/x/y`])).stdout).toContain('1 file (1 B), 1 unchanged');
  expect(await contentOf(remote)).toEqual({ 'x/y/a #1': 'a', 'x/y/sub/b': 'B' });
});

test('on a server that keeps no times, an edit right after a run is not missed', async () => {
  const { url, remote } = await share({}, async (request, next) =>
    request.method === 'PROPPATCH' ? new HttpResponse(403) : next(request.with({ headers: { 'X-OC-Mtime': null } })),
  );
  const cwd = workFolder({ a: '1' });
  expect((await run(cwd, ['put', 'a', url])).stderr).toContain('does not keep modified times');
  writeFileSync(join(cwd, 'a'), '2');
  await run(cwd, ['put', 'a', url]);
  expect(await contentOf(remote)).toEqual({ a: '2' });
});

test('puts one file under a name or into a folder, and several into a folder', async () => {
  const { url, remote } = await share({ 'old/': '' });
  const cwd = workFolder({ a: 'a', 'd/a': 'other' });
  const calls = [
    ['a', `${url}/p/named`],
    ['a', `${url}/old`],
    ['a', `${url}/new/`],
    ['a', 'd', 'd/a', `${url}/all`],
  ];
  const results = await Promise.all(calls.map((args) => run(cwd, ['put', ...args])));
  expect(results.map(({ code }) => code)).toEqual([0, 0, 0, 1]);
  expect(results[3].stderr).toContain('another source has the same name');
  expect(await contentOf(remote)).toEqual({
    'p/named': 'a',
    'old/a': 'a',
    'new/a': 'a',
    'all/a': 'a',
    'all/d/a': 'other',
  });
});

test('a failed file is reported, and the rest go on', async () => {
  const { url, remote } = await share({ 'b/keep': 'keep' }, async (request, next) =>
    request.method === 'PUT' && request.body.length === 3 ? new HttpResponse(507) : next(request),
  );
  const { code, stderr } = await run(workFolder({ a: 'big', b: 'b', c: 'c' }), ['put', '.', url]);
  expect([code, stderr.trim().split('\n').sort()]).toEqual([
    1,
    [
      'sabrewing: Not everything arrived: 2 failures',
      'sabrewing: a: the server answered PUT with 507 Insufficient Storage',
      'sabrewing: b: a folder is in the way',
    ],
  ]);
  expect(await contentOf(remote)).toEqual({ 'b/keep': 'keep', c: 'c' });
});

test('skips links aloud, or follows them but not in a circle', async () => {
  const { url, remote } = await share();
  const cwd = workFolder({ 'd/a': 'a', 'other/b': 'b' });
  symlinkSync(join(cwd, 'other'), join(cwd, 'd/link'), 'junction');
  symlinkSync(join(cwd, 'd'), join(cwd, 'other/back'), 'junction');
  expect(await run(cwd, ['put', 'd', url])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('link: skipped'),
  });
  expect(await run(cwd, ['put', '--follow-links', 'd', url])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('leads back'),
  });
  expect(await contentOf(remote)).toEqual({ a: 'a', 'link/b': 'b' });
});

test('two names that are one to the server do not overwrite each other', async () => {
  const { url, remote } = await share({}, (request, next) => {
    const headers = { Destination: request.headers.get('destination')?.toLowerCase() };
    return next(request.with({ url: request.url.toLowerCase(), headers }));
  });
  const { code, stderr } = await run(workFolder({ 'x/A': 'first', 'y/a': 'second' }), ['put', 'x/A', 'y/a', url]);
  expect([code, stderr, await contentOf(remote)]).toEqual([
    1,
    expect.stringContaining('takes that name'),
    { a: 'first' },
  ]);
});

test('a URL that would name another file is refused', async () => {
  const { url, remote } = await share({ what: 'keep', café: 'keep' });
  const cwd = workFolder({ a: 'new' });
  const results = await Promise.all(
    ['what?.txt', 'what#1', 'caf%E9'].map((end) => run(cwd, ['put', 'a', `${url}/${end}`])),
  );
  expect(results).toMatchObject([
    { code: 2, stderr: 'sabrewing: A "?" in a name must be written %3F\n' },
    { code: 2, stderr: 'sabrewing: A "#" in a URL must be written %23\n' },
    { code: 1, stderr: expect.stringContaining('not UTF-8') },
  ]);
  expect(await contentOf(remote)).toEqual({ what: 'keep', café: 'keep' });
});

test("the next run removes a small file's part that could not be tidied up", async () => {
  let isDown = true;
  const { url, remote } = await share({}, async (request, next) =>
    isDown && /MOVE|DELETE/.test(request.method) ? new HttpResponse(507) : next(request),
  );
  const cwd = workFolder({ a: 'a' });
  utimesSync(join(cwd, 'a'), 1e9, 1e9);
  await run(cwd, ['put', '.', url]);
  expect(await remote.list()).toMatchObject([{ name: expect.stringMatching(/sabrewing-upload$/) }]);
  isDown = false;
  await run(cwd, ['put', '.', url]);
  expect(await contentOf(remote)).toEqual({ a: 'a' });
});

// Other systems allow no such name.
test.runIf(process.platform === 'linux')('says that a name is not UTF-8, and sends the rest', async () => {
  const { url, remote } = await share();
  const cwd = workFolder({ a: 'a' });
  utimesSync(join(cwd, 'a'), 1e9, 1e9);
  writeFileSync(Buffer.concat([Buffer.from(join(cwd, 'caf')), Buffer.of(0xe9)]), 'x');
  expect(await run(cwd, ['put', '.', url])).toMatchObject({ code: 1, stderr: expect.stringContaining('not UTF-8') });
  expect(await contentOf(remote)).toEqual({ a: 'a' });
});

test('goes on when nobody reads its messages', async () => {
  const { url, remote } = await share();
  const cwd = workFolder({ a: 'a' });
  utimesSync(join(cwd, 'a'), 1e9, 1e9);
  const { child, ended } = launch(cwd, ['put', '-v', 'a', url], { env: { NO_PROXY: '*' } });
  child.stdout.destroy();
  child.stderr.destroy();
  expect([(await ended).code, await contentOf(remote)]).toEqual([0, { a: 'a' }]);
});

test('a folder costs one request and a file two, and with nothing to do only the folders cost', async () => {
  const counts = {};
  const { url } = await share({ 'd/': '' }, (request, next) => {
    counts[request.method] = (counts[request.method] ?? 0) + 1;
    return next(request);
  });
  const names = Array.from({ length: 12 }, (_, index) => `d/${index % 3}/${index % 6}/file ${index}`);
  const cwd = workFolder(Object.fromEntries(names.map((name) => [name, 'x'])));
  expect(await run(cwd, ['put', 'd', `${url}/d`])).toMatchObject({ code: 0, stderr: '' });
  expect(counts).toEqual({ OPTIONS: 1, PROPFIND: 1, MKCOL: 9, PUT: 12, MOVE: 12 });
  expect((await run(cwd, ['put', 'd', `${url}/d`])).stdout).toContain('12 unchanged');
  expect(counts).toEqual({ OPTIONS: 1, PROPFIND: 11, MKCOL: 9, PUT: 12, MOVE: 12 });
});

test('a folder that the server leaves out of its listing is still compared', async () => {
  const { url } = await share({}, async (request, next) => {
    const response = await next(request);
    if (request.method !== 'PROPFIND' || !request.url.endsWith('/d/')) return response;
    return response.with({
      body: (await response.text()).replace(/<d:response><d:href>\/d\/\.git.*?<\/d:response>/, ''),
    });
  });
  const cwd = workFolder({ 'd/.git/a': 'a' });
  await run(cwd, ['put', 'd', `${url}/d`]);
  expect(await run(cwd, ['put', 'd', `${url}/d`])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('1 unchanged'),
  });
});
