import { randomBytes } from 'node:crypto';
import { HttpResponse } from '@sabrewing/http-messages';
import { expect, onTestFinished, test } from 'vitest';
import { startFirefox } from './firefox.js';
import { openServer, SOON } from './page.test-support.js';
import { pdf, picture, wave } from './samples.test-support.js';

test('in Firefox: upload and resume, preview, edit, undo, search, share and visit', async () => {
  const failures = [503];
  const around = (request) =>
    request.method === 'PATCH' && failures.length > 0
      ? request.bytes({ maxBytes: 9e6 }).then(() => new HttpResponse(failures.pop()))
      : undefined;
  const files = { 'docs/deep.txt': 'deep', '1.svg': picture('teal'), '2.svg': picture('red', 401), 'a.txt': 'old\r\n' };
  const share = await openServer({ ...files, 'b.wav': wave(60), 'c.pdf': pdf('Hello') }, { around });
  const firefox = await startFirefox();
  onTestFinished(() => firefox.close());
  const page = await firefox.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.setDefaultTimeout(SOON.timeout);
  const click = (where, text = '') => page.locator(text ? `${where} ::-p-text(${text})` : where).click();
  const holds = (selector, read) => expect.poll(() => page.$eval(selector, read), SOON);
  const says = (text) => holds('body', (body) => body.textContent).toContain(text);
  const act = (name, action) => click(`[aria-label="Actions for ${name}"]`).then(() => click('.menu[open]', action));
  await page.goto(`${share.url.replace('//', '//ada:pw@')}/`);

  const content = randomBytes(6e6);
  await click('.toolbar summary');
  const [chooser] = await Promise.all([page.waitForFileChooser(), click('[data-action=upload-files]')]);
  await chooser.accept([share.write('big.bin', content)]);
  await says('1 file uploaded');
  expect([content.equals(share.read('big.bin', null)), failures]).toEqual([true, []]);

  await click('tbody', '1.svg');
  await page.keyboard.press('ArrowRight');
  await holds('dialog img', (image) => image.naturalWidth).toBe(401);
  await click('dialog', 'Close');
  await click('tbody', 'b.wav');
  await holds('audio', ({ seekable }) => seekable.length && seekable.end(0)).toBe(60);
  await click('dialog', 'Close');
  await click('tbody', 'c.pdf');
  await expect.poll(() => page.frames()[1].$eval('.textLayer', (layer) => layer.textContent), SOON).toContain('Hello');
  await click('dialog', 'Close');

  await act('a.txt', 'Edit');
  await page.waitForSelector('textarea');
  await page.keyboard.type('new\n');
  await click('dialog', 'Save');
  await says('Saved');
  await act('a.txt', 'Delete');
  await click('dialog .destructive');
  await click('.tray', 'Undo');
  await says('1 item restored');
  expect(share.read('a.txt')).toBe('new\r\nold\r\n');

  await page.type('input[type=search]', 'deep');
  await says('Search all folders below for “deep”');
  await click('.deeper a');
  await says('1 match');
  await act('deep.txt', 'Share');
  await page.type('input[type=password]', 'sesame\n');
  await says('Your link is ready');
  const guest = await (await firefox.createBrowserContext()).newPage();
  await guest.goto(await page.$eval('dialog input', ({ value }) => value));
  await guest.type('input[type=password]', 'sesame\n');
  await expect.poll(() => guest.$eval('pre', (text) => text.textContent), SOON).toBe('deep');
  expect(faults).toEqual([]);
});
