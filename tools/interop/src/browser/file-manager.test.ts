import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { HttpResponse } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import axe from 'axe-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { run } from '../programs.js';
import { served, workspace } from '../server/share.test-support.js';
import { startChromium } from './chromium.js';

const CONFIG = `
prefix: /dav
users: { ada: pw, bob: pw }
quota: 10 MB
rules:
  - { path: /, access: read }
  - { path: /, users: [ada], access: write }
  - { path: /docs/private, users: [bob], access: none }
`;
const ADA = { Authorization: `Basic ${btoa('ada:pw')}` };
const SOON = { timeout: 15_000 };
const lockInfo = (owner) =>
  `<lockinfo xmlns="DAV:"><lockscope><exclusive/></lockscope><locktype><write/></locktype><owner>${owner}</owner></lockinfo>`;

const shared = {};
beforeAll(async () => {
  shared.chromium = await startChromium();
});
afterAll(() => shared.chromium.close());

/** A share with these files, and a browser at its root. An error in the page, or a breach of its policy, fails the test. */
async function open(files, { username = 'ada', ...options } = {}) {
  const space = workspace();
  const write = (path, content) => {
    mkdirSync(path.endsWith('/') ? space.at(path) : dirname(space.at(path)), { recursive: true });
    if (!path.endsWith('/')) writeFileSync(space.at(path), content);
  };
  for (const [path, content] of Object.entries(files)) write(`share/${path}`, content);
  write('c.yaml', CONFIG);
  const server = await served(space, ['--config', 'c.yaml']);
  const context = await shared.chromium.newContext({ httpCredentials: { username, password: 'pw' }, ...options });
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(`${server.url}/dav/`);
  const button = (name) => page.getByRole('button', { name, exact: true });
  return {
    ...space,
    server,
    page,
    write,
    button,
    link: (name) => page.getByRole('link', { name, exact: true }),
    answer: (name) => page.getByRole('dialog').getByRole('button', { name, exact: true }).click(),
    read: (path) => readFileSync(space.at('share', path), 'utf8'),
    shows: (names) => expect.poll(() => page.locator('tbody .name > a bdi').allTextContents(), SOON).toEqual(names),
    async act(name, action) {
      await page.getByLabel(`Actions for ${name}`, { exact: true }).click();
      await page.locator('.menu[open]').getByText(action, { exact: true }).click();
    },
    async download(click) {
      const [download] = await Promise.all([page.waitForEvent('download'), click()]);
      return { name: download.suggestedFilename(), path: await download.path() };
    },
    /** A real drop from the operating system, which a script in the page could not fake for folders. */
    async drop(...paths) {
      const session = await context.newCDPSession(page);
      const data = { items: [], files: paths.map((path) => space.at(path)), dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop'])
        await session.send('Input.dispatchDragEvent', { type, x: 200, y: 200, data });
    },
  };
}

test('without scripts: browse, sort, filter, download and see locks and quota', async () => {
  const ui = await open({ 'docs/a #1.txt': 'short', 'docs/b.bin': 'much longer' }, { javaScriptEnabled: false });
  const { page, link, shows } = ui;
  await ui.server.status('LOCK', '/dav/docs/b.bin', ADA, lockInfo('laptop'));
  await link('docs (folder)').click();
  await link('Size').click();
  await shows(['b.bin', 'a #1.txt']);
  expect(await page.locator('main').innerText()).toMatch(/Locked by ada \(laptop\).*11 B.*16 B used, 10 MB free/s);
  await page.getByRole('searchbox').fill('#1');
  await page.keyboard.press('Enter');
  await shows(['a #1.txt']);
  const { name, path } = await ui.download(() => ui.act('a #1.txt', 'Download'));
  expect([name, readFileSync(path, 'utf8'), await page.getByRole('button').count()]).toEqual(['a #1.txt', 'short', 0]);
  await link('Files').click();
  await shows(['docs']);
});

test('dropped files and folders arrive whole, and nothing is replaced without a yes', async () => {
  const ui = await open({ 'keep.txt': 'old', 'swap.txt': 'old' });
  for (const name of ['keep.txt', 'swap.txt', 'tree/é #/deep', 'tree/empty/']) ui.write(`local/${name}`, 'new');
  for (let index = 0; index < 120; index++) ui.write(`local/tree/${index}`, '');
  utimesSync(ui.at('local/swap.txt'), 1e9, 1e9);
  await ui.drop('local/tree', 'local/keep.txt');
  await ui.answer('Skip');
  await ui.page.getByText('121 files uploaded, 1 skipped').waitFor();
  await ui.drop('local/swap.txt');
  await ui.answer('Replace');
  await ui.page.getByText('1 file uploaded', { exact: true }).waitFor();
  await ui.shows(['tree', 'keep.txt', 'swap.txt']);
  expect([
    ui.read('keep.txt'),
    ui.read('swap.txt'),
    ui.read('tree/é #/deep'),
    readdirSync(ui.at('share/tree')).length,
  ]).toEqual(['old', 'new', 'new', 122]);
  expect(statSync(ui.at('share/swap.txt')).mtimeMs).toBe(1e12);
});

test('chosen files show progress, can be cancelled, and say why they failed', async () => {
  const ui = await open({ raced: 'old' });
  const { page } = ui;
  const choose = async (item, path) => {
    await page.getByText('Upload', { exact: true }).click();
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), ui.button(item).click()]);
    await chooser.setFiles(ui.at(path));
  };
  for (const [name, size] of [
    ['slow', 5e6],
    ['huge', 11e6],
    ['raced', 1],
    ['dir/sub/f', 1],
  ])
    ui.write(`local/${name}`, Buffer.alloc(size));
  await choose('A folder…', 'local/dir');
  await ui.shows(['dir', 'raced']);
  await choose('Files…', 'local/huge');
  await page
    .getByRole('alert')
    .getByText(/huge.*quota/)
    .waitFor();
  await choose('Files…', 'local/raced');
  await page.getByRole('dialog').waitFor();
  await ui.server.status('PUT', '/dav/raced', ADA, 'theirs');
  await ui.answer('Replace');
  await page.getByText(/Somebody else changed it/).waitFor();

  const session = await page.context().newCDPSession(page);
  await session.send('Network.emulateNetworkConditions', {
    offline: false,
    latency: 0,
    downloadThroughput: -1,
    uploadThroughput: 200_000,
  });
  await choose('Files…', 'local/slow');
  await expect
    .poll(() => page.getByLabel('Upload progress').evaluate((bar) => bar.position), SOON)
    .toSatisfy((part) => part > 0 && part < 1);
  await ui.button('Cancel').click();
  await page.getByText('Cancelled. 0 files uploaded').waitFor();
  expect([existsSync(ui.at('share/slow')), ui.read('raced'), ui.read('dir/sub/f')]).toEqual([false, 'theirs', '\0']);
});

