import assert from 'node:assert/strict';
import { caldav } from '@sabrewing/caldav-server';
import { carddav } from '@sabrewing/carddav-server';
import { createDavServer, memoryBackend, principals } from '@sabrewing/dav-server';
import { decodeText, faultOf, formatComponent, parseComponents } from '@sabrewing/dav-server/collections';
import { HttpRequest, type HttpResponse, identityKey } from '@sabrewing/http-messages';
import { parseElement } from '@sabrewing/xml-service';
import type { Shape, Target } from '../target.js';

const CALENDAR = '/calendars/ada/personal/';
const BOOK = '/addressbooks/ada/contacts/';
const [OPEN, CLOSE] = [
  'BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:a\nDTSTART;TZID=Z:20260105T100000\n',
  '\nEND:VEVENT\nEND:VCALENDAR\n',
];
const ZONE =
  'BEGIN:VTIMEZONE\nTZID:Z\nBEGIN:STANDARD\nDTSTART:19701025T030000\nTZOFFSETFROM:+0200\nTZOFFSETTO:+0100\nRRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=10\nEND:STANDARD\nEND:VTIMEZONE\n';
const EVENT = `${OPEN}DURATION:P1DT2H\nRRULE:FREQ=MONTHLY;INTERVAL=2;BYDAY=MO,-1FR;BYSETPOS=1;COUNT=9\nEXDATE:20260302T090000Z\nRDATE;VALUE=PERIOD:20260401T000000Z/PT1H\nBEGIN:VALARM\nTRIGGER:-PT5M\nEND:VALARM\nEND:VEVENT\n${ZONE}END:VCALENDAR\n`;
const CARD =
  'BEGIN:VCARD\nVERSION:3.0\nUID:a\nFN:A\\, B\nitem1.TEL;TYPE="a,b";PREF:1\nPHOTO;ENCODING=b:AA\n AA\nEND:VCARD\n';
const OLD_CARD = 'BEGIN:VCARD\nVERSION:2.1\nN;CHARSET=UTF-8;QUOTED-PRINTABLE:=C3=\n=BC;a\nEND:VCARD\n';
const RANGE = 'start="20260101T000000Z" end="20270101T000000Z"';
const EVENT_QUERY = `<calendar-query xmlns="urn:ietf:params:xml:ns:caldav" xmlns:d="DAV:"><d:prop><calendar-data><expand ${RANGE}/></calendar-data></d:prop><filter><comp-filter name="VCALENDAR"><comp-filter name="VEVENT"><time-range ${RANGE}/><prop-filter name="UID"><text-match>a</text-match></prop-filter></comp-filter></comp-filter></filter></calendar-query>`;
const CARD_QUERY =
  '<addressbook-query xmlns="urn:ietf:params:xml:ns:carddav" xmlns:d="DAV:"><d:prop><address-data version="4.0"/></d:prop><filter><prop-filter name="FN"><text-match>a</text-match></prop-filter></filter><limit><nresults>5</nresults></limit></addressbook-query>';

type Send = (method: string, url: string, body?: string, type?: string) => Promise<{ status: number; text: string }>;

/** A new server, none of whose answers may be a failure of its own or broken XML. */
function open(): Send {
  const errors: unknown[] = [];
  const dav = createDavServer({
    backend: memoryBackend(),
    plugins: [principals(), caldav(), carddav()],
    onError: (error) => errors.push(error),
  });
  return async (method, url, body, type) => {
    const request = new HttpRequest(method, url, { body, headers: { 'Content-Type': type } });
    const response: HttpResponse = await dav.handle(request.attach(identityKey, { name: 'ada' }));
    const text = await response.text();
    assert.deepEqual(errors, []);
    if (response.status === 207) parseElement(text);
    return { status: response.status, text };
  };
}

/** Whatever is taken in, as an item or by an import, can be searched, exported and imported again. */
const stored = (folder: string, type: string, query: string) => async (text: string) => {
  const send = open();
  await send('PUT', `${folder}item`, text);
  await send('POST', `${folder}?import`, text, type);
  assert.equal((await send('REPORT', folder, query)).status, 207);
  assert.equal(faultOf(parseComponents((await send('GET', `${folder}?export`)).text)), undefined);
};

const inCard = (start: string, unit: string, end = '', version = '3.0'): Shape => [
  `BEGIN:VCARD\nVERSION:${version}\nUID:a\n${start}`,
  unit,
  `${end}\nEND:VCARD`,
];

/** iCalendar, vCard and the queries about them. */
export const collectionTargets: Target[] = [
  {
    name: 'content lines',
    samples: [EVENT, CARD],
    shapes: [
      ['', 'BEGIN:A§\n'],
      ['BEGIN:A\n', '\n'],
      ['BEGIN:A\nB', ';c="d'],
      ['BEGIN:A\nB:', '\n c'],
      ['BEGIN:A\nB;BASE64:', '\ncc'],
      ['', 'a-'],
      ['\xe9', '\r'],
    ],
    run(text) {
      decodeText(Buffer.from(text, 'latin1'));
      const file = parseComponents(decodeText(Buffer.from(text)));
      if (faultOf(file)) return;
      const written = file.children.map(formatComponent).join('');
      assert.equal(parseComponents(written).children.map(formatComponent).join(''), written);
    },
  },
  {
    name: 'iCalendar',
    samples: [EVENT],
    shapes: [
      [`${OPEN}RRULE:FREQ=DAILY;BYHOUR=1`, ',2', CLOSE],
      [OPEN, 'RRULE:FREQ=SECONDLY;BYHOUR=1\n', CLOSE],
      [`${OPEN}RDATE:`, '20260105T100000,', CLOSE],
      [OPEN, 'EXDATE;TZID=§:20260105T100000\n', CLOSE],
    ],
    run: stored(CALENDAR, 'text/calendar', EVENT_QUERY),
  },
  {
    name: 'vCard',
    samples: [CARD, OLD_CARD],
    shapes: [
      inCard('FN:a', '\u0301\u0316'),
      inCard('N:', '\\;'),
      inCard('NOTE;QUOTED-PRINTABLE:', '=C3=\n', '', '2.1'),
      inCard('TEL', ';X-CUSTOM(,', ':1', '2.1'),
    ],
    run: stored(BOOK, 'text/vcard', CARD_QUERY),
  },
  {
    name: 'calendar and address book queries',
    samples: [EVENT_QUERY, CARD_QUERY],
    shapes: [
      [
        EVENT_QUERY.slice(0, EVENT_QUERY.indexOf('<prop-filter')),
        '<prop-filter name="A"/>',
        '</comp-filter></comp-filter></filter></calendar-query>',
      ],
    ],
    async run(text) {
      const send = open();
      const [folder, item] = text.includes('carddav') ? [BOOK, CARD] : [CALENDAR, EVENT];
      assert.equal((await send('PUT', `${folder}item`, item)).status, 201);
      await send('REPORT', folder, text);
    },
  },
];
