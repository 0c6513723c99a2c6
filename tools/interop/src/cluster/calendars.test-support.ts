import { caldav } from '@sabrewing/caldav-server';
import { history, principals, syncCollection } from '@sabrewing/dav-server';
import { identityKey } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { newShare, openNode, times } from './services.test-support.js';

const CAL = '/calendars/ada/personal/';
const event = (uid, year = 2026) =>
  `BEGIN:VCALENDAR\r\nBEGIN:VEVENT\r\nUID:${uid}\r\nDTSTART:${year}0105T100000Z\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n`;
const QUERY = `<calendar-query xmlns="urn:ietf:params:xml:ns:caldav"><filter><comp-filter name="VCALENDAR"><comp-filter name="VEVENT">
  <time-range start="20260101T000000Z"/></comp-filter></comp-filter></filter></calendar-query>`;

export function calendars() {
  test('two nodes give a UID to one writer, see what the other has stored, and restore it', async () => {
    const share = newShare();
    const login = { name: 'login', middleware: (request, next) => next(request.attach(identityKey, { name: 'ada' })) };
    const pair = times(2, () => openNode(share, {}, [login, syncCollection(), history(), principals(), caldav()]));
    const [a, b] = pair;
    const hrefs = async (node, ...request) =>
      (await (await node.send(...request)).text()).match(/(?<=<d:href>)[^<]+/g) ?? [];
    const found = (node) => hrefs(node, 'REPORT', CAL, QUERY, { Depth: 1 });
    for (let round = 0; round < 5; round++) {
      const statuses = await Promise.all(
        times(6, (n) => pair[n % 2].status('PUT', `${CAL}${round}-${n}.ics`, event(round))),
      );
      expect(statuses.sort()).toEqual([201, ...Array(5).fill(409)]);
    }
    const all = await found(a);
    expect([all.length, await found(b)]).toEqual([5, all]);
    expect([await a.status('PUT', all[0], event(0, 1999)), await a.status('DELETE', all[1])]).toEqual([204, 204]);
    expect(await found(b)).toEqual(all.slice(2));

    const versions = await hrefs(b, 'PROPFIND', `/.sabrewing-history${all[1]}/`, undefined, { Depth: 1 });
    expect(await b.transfer('COPY', versions.at(-1), all[1])).toBe(201);
    const file = event('x').replace('END:VCALENDAR\r\n', '') + event('y').replace('BEGIN:VCALENDAR\r\n', '');
    expect(await (await b.send('POST', `${CAL}?import`, file, { 'Content-Type': 'text/calendar' })).text()).toContain(
      '"created":2',
    );
    expect(await a.transfer('MOVE', CAL, '/calendars/ada/moved/')).toBe(201);
    expect((await b.text('/calendars/ada/moved/?export')).match(/^UID:/gm)).toHaveLength(7);
    expect([...a.errors, ...b.errors]).toEqual([]);
  });
}