test('new folder, rename, move and delete, none of which replaces or passes a lock', async () => {
  const ui = await open({ a: 'A', b: 'B', locked: 'L' });
  const { page, shows, answer } = ui;
  await ui.server.status('LOCK', '/dav/locked', ADA, lockInfo(''));
  await ui.button('New folder').click();
  await page.getByLabel('Name', { exact: true }).fill('50% #?');
  await answer('Create');
  await shows(['50% #?', 'a', 'b', 'locked']);

  await ui.act('a', 'Rename');
  for (const [name, complaint] of [
    ['b', /already taken/],
    ['..', /cannot be/],
  ]) {
    await page.getByLabel('Name', { exact: true }).fill(name);
    await answer('Rename');
    await page.getByRole('dialog').getByText(complaint).waitFor();
  }
  await page.getByLabel('Name', { exact: true }).fill('ç');
  await answer('Rename');
  await shows(['50% #?', 'b', 'ç', 'locked']);

  for (const name of ['ç', 'locked']) await page.getByLabel(`Select ${name}`).check();
  await page.getByRole('group', { name: 'Selection' }).getByText('Move').click();
  await answer('50% #?');
  await page.getByText('To: Files / 50% #?').waitFor();
  await answer('Move here');
  await page
    .getByRole('alert')
    .getByText(/It is locked/)
    .waitFor();
  await shows(['50% #?', 'b', 'locked']);

  await ui.act('b', 'Delete');
  await answer('Cancel');
  expect([ui.read('b'), ui.read('50% #?/ç')]).toEqual(['B', 'A']);
  await ui.act('50% #?', 'Delete');
  await answer('Delete');
  await shows(['b', 'locked']);
});

test('the keyboard alone filters, renames and deletes, and keeps its place', async () => {
  const { page, shows } = await open({ apple: '', pear: '' });
  const tabTo = async (label) => {
    for (let step = 0; step < 30; step++) {
      await page.keyboard.press('Tab');
      if (label === (await page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent)))
        return;
    }
    throw new Error(`Tab never reaches ${label}`);
  };
  const press = (label) => tabTo(label).then(() => page.keyboard.press('Enter'));
  await tabTo('Filter this folder');
  await page.keyboard.type('pe');
  await shows(['pear']);
  await press('Actions for pear');
  await press('Rename');
  await page.keyboard.type('peach\n');
  await shows(['peach']);
  await expect.poll(() => page.evaluate(() => document.activeElement.textContent)).toBe('peach');
  await press('Actions for peach');
  await press('Delete');
  await press('Delete');
  await page.getByText('No name holds').waitFor();
});

test('previews show text as text, and pictures', async () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30"/>';
  const { page, link, answer } = await open({
    'a.html': '<b>bold</b>',
    'b.txt': Buffer.from('\ufeffé', 'utf16le'),
    'c.svg': svg,
    'd.png': 'junk',
    'e.txt': '',
  });
  for (const [name, text] of [
    ['a.html', '<b>bold</b>'],
    ['b.txt', 'é'],
    ['d.png', 'This picture cannot be shown.'],
    ['e.txt', 'This file is empty.'],
  ]) {
    await link(name).click();
    await page.getByRole('dialog').getByText(text, { exact: true }).waitFor();
    await answer('Close');
  }
  await link('c.svg').click();
  await expect.poll(() => page.getByRole('img', { name: 'c.svg' }).evaluate((image) => image.naturalWidth)).toBe(40);
});

