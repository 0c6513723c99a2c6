import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { served, workspace } from './share.test-support.js';

const loginOf = (name) => ({ Authorization: `Basic ${btoa(`${name}:pw`)}` });
const EVENT = ['BEGIN:VCALENDAR', 'VERSION:2.0', 'PRODID:test', 'BEGIN:VEVENT', 'UID:a', 'DTSTAMP:20300101T000000Z']
  .concat('DTSTART:20300102T100000Z', 'SUMMARY:Secret', 'END:VEVENT', 'END:VCALENDAR', '')
  .join('\r\n');

test.each([[''], ['homes: true']])(
  'with everything on, no link reaches a shared calendar or a principal %s',
  async (homes) => {
    const space = workspace();
    const shares = '{ shares: [{ collection: bob/team, users: [ada], access: write }] }';
    writeFileSync(space.at('c.yaml'), `users: { ada: pw, bob: pw }\ncalendars: ${shares}\n${homes}`);
    const server = await served(space, ['--config', 'c.yaml', '--links', '--history', '--sync', '--contacts']);
    const paths = ['calendars/bob/team/a.ics', 'calendars/ada/bob~team/a.ics', 'calendars/ada/personal/a.ics'];
    for (const path of paths.slice(1)) expect(await server.status('PUT', `/${path}`, loginOf('ada'), EVENT)).toBe(201);
    const home = (...names) => space.at('share', homes && 'ada', ...names);
    mkdirSync(home('docs'));
    symlinkSync(space.at('share/calendars/bob/team'), home('docs/in'));
    const ask = (path, wishes = {}) =>
      server.send(
        'POST',
        `/${path}?link`,
        { ...loginOf('ada'), 'Content-Type': 'application/json' },
        JSON.stringify(wishes),
      );
    const linkTo = async (...request) => new URL((await (await ask(...request)).json()).url).pathname;
    const [all, inbox] = [await linkTo(''), await linkTo('', { upload: true })];

    for (const path of [...paths, 'calendars/ada/', 'calendars/', 'principals/', 'docs/in/a.ics']) {
      if (!path.includes('personal')) expect([403, 404], path).toContain((await ask(path)).status);
      expect(await server.status('GET', all + path), path).toBe(404);
    }
    for (const query of ['', '?zip', '?search=a', '?collections', 'docs/'])
      expect(await server.read(all + query), query).not.toMatch(/Secret|a\.ics|team|personal/);
    expect((await ask('calendars/ada/personal/', { upload: true })).status).toBe(403);
    expect(
      await server.status('PUT', `${inbox}calendars/ada/personal/b.ics`, {}, EVENT.replace('UID:a', 'UID:b')),
    ).toBe(403);
  },
);
