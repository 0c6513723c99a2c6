import { accessRules, hide } from '@sabrewing/dav-server';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startChromium } from './chromium.js';
import { loginOf, openPage, SOON } from './page.test-support.js';
import { pdf, picture, recordFilm, wave } from './samples.test-support.js';

const shared = {};
beforeAll(async () => {
  shared.chromium = await startChromium();
});
afterAll(() => shared.chromium.close());
const open = (...args) => openPage(shared.chromium, ...args);

const NASTY = `"'><img src=x onerror=alert(1)>`;
const TREE = {
  'a/Résumé 1.txt': 'one',
  [`a/${NASTY}/resume 2.txt`]: '',
  'closed/resume 3': '',
  'resume.key': '',
  other: '',
};
const RULES = [
  accessRules([
    { path: '/', access: 'read' },
    { path: '/closed', access: 'none' },
  ]),
  hide(['*.key']),
];

test('search finds what the user may read in all folders below, by keyboard', async () => {
  const ui = await open(TREE, { plugins: RULES });
  await ui.tabTo('Filter this folder');
  await ui.page.keyboard.type('resume');
  await ui.says('Search all folders below for “resume”');
  await ui.press(/^Search all folders/);
  await ui.says('2 matches');
  await ui.shows(['Résumé 1.txt', 'resume 2.txt']);
  await ui.audit('search');
  expect([await ui.page.locator('img').count(), await ui.link(`Files / a / ${NASTY}`).count()]).toEqual([0, 1]);
  await ui.press('Résumé 1.txt');
  await ui.says('one');
  expect(await ui.page.getByRole('button', { name: 'Edit' }).count()).toBe(0);
});

test('without scripts: search, and the gallery', async () => {
  const ui = await open({ ...TREE, 'p.svg': picture('teal') }, { plugins: RULES, javaScriptEnabled: false });
  await ui.link('Gallery').click();
  await ui.shows(['a', 'p.svg']);
  await ui.page.getByRole('searchbox').fill('2 resume');
  await ui.page.keyboard.press('Enter');
  await ui.page.getByText('Search all folders').click();
  await ui.shows(['resume 2.txt']);
  expect(await ui.page.getByRole('button').count()).toBe(0);
});

test('the gallery steps through pictures, with buttons and with arrow keys', async () => {
  const colours = ['teal', 'tomato', 'goldenrod', 'slateblue'];
  const pictures = Object.fromEntries(colours.map((colour, index) => [`${index}.svg`, picture(colour, 400 + index)]));
  const ui = await open({ ...pictures, 'more/': '', 'notes.txt': '', 'song.mp3': '', 'film.mp4': '', 'paper.pdf': '' });
  const width = () => ui.page.locator('dialog img').evaluate((image) => image.naturalWidth);
  await ui.audit('folder');
  await ui.press('Gallery');
  await ui.shows(['more', ...Object.keys(pictures)]);
  await ui.audit('gallery');
  await ui.press('0.svg');
  await ui.page.keyboard.press('ArrowLeft');
  await expect.poll(width, SOON).toBe(403);
  await ui.audit('picture');
  await ui.press('Next');
  await ui.press('Next');
  await ui.dialog('1.svg');
  await expect.poll(width, SOON).toBe(401);
  await ui.page.keyboard.press('Escape');
  await expect.poll(ui.focused).toBe('1.svg');
});

test('sound and film play and seek without being fetched whole, and a PDF shows', async () => {
  const starts = [];
  const around = ({ headers }) => void starts.push(Number(/\d+/.exec(headers.get('range'))?.[0] ?? 0));
  const long = wave(4000);
  const ui = await open({ 'a.wav': long, 'b.webm': long, 'c.pdf': pdf('Hello'), 'd.mp4': 'junk' }, { around });
  for (const [name, tag] of [
    ['a.wav', 'audio'],
    ['b.webm', 'video'],
  ]) {
    await ui.press(name);
    const player = ui.page.locator(tag);
    await expect.poll(() => player.evaluate(({ duration }) => duration), SOON).toBe(4000);
    starts.length = 0;
    await player.evaluate((media) => Object.assign(media, { currentTime: 3900 }));
    await ui.page.keyboard.press('Space');
    await expect.poll(() => player.evaluate(({ currentTime }) => currentTime), SOON).toBeGreaterThan(3900);
    expect(Math.max(...starts)).toBeGreaterThan(30e6);
    await ui.audit(tag);
    await ui.page.keyboard.press('Escape');
  }
  ui.write('share/e.webm', Buffer.from(await ui.page.evaluate(recordFilm)));
  await ui.page.reload();
  await ui.link('e.webm').click();
  await expect.poll(() => ui.page.locator('video').evaluate(({ videoWidth }) => videoWidth), SOON).toBe(300);
  await ui.answer('Close');
  await ui.link('d.mp4').click();
  await ui.says('cannot play it');
  await ui.answer('Close');
  await ui.link('c.pdf').click();
  const viewer = () => ui.page.frames().find((frame) => frame.url().startsWith('chrome-extension:'));
  await expect.poll(() => viewer()?.locator('#pagelength').textContent(), SOON).toBe('1');
  await ui.audit('pdf');
});

