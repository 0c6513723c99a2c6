import { readFileSync } from 'node:fs';
import { caldav } from '@sabrewing/caldav-server';
import { carddav } from '@sabrewing/carddav-server';
import { principals } from '@sabrewing/dav-server';
import { expect, onTestFinished, test } from 'vitest';
import { startChromium } from './chromium.js';
import { loginOf, openPage } from './page.test-support.js';

const event = (uid, lines) => `BEGIN:VEVENT\r\nUID:${uid}\r\nDTSTAMP:20300101T000000Z\r\n${lines}\r\nEND:VEVENT\r\n`;
const EVENTS =
  event('a', 'DTSTART:20300102T100000Z\r\nSUMMARY:Tea') + event('b', 'DTSTART:never\r\nSUMMARY:<b>Broken</b>');
const CALENDAR = `BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:test\r\n${EVENTS}END:VCALENDAR\r\n`;
const CARD = 'BEGIN:VCARD\r\nVERSION:3.0\r\nFN:Zoë\r\nN:;Zoë;;;\r\nEND:VCARD\r\n';

test('calendars and address books are made, renamed, imported into, exported and deleted, by keyboard', async () => {
  const chromium = await startChromium();
  onTestFinished(() => chromium.close());
  const shares = [{ collection: 'bob/team', users: ['ada'], access: 'read' }];
  const ui = await openPage(chromium, {}, { plugins: [principals(), caldav({ shares }), carddav()] });
  const { page } = ui;
  const act = (name, action) => ui.press(`Actions for ${name}`).then(() => ui.press(action));
  const name = '<i>Wörk</i> & play/';
  await ui.press('Calendars and contacts');
  await ui.shows(['personal', 'team (bob)', 'contacts']);
  await ui.says(`the address ${ui.url}/`);
  expect(
    await page.locator('tr', { hasText: 'From bob, read-only' }).locator('.menu div > *').allTextContents(),
  ).toEqual(['Export', 'Copy the address']);

  await ui.press('New calendar');
  await page.keyboard.type(`${name}\n`);
  await ui.shows([name, 'personal', 'team (bob)', 'contacts']);
  await ui.choose(ui.write('all.ics', CALENDAR), () => act(name, 'Import'));
  await ui.says('1 item imported');
  await ui.says(/<b>Broken<\/b>/);
  await ui.audit('collections');
  await ui.press('Dismiss');
  await act(name, 'Rename');
  await page.keyboard.type('Work\n');
  await ui.shows(['personal', 'team (bob)', 'Work', 'contacts']);
  const [download] = await Promise.all([page.waitForEvent('download'), act('Work', 'Export')]);
  expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual([
    'Work.ics',
    expect.stringContaining('SUMMARY:Tea'),
  ]);
  const address = await page.locator('tr', { hasText: 'Work' }).locator('code').textContent();
  expect(
    await (await fetch(address, { method: 'PROPFIND', headers: { ...loginOf('ada'), Depth: '0' } })).text(),
  ).toMatch(/:calendar .*>Work</s);
  await act('Work', 'Copy the address');
  await ui.says('The address is copied');

  await ui.press('New address book');
  await page.keyboard.type('Club\n');
  await ui.shows(['personal', 'team (bob)', 'Work', 'Club', 'contacts']);
  await ui.choose(ui.write('all.vcf', CARD), () => act('Club', 'Import'));
  await ui.says(/1 item imported into .*Club/);
  await act('Club', 'Delete');
  await ui.press('Delete');
  await ui.shows(['personal', 'team (bob)', 'Work', 'contacts']);

  // Files and folders of just any kind would be refused in there.
  await page.goto(`${ui.url}/calendars/ada/personal/`);
  expect(await page.locator('.toolbar [data-action], [data-writable]').count()).toBe(0);
});
