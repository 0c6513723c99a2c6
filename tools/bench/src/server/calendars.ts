// What a calendar client does, against Radicale. Both have the same files, and a login that costs nothing to check.
import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inScratch } from '../../../interop/src/dav-client/peers.js';
import { startDaemon } from '../../../interop/src/programs.js';
import { alternate, report, timed } from '../rounds.js';
import { type Contestant, type Starters, sabrewing, withServers } from './peers.js';

const EVENTS = 5000;
const DAYS = 5 * 365;
/** As many as Thunderbird asks for at a time. */
const MULTIGET = 100;
const RULES = ['FREQ=WEEKLY', 'FREQ=WEEKLY;BYDAY=MO,TH;COUNT=30', 'FREQ=MONTHLY', 'FREQ=YEARLY', 'FREQ=DAILY;COUNT=10'];
const NAMESPACES = 'xmlns:d="DAV:" xmlns:c="urn:ietf:params:xml:ns:caldav"';
const WITH_DATA = '<d:prop><d:getetag/><c:calendar-data/></d:prop>';

const change = (name: string, month: number, from: string, to: string): string =>
  `BEGIN:${name}\nDTSTART:1970${month === 3 ? '0329T02' : '1025T03'}0000\nTZOFFSETFROM:${from}\nTZOFFSETTO:${to}\nRRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=${month}\nEND:${name}\n`;
const ZONE = `BEGIN:VTIMEZONE\nTZID:Europe/Berlin\n${change('DAYLIGHT', 3, '+0100', '+0200')}${change('STANDARD', 10, '+0200', '+0100')}END:VTIMEZONE\n`;

/** Events over five years, of which a tenth recur. */
function fillCalendar(folder: string, count: number): void {
  mkdirSync(folder, { recursive: true });
  for (let index = 0; index < count; index++) {
    const day = new Date(Date.UTC(2022, 0, 1 + ((index * 7919) % DAYS))).toISOString().slice(0, 10).replaceAll('-', '');
    const rule = index % 10 === 0 ? `RRULE:${RULES[(index / 10) % RULES.length]}\n` : '';
    const times = `DTSTART;TZID=Europe/Berlin:${day}T100000\nDTEND;TZID=Europe/Berlin:${day}T110000\n`;
    const event = `BEGIN:VEVENT\nUID:event-${index}\nDTSTAMP:20220101T000000Z\n${times}${rule}SUMMARY:Meeting ${index}\nEND:VEVENT\n`;
    writeFileSync(
      join(folder, `event-${index}.ics`),
      `BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:bench\n${ZONE}${event}END:VCALENDAR\n`.replaceAll('\n', '\r\n'),
    );
  }
}

const ours =
  (count: number): Starters[string] =>
  async () => {
    const server = await sabrewing(['--user', 'ada:secret', '--calendars'])((root) =>
      fillCalendar(join(root, 'calendars/ada/personal'), count),
    );
    return { ...server, url: `${server.url}/calendars/ada/personal/` };
  };

async function radicale(): Promise<Contestant> {
  const server = await inScratch((_, port, root) => {
    const folder = join(root, 'collection-root/ada/personal');
    fillCalendar(folder, EVENTS);
    writeFileSync(join(folder, '.Radicale.props'), '{"tag": "VCALENDAR"}');
    const flags = [
      `--server-hosts=127.0.0.1:${port}`,
      '--auth-type=none',
      `--storage-filesystem-folder=${root}`,
      '--server-timeout=600',
    ];
    return startDaemon('radicale', ['--config', '', ...flags], { port });
  });
  return { ...server, url: `${server.url}/ada/personal/` };
}

async function ask({ url }: Contestant, root: string, content: string, depth = '1'): Promise<string> {
  const headers = {
    Authorization: `Basic ${btoa('ada:secret')}`,
    Depth: depth,
    'Content-Type': 'application/xml',
    'Accept-Encoding': 'identity',
  };
  const response = await fetch(url, { method: 'REPORT', headers, body: `<${root} ${NAMESPACES}>${content}</${root}>` });
  assert.equal(response.status, 207);
  return response.text();
}

const hrefsIn = (text: string): string[] => text.match(/(?<=href>)[^<]+\.ics/g) ?? [];
const sync = (server: Contestant, token = ''): Promise<string> =>
  ask(
    server,
    'd:sync-collection',
    `<d:sync-token>${token}</d:sync-token><d:sync-level>1</d:sync-level><d:prop><d:getetag/></d:prop>`,
    '0',
  );

async function download(server: Contestant): Promise<void> {
  const hrefs = hrefsIn(await sync(server));
  let events = 0;
  for (let start = 0; start < hrefs.length; start += MULTIGET) {
    const wanted = hrefs.slice(start, start + MULTIGET).map((href) => `<d:href>${href}</d:href>`);
    events += (await ask(server, 'c:calendar-multiget', WITH_DATA + wanted.join(''))).split('BEGIN:VEVENT').length - 1;
  }
  assert.equal(events, EVENTS);
}

const MONTH = `${WITH_DATA}<c:filter><c:comp-filter name="VCALENDAR"><c:comp-filter name="VEVENT"><c:time-range start="20260301T000000Z" end="20260401T000000Z"/></c:comp-filter></c:comp-filter></c:filter>`;
const LARGE = 'Sabrewing, 50,000 events';

await withServers(
  { Sabrewing: ours(EVENTS), Radicale: radicale, [LARGE]: ours(10 * EVENTS) },
  () => {},
  async (all) => {
    const pair = all.filter(([name]) => name !== LARGE);
    async function race(
      title: string,
      rounds: number,
      servers: typeof all,
      work: (server: Contestant) => Promise<unknown>,
    ): Promise<void> {
      const contestants = servers.map(([name, server]) => [name, () => timed(() => work(server))]);
      report(title, ' ms', 'Radicale', await alternate(rounds, Object.fromEntries(contestants)));
    }
    const answers: string[][] = [];
    for (const [name, server] of pair) {
      const first = await timed(async () =>
        answers.push(
          hrefsIn(await ask(server, 'c:calendar-query', MONTH))
            .map((href) => href.replace(/.*\//, ''))
            .sort(),
        ),
      );
      console.log(
        `${name} took ${Math.round(first)} ms to index ${EVENTS} files and find ${answers.at(-1)?.length} in the month`,
      );
    }
    assert.deepEqual(answers[0], answers.at(-1));
    await race("A month's query, with the events", 7, pair, (server) => ask(server, 'c:calendar-query', MONTH));
    await race('A first sync: the names and ETags', 7, pair, (server) => sync(server));
    await race(`A first sync, and all events by multigets of ${MULTIGET}`, 5, pair, download);
    const tokens = new Map<Contestant, string | undefined>();
    for (const [, server] of all) tokens.set(server, /sync-token>([^<]+)/.exec(await sync(server))?.[1]);
    await race('A sync with no change', 11, all, async (server) =>
      assert.deepEqual(hrefsIn(await sync(server, tokens.get(server))), []),
    );
  },
);
