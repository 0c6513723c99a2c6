import { readFileSync } from 'node:fs';
import { accessRules } from '@sabrewing/dav-server';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { openShare } from '../server/library.test-support.js';
import { startChromium } from './chromium.js';
import { wave } from './samples.test-support.js';

const SOON = { timeout: 15_000 };
const SCRIPT = "<script>document.documentElement.id = 'ran'</script>";

const shared = {};
beforeAll(async () => {
  shared.chromium = await startChromium();
});
afterAll(() => shared.chromium.close());

async function open(files, plugins) {
  const share = await openShare(files, plugins);
  const page = await shared.chromium.newPage();
  onTestFinished(() => page.close());
  return { ...share, page };
}

test("sound plays in the browser's own player, under the name of a song or a film", async () => {
  const names = ['a.wav', 'a.flac', 'a.mp4', 'a.webm'];
  const { page, url } = await open(Object.fromEntries(names.map((name) => [`share/${name}`, wave()])));
  for (const name of names) {
    await page.goto(`${url}/${name}`, { waitUntil: 'commit' });
    await expect.poll(() => page.evaluate(() => document.querySelector('video, audio')?.duration), SOON).toBe(1);
  }
});

test('an uploaded page runs no script, whatever it is called', async () => {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg">${SCRIPT}</svg>`;
  const files = {
    'a.html': SCRIPT,
    'é.html': `é${SCRIPT}`,
    'a.svg': svg,
    'a.xml': svg,
    'a.mp3': SCRIPT,
    'a.webm': svg,
  };
  const { page, url } = await open(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`share/${name}`, text])),
  );
  for (const name of Object.keys(files)) {
    await page.goto(`${url}/${name}`);
    expect(await page.evaluate(() => document.documentElement.id), name).toBe('');
  }
});

test('text reads right in UTF-8, UTF-16 and Latin-1', async () => {
  const text = 'Café, thé et crème brûlée';
  const files = {
    'share/8.txt': text,
    'share/8.md': text,
    'share/8.json': text,
    'share/16.txt': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'share/1.txt': Buffer.from(text, 'latin1'),
  };
  const { page, url } = await open(files);
  for (const path of Object.keys(files)) {
    await page.goto(url + path.slice('share'.length));
    expect(await page.locator('pre').innerText(), path).toBe(text);
  }
});

test('a visitor adds files and folders to a drop box, and hears when a name is taken', async () => {
  const files = { 'share/box/taken': 'kept', 'local/taken': 'mine', 'local/tree/deep/f': 'new' };
  const { page, url, at } = await open(files, [accessRules([{ path: '/box', access: 'add' }])]);
  async function upload(kind, path) {
    await page.locator('summary', { hasText: 'Upload' }).click();
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      page.getByRole('button', { name: kind }).click(),
    ]);
    await chooser.setFiles(at(path));
  }
  await page.goto(url);
  await page.getByRole('link', { name: 'box (folder)' }).click();
  await upload('A folder…', 'local/tree');
  await page.getByText('1 file uploaded').waitFor();
  await upload('Files…', 'local/taken');
  await page.getByText('That name is already taken').waitFor();
  await page.getByRole('button', { name: 'New folder' }).click();
  await page.getByRole('dialog').getByRole('textbox').fill('mine');
  await page.keyboard.press('Enter');
  await page.waitForURL(`${url}/box/mine/`);
  await upload('Files…', 'local/taken');
  await page.getByText('1 file uploaded').waitFor();
  const read = (path) => readFileSync(at('share/box', path), 'utf8');
  expect(['tree/deep/f', 'taken', 'mine/taken'].map(read)).toEqual(['new', 'kept', 'mine']);
});