test('an edit keeps the encoding and the line ends of its file', async () => {
  const forms = {
    'plain.txt': (text) => Buffer.from(text),
    'marked.txt': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    'little.txt': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'big.txt': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'latin.txt': (text) => Buffer.from(text.replaceAll('\n', '\r'), 'latin1'),
    'mixed.txt': (text) => Buffer.from(text.replace('\n', '\r\n')),
  };
  const before = 'é</textarea>\nb\nc\nd';
  const ui = await open({
    ...Object.fromEntries(Object.entries(forms).map(([name, form]) => [name, form(before)])),
    'empty.txt': '',
  });
  const area = ui.page.getByRole('textbox');
  for (const [name, form] of Object.entries({ ...forms, 'empty.txt': forms['plain.txt'] })) {
    await ui.act(name, 'Edit');
    expect(await area.inputValue(), name).toBe(name === 'empty.txt' ? '' : before);
    if (name === 'latin.txt') {
      await area.fill('☃');
      await ui.answer('Save');
      await ui.says('cannot hold “☃”');
    }
    await area.fill('é</textarea>\nb\nnew ü\nc\nd');
    await ui.page.keyboard.press('Control+s');
    await ui.says(new RegExp(`Saved .*${name}`));
    expect(ui.read(name, null), name).toEqual(form('é</textarea>\nb\nnew ü\nc\nd'));
  }
});

test('if somebody else saved first, both texts survive, and nothing typed is lost without a yes', async () => {
  const ui = await open({ 'a.txt': 'old' });
  await ui.press('a.txt');
  await ui.press('Edit');
  await ui.dialog(/^Edit/);
  await ui.page.keyboard.type('mine ');
  await ui.audit('editor');
  await ui.page.keyboard.press('Escape');
  await ui.dialog('Discard your changes?');
  await ui.press('Keep editing');
  await ui.remote.status('PUT', '/a.txt', loginOf('bob'), 'theirs');
  await ui.press('Save');
  await ui.dialog('Both texts are kept');
  await ui.press('Close');
  await ui.says(/Saved .*conflict/);
  expect(ui.names().map((name) => [name, ui.read(name)])).toEqual([
    [expect.stringMatching(/^a \(conflict [\d .-]+\)\.txt$/), 'mine old'],
    ['a.txt', 'theirs'],
  ]);
});

test('history: undo, deleted files and versions, each restored by keyboard', async () => {
  const stamped = '2026-01-01T00.00.00.000Z x';
  const ui = await open({ 'a.txt': 'first', 'dir/f': 'inside', [stamped]: 's' });
  await ui.page.getByLabel('Select all').check();
  await ui.press('Delete');
  await ui.dialog(/^Delete/);
  await ui.press('Delete');
  await ui.says('Deleted 3 items');
  await ui.audit('undo');
  await ui.press('Undo');
  await ui.shows(['dir', stamped, 'a.txt']);
  expect(ui.read('dir/f')).toBe('inside');

  for (const name of ['dir', stamped]) await ui.remote.status('DELETE', `/${name}`, loginOf('bob'));
  await ui.remote.status('PUT', '/a.txt', loginOf('bob'), 'second');
  await ui.press('Deleted');
  await ui.shows([stamped, 'dir']);
  await ui.says('Deleted by bob');
  await ui.audit('deleted');
  await ui.press(/^Restore dir/);
  await ui.shows([stamped]);

  await ui.press('Files');
  await ui.shows(['dir', 'a.txt']);
  await ui.press('Actions for a.txt');
  await ui.press('Versions');
  await ui.shows(['a.txt', 'a.txt']);
  await ui.audit('versions');
  await ui.tabTo(/^Restore/);
  await ui.page.keyboard.press('Shift+Tab');
  await ui.page.keyboard.press('Enter');
  await ui.says('first');
  await ui.press('Close');
  await ui.press(/^Restore a.txt/);
  await ui.shows(['a.txt', 'a.txt', 'a.txt']);
  expect([ui.read('a.txt'), ui.read('dir/f')]).toEqual(['first', 'inside']);
});
