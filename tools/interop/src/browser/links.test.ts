import { HttpResponse } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { run } from '../programs.js';
import { startChromium } from './chromium.js';
import { loginOf, openPage, SOON, visitor } from './page.test-support.js';
import { picture } from './samples.test-support.js';

const shared = {};
beforeAll(async () => {
  shared.chromium = await startChromium();
});
afterAll(() => shared.chromium.close());

async function linkTo({ remote }, path, wishes = {}) {
  const headers = { ...loginOf('ada'), 'Content-Type': 'application/json' };
  return (await (await remote.send('POST', `${path}?link`, headers, JSON.stringify(wishes))).json()).url;
}

test('a folder is shared with a password, visited with no login, listed and revoked, by keyboard', async () => {
  const ui = await openPage(shared.chromium, {
    'secret/trip/day 1/p.svg': picture('teal'),
    'secret/trip/a.txt': 'text',
  });
  await ui.page.goto(`${ui.url}/secret/`);
  await ui.press('Actions for trip');
  await ui.press('Share');
  await ui.tabTo('Password (optional)');
  await ui.page.keyboard.type('open sésame');
  await ui.audit('share');
  await ui.page.keyboard.press('Enter');
  await ui.dialog('Your link is ready');
  const url = await ui.page.getByRole('textbox').inputValue();
  await ui.press('Copy');
  await ui.says('Copied.');
  await ui.audit('link-ready');
  await ui.press('Close');

  const guest = await visitor(shared.chromium);
  await guest.page.goto(url);
  await guest.page.getByLabel('Password').fill('wrong');
  await guest.page.keyboard.press('Enter');
  await guest.says('That is not the password');
  await guest.audit('password');
  await guest.page.keyboard.type('open sésame\n');
  await guest.shows(['day 1', 'a.txt']);
  await guest.audit('visit');
  for (const query of ['?details', '?search=a', '?deleted', '?links', 'a.txt?details', '']) {
    await guest.page.goto(url + query);
    expect(await guest.page.locator('body').innerHTML(), query).not.toMatch(
      /secret|\bada\b|data-action|sabrewing-history|used/,
    );
  }
  await guest.link('day 1 (folder)').click();
  await guest.link('p.svg').click();
  await expect.poll(() => guest.page.locator('dialog img').evaluate((image) => image.naturalWidth), SOON).toBe(400);

  await ui.press('Links');
  await ui.shows(['secret/trip']);
  await ui.audit('links');
  await ui.press(/^Revoke the link to secret/);
  await ui.press('Revoke');
  await ui.says('You have no links here');
  await guest.page.reload();
  await guest.says('has been taken back');
  expect(await guest.page.getByRole('link').count()).toBe(0);
});

test('an upload link takes files from the page, rclone and curl, and shows none', async () => {
  const ui = await openPage(shared.chromium, { 'in/taken.txt': 'kept' });
  await ui.link('in (folder)').click();
  await ui.page.getByTitle('Share this folder').click();
  await ui.page.getByLabel('Whoever has the link may').selectOption('upload');
  await ui.answer('Make link');
  await ui.dialog('Your link is ready');
  const url = await ui.page.getByRole('textbox').inputValue();
  const guest = await visitor(shared.chromium);
  await guest.page.goto(url);
  await guest.audit('upload-link');
  await guest.upload([ui.write('local/taken.txt', 'theirs'), ui.write('big', Buffer.alloc(5e6))]);
  await guest.says('2 files uploaded');
  await guest.shows([]);
  ui.write('local/sub/deep', 'deep');
  const rclone = (...args) => run('rclone', [...args, '--config', '', '--retries', '1'], { cwd: ui.cwd });
  expect(await rclone('copy', 'local', ':webdav:', '--webdav-url', url)).toMatchObject({ code: 0 });
  expect((await run('curl', ['-sf', '--noproxy', '*', '-T', ui.at('local/taken.txt'), url])).code).toBe(0);
  expect([ui.names('in'), ui.read('in/taken.txt'), ui.read('in/sub/deep')]).toEqual([
    ['big', 'sub', 'taken (2).txt', 'taken (3).txt', 'taken (4).txt', 'taken.txt'],
    'kept',
    'deep',
  ]);
  const reading = await linkTo(ui, '/in/sub');
  expect((await rclone('cat', ':webdav:', '--webdav-url', reading)).stdout).toBe('deep');
});

test('a shared page cannot tell another site its link, even if it asks to', async () => {
  const referrers = [];
  const other = await serve(
    async ({ headers }) => {
      referrers.push(headers.get('referer'));
      return new HttpResponse(200);
    },
    { host: '127.0.0.1', port: 0 },
  );
  onTestFinished(() => other.close({ grace: 0 }));
  const content = `<meta name="referrer" content="unsafe-url"><img src="${other.url}"><a href="${other.url}">away</a>`;
  const ui = await openPage(shared.chromium, { 'a.html': content });
  await ui.page.goto(await linkTo(ui, '/a.html'));
  await ui.link('away').click();
  await expect.poll(() => referrers.length, SOON).toBeGreaterThan(1);
  expect(referrers.filter(Boolean)).toEqual([]);
});
