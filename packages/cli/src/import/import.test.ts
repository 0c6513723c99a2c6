import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launch, serving, workFolder } from '../command.test-support.js';
import { hangUp } from '../serve/serve.test-support.js';

const event = (uid, start) => `BEGIN:VEVENT\nUID:${uid}\nSUMMARY:${uid}\nDTSTART:${start}\nEND:VEVENT\n`;
const FILES = {
  'all.ics': `BEGIN:VCALENDAR\nMETHOD:PUBLISH\n${event('good', '20260105')}${event('bad', 'soon')}END:VCALENDAR\n`,
  'phone.vcf': 'BEGIN:VCARD\nVERSION:2.1\nTEL;CELL:1\nEND:VCARD\n',
};

test('a file goes to the first collection or to a new one, and what is not taken is named', async () => {
  const cwd = workFolder(FILES);
  const { url } = await serving(cwd, [
    '--quiet',
    '--user',
    'ada:secret',
    '--calendars',
    '--contacts',
    '--prefix',
    'dav',
  ]);
  const run = (file, path = '') => launch(cwd, ['import', file, url + path, '-u', 'ada:secret']).ended;
  const [events, cards, astray] = await Promise.all([
    run('all.ics'),
    run('phone.vcf', 'addressbooks/ada/phone'),
    run('phone.vcf', 'calendars/ada/personal'),
  ]);
  expect(events).toEqual({
    code: 1,
    stdout: `1 item added to ${url}calendars/ada/personal/\n`,
    stderr: 'sabrewing: "bad" (line 8): DTSTART cannot be "soon"\nsabrewing: 1 item could not be imported\n',
  });
  expect([cards.code, readdirSync(join(cwd, 'share/addressbooks/ada/phone'))]).toEqual([
    0,
    [expect.stringMatching(/\.vcf$/)],
  ]);
  expect(astray).toMatchObject({ code: 1, stderr: expect.stringContaining('is no address book') });
});

test('serve needs a login for calendars, and their names to be free', async () => {
  const cwd = workFolder({ 'share/calendars/plan.pdf': '' });
  const start = (...flags) => launch(cwd, ['serve', '--port', '0', '--calendars', ...flags]).ended;
  expect(await Promise.all([start(), start('--user', 'ada:secret')])).toMatchObject([
    { code: 1, stderr: expect.stringContaining('--calendars needs a login') },
    { code: 1, stderr: expect.stringContaining('"/calendars/plan.pdf" is in the way') },
  ]);
});

test('calendars work beside rules, homes and quota, and a reload changes the shares but never drops the guard', async () => {
  const base = 'users: { ada: a, bob: b }\nhomes: true\nquota: 200\nrules: [{ path: /docs, access: write }]\n';
  const cwd = workFolder({ 'config.yaml': `${base}calendars: true` });
  const server = await serving(cwd, ['--quiet', '--config', 'config.yaml']);
  const reload = (text) => {
    writeFileSync(join(cwd, 'config.yaml'), base + text);
    return hangUp(server);
  };
  const put = (name) =>
    server.status('PUT', `calendars/ada/personal/${name}.ics`, {
      login: 'ada:a',
      body: `BEGIN:VCALENDAR\nVERSION:2.0\n${event(name, '20260105')}END:VCALENDAR\n`,
    });
  const peek = (path) => server.status('GET', `calendars/${path}/one.ics`, { login: 'bob:b' });
  expect([await put('one'), await put('second'), await peek('ada/personal')]).toEqual([201, 507, 403]);
  if (process.platform === 'win32') return;
  expect(await reload('')).toContain('calendars');
  expect(await peek('ada/personal')).toBe(403);
  await reload('calendars: { shares: [{ collection: ada/personal, users: [bob], access: read }] }');
  expect(await peek('bob/ada~personal')).toBe(200);
});
