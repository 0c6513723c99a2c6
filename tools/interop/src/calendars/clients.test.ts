import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createDAVClient } from 'tsdav';
import { expect, test } from 'vitest';
import { run } from '../programs.js';
import { served, workspace } from '../server/share.test-support.js';

const LOGIN = { Authorization: `Basic ${btoa('ada:secret')}` };
const lines = (...all) => `${all.join('\r\n')}\r\n`;
const event = (uid, summary = uid) =>
  lines(
    'BEGIN:VCALENDAR',
    'VERSION:2.0',
    'PRODID:test',
    'BEGIN:VEVENT',
    `UID:${uid}`,
    'DTSTAMP:20260101T000000Z',
    'DTSTART:20260105T100000Z',
    `SUMMARY:${summary}`,
    'END:VEVENT',
    'END:VCALENDAR',
  );
const card = (uid, name = uid) =>
  lines('BEGIN:VCARD', 'VERSION:3.0', `UID:${uid}`, `FN:${name}`, 'N:;;;;', 'END:VCARD');

async function start() {
  const space = workspace();
  return { ...space, ...(await served(space, ['--user', 'ada:secret', '--calendars', '--contacts', '--history'])) };
}

test.each([
  ['caldav', 'calendars/ada/personal', '.ics', event],
  ['carddav', 'addressbooks/ada/contacts', '.vcf', card],
])('vdirsyncer discovers %s, and syncs both ways', async (type, folder, extension, make) => {
  const { at, url, status } = await start();
  const config = `[general]\nstatus_path = "${at('status')}"
[pair both]\na = "here"\nb = "there"\ncollections = ["from b"]\nmetadata = ["displayname"]\nconflict_resolution = "b wins"
[storage here]\ntype = "filesystem"\npath = "${at('local')}"\nfileext = "${extension}"
[storage there]\ntype = "${type}"\nurl = "${url}/"\nusername = "ada"\npassword = "secret"\n`;
  writeFileSync(at('config'), config);
  const local = (...names) => at('local', folder.split('/').at(-1), ...names);
  mkdirSync(local(), { recursive: true });
  const vdirsyncer = async (verb) =>
    expect(await run('vdirsyncer', ['-c', at('config'), verb], { input: '' })).toMatchObject({ code: 0 });
  const contents = (path) =>
    readdirSync(path)
      .filter((name) => !name.startsWith('broken'))
      .map((name) => readFileSync(`${path}/${name}`, 'utf8'))
      .sort();
  const bothHold = (...items) => expect([contents(local()), contents(at('share', folder))]).toEqual([items, items]);

  writeFileSync(local(`a${extension}`), make('a', 'Café <&>'));
  expect(await status('PUT', `/${folder}/b%20%40${extension}`, LOGIN, make('b'))).toBe(201);
  writeFileSync(at('share', folder, `c${extension}`), make('c'));
  writeFileSync(at('share', folder, `broken${extension}`), '\0<');
  await vdirsyncer('discover');
  await vdirsyncer('sync');
  bothHold(make('a', 'Café <&>'), make('b'), make('c'));

  writeFileSync(local(`b${extension}`), make('b', 'changed here'));
  rmSync(local(`c${extension}`));
  writeFileSync(local(`d${extension}`), make('d'));
  expect(await status('DELETE', `/${folder}/a${extension}`, LOGIN)).toBe(204);
  await vdirsyncer('sync');
  bothHold(make('b', 'changed here'), make('d'));
});

test('python3-caldav makes a calendar, searches it and syncs it', async () => {
  const { at, url, status } = await start();
  await status('PUT', '/calendars/ada/personal/a.ics', LOGIN, event('from elsewhere'));
  const result = await run('/usr/bin/python3', [
    fileURLToPath(new URL('python-caldav.py', import.meta.url)),
    `${url}/`,
  ]);
  expect(result.code, result.stderr).toBe(0);
  expect(JSON.parse(result.stdout)).toEqual({
    theirs: ['from elsewhere'],
    names: ['Wörk', 'personal'],
    instances: 4,
    busy: 4,
    open: ['task'],
    changed: ['task'],
    removed: 1,
    stillOpen: [],
  });
  expect(readdirSync(at('share/calendars/ada/work')).sort()).toEqual(['task.ics', 'weekly.ics']);
});

test('tsdav reads and writes events and cards, and hears of changes', async () => {
  const { url, status, read } = await start();
  const connect = (defaultAccountType) =>
    createDAVClient({
      serverUrl: url,
      credentials: { username: 'ada', password: 'secret' },
      authMethod: 'Basic',
      defaultAccountType,
    });
  const client = await connect('caldav');
  const [calendar] = await client.fetchCalendars();
  expect(calendar).toMatchObject({
    url: `${url}/calendars/ada/personal/`,
    components: ['VEVENT', 'VTODO', 'VJOURNAL'],
  });
  expect((await client.createCalendarObject({ calendar, filename: 'a.ics', iCalString: event('a') })).status).toBe(201);
  const [object] = await client.fetchCalendarObjects({
    calendar,
    timeRange: { start: '2026-01-01T00:00:00Z', end: '2026-02-01T00:00:00Z' },
  });
  const update = async () =>
    (await client.updateCalendarObject({ calendarObject: { ...object, data: event('a', 'new') } })).status;
  expect([await update(), await update(), await read('/calendars/ada/personal/a.ics', LOGIN)]).toEqual([
    204,
    412,
    event('a', 'new'),
  ]);
  const [known] = await client.fetchCalendars();
  await status('PUT', '/calendars/ada/personal/b.ics', LOGIN, event('b'));
  const changes = await client.syncCollection({
    url: known.url,
    props: { 'd:getetag': {} },
    syncLevel: 1,
    syncToken: known.syncToken,
  });
  expect(changes.map(({ href }) => href)).toEqual(['/calendars/ada/personal/b.ics']);

  const contacts = await connect('carddav');
  const [addressBook] = await contacts.fetchAddressBooks();
  await contacts.createVCard({ addressBook, filename: 'a.vcf', vCardString: card('a') });
  await status('PUT', '/addressbooks/ada/contacts/b.vcf', LOGIN, card('b'));
  const cards = await contacts.fetchVCards({ addressBook });
  expect(cards.map(({ data }) => data.trim())).toEqual([card('a').trim(), card('b').trim()]);
  expect((await contacts.deleteVCard({ vCard: cards[1] })).status).toBe(204);
});
