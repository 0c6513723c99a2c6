import { fileURLToPath } from 'node:url';
import { caldav } from '@sabrewing/caldav-server';
import { createDavServer, memoryBackend, principals } from '@sabrewing/dav-server';
import { HttpRequest, identityKey } from '@sabrewing/http-messages';
import { expect, test } from 'vitest';
import { run } from '../programs.js';

const SCRIPT = fileURLToPath(new URL('random-rules.py', import.meta.url));
const [SEED, COUNT] = [process.env.RULES_SEED ?? '1', process.env.RULES_COUNT ?? '600'];

test('random rules have the instances that dateutil gives them, in UTC and in named zones', async () => {
  const oracle = await run('/usr/bin/python3', [SCRIPT, SEED, COUNT], { timeout: 110_000 });
  expect(oracle.stderr).toBe('');
  const dav = createDavServer({ backend: memoryBackend(), plugins: [principals(), caldav()] });
  const send = (method, name, body) =>
    dav.handle(
      new HttpRequest(method, `/calendars/ada/personal/${name}`, { body }).attach(identityKey, { name: 'ada' }),
    );
  let total = 0;
  for (const [name, { rule, start, from, to, instances }] of JSON.parse(oracle.stdout).entries()) {
    const item = [
      'BEGIN:VCALENDAR',
      'BEGIN:VEVENT',
      `UID:${name}`,
      start,
      `RRULE:${rule}`,
      'END:VEVENT',
      'END:VCALENDAR',
    ];
    expect((await send('PUT', name, item.join('\r\n'))).status, rule).toBe(201);
    const range = `start="${from}" end="${to}"`;
    const query = `<calendar-query xmlns="urn:ietf:params:xml:ns:caldav"><prop xmlns="DAV:">
      <calendar-data xmlns="urn:ietf:params:xml:ns:caldav"><expand ${range}/></calendar-data></prop><filter>
      <comp-filter name="VCALENDAR"><comp-filter name="VEVENT"><time-range ${range}/></comp-filter></comp-filter></filter></calendar-query>`;
    const answer = await (await send('REPORT', name, query)).text();
    expect(answer.match(/(?<=DTSTART:)\w+/g) ?? [], `${start} ${rule} ${range}`).toEqual(instances);
    total += instances.length;
  }
  expect(total).toBeGreaterThan(10 * COUNT);
});