test('a reader sees no write controls, and gets a zip of just what they may read', async () => {
  const big = Buffer.alloc(3e6, 'ab');
  const ui = await open(
    { 'docs/é/big': big, 'docs/empty/': '', 'docs/zero': '', 'docs/..\\up': 'x', 'docs/private/secret': 's' },
    { username: 'bob' },
  );
  await ui.link('docs (folder)').click();
  await ui.shows(['é', 'empty', '..\\up', 'zero']);
  expect(await ui.page.locator('button, input[type=checkbox], [data-writable]').count()).toBe(0);
  const { name, path } = await ui.download(() => ui.page.getByTitle('Download as zip').click());
  expect([
    name,
    (await run('unzip', ['-q', path, '-d', 'out'], { cwd: ui.cwd, env: { LC_ALL: 'C.UTF-8' } })).code,
  ]).toEqual(['docs.zip', 0]);
  expect(readdirSync(ui.at('out/docs'), { recursive: true }).sort()).toEqual(['.._up', 'empty', 'zero', 'é', 'é/big']);
  expect(big.equals(readFileSync(ui.at('out/docs/é/big')))).toBe(true);
});

test('names, properties, lock owners and the filter stay text', async () => {
  const nasty = `"'><img src=x onerror=alert(1)>`;
  const { page, server, shows, act } = await open({ [`${nasty}/${nasty}`]: '' });
  const [href, xml] = [`/dav/${encodeURIComponent(nasty)}/${encodeURIComponent(nasty)}`, nasty.replaceAll('<', '&lt;')];
  await server.status(
    'PROPPATCH',
    href,
    ADA,
    `<propertyupdate xmlns="DAV:"><set><prop><note xmlns="urn:&lt;img>">${xml}</note></prop></set></propertyupdate>`,
  );
  await server.status('LOCK', href, ADA, lockInfo(xml));
  await page.goto(`${server.url}/dav/${encodeURIComponent(nasty)}?q=${encodeURIComponent(nasty)}`);
  await shows([nasty]);
  await page.getByText(`Locked by ada (${nasty})`).waitFor();
  expect(await page.locator('img').count()).toBe(0);
  await act(nasty, 'Details');
  await page.getByText('urn:<img>').waitFor();
  expect([await page.locator('img').count(), await page.locator('main').innerText()]).toEqual([
    0,
    expect.stringMatching(/macOS.*partial-update/s),
  ]);
});

test('an uploaded page runs no script, and another site cannot write or frame', async () => {
  const script = `<script>document.documentElement.setAttribute('ran', ''); fetch('/dav/victim', { method: 'DELETE' })</script>`;
  const { page, server, read } = await open({
    victim: 'safe',
    'a.html': script,
    'a.svg': `<svg xmlns="http://www.w3.org/2000/svg">${script}</svg>`,
  });
  for (const name of ['a.html', 'a.svg']) {
    await page.goto(`${server.url}/dav/${name}`);
    expect(await page.evaluate(() => [document.documentElement.hasAttribute('ran'), window.origin])).toEqual([
      false,
      'null',
    ]);
  }

  const other = await serve(
    async () =>
      new HttpResponse(200, {
        headers: { 'Content-Type': 'text/html' },
        body: `<iframe src="${server.url}/dav/"></iframe>`,
      }),
  );
  onTestFinished(() => other.close({ grace: 0 }));
  const foreign = await page.context().newPage();
  await foreign.goto(other.url);
  const outcomes = await foreign.evaluate(async (url) => {
    const attempts = ['PUT', 'DELETE', 'MOVE'].map((method) => fetch(url, { method, credentials: 'include' }));
    await fetch(`${url}?_method=DELETE`, { method: 'POST', mode: 'no-cors', credentials: 'include', body: 'x' }).catch(
      () => {},
    );
    return (await Promise.allSettled(attempts)).map(({ status }) => status);
  }, `${server.url}/dav/victim`);
  expect([outcomes, read('victim'), await foreign.frames()[1].locator('#listing').count()]).toEqual([
    ['rejected', 'rejected', 'rejected'],
    'safe',
    0,
  ]);
});

test.each([
  ['light', 1200],
  ['dark', 1200],
  ['light', 320],
  ['dark', 320],
])('in the %s theme at %i pixels, every page passes axe and fits', async (colorScheme, width) => {
  const ui = await open(
    { 'empty/': '', [`${'long'.repeat(40)}.txt`]: 'x', f: '' },
    { colorScheme, viewport: { width, height: 800 } },
  );
  const { page, server } = ui;
  await server.status('LOCK', '/dav/f', ADA, lockInfo('laptop'));
  const audit = async () => {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run());
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  };
  for (const path of ['empty/', 'f?details', 'missing', '']) await page.goto(`${server.url}/dav/${path}`).then(audit);
  await page.getByLabel('Select all').check();
  await audit();
  await ui.act('f', 'Move');
  await page.getByRole('dialog').waitFor();
  await audit();
});
