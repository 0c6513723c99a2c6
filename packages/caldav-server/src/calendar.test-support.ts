import { crlf, table, users, xml } from '../../dav-server/src/collections/users.test-support.js';
import { caldav } from './index.js';

export * from '../../dav-server/src/collections/users.test-support.js';

export const CAL = '/calendars/ada/personal/';

const observance = (name, start, from, to, month) => [
  `BEGIN:${name}`,
  `DTSTART:${start}`,
  `TZOFFSETFROM:${from}`,
  `TZOFFSETTO:${to}`,
  `RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=${month}`,
  `END:${name}`,
];

/** Central European time, the way Outlook writes it. */
export const zone = (name = 'W. Europe Standard Time') => [
  'BEGIN:VTIMEZONE',
  `TZID:${name}`,
  observance('STANDARD', '16010101T030000', '+0200', '+0100', 10),
  observance('DAYLIGHT', '16010101T020000', '+0100', '+0200', 3),
  'END:VTIMEZONE',
];

export const part = (type, uid, ...lines) => [`BEGIN:${type}`, `UID:${uid}`, ...lines, `END:${type}`];
export const file = (...parts) => crlf('BEGIN:VCALENDAR', 'VERSION:2.0', 'PRODID:test', parts, 'END:VCALENDAR');
export const event = (uid, ...lines) =>
  file(part('VEVENT', uid, ...(lines.length > 0 ? lines : ['DTSTART:20260105T100000Z'])));

export const calendars = ({ plugins = [], caldav: own, ...options } = {}) => users([...plugins, caldav(own)], options);

export const range = (start, end, name = 'time-range') =>
  `<c:${name} ${start ? `start="${start}"` : ''} ${end ? `end="${end}"` : ''}/>`;
export const comp = (name, content = '') => `<c:comp-filter name="${name}">${content}</c:comp-filter>`;
export const query = (filter = '', data = '', more = '') =>
  xml(
    'c:calendar-query',
    `<d:prop><d:getetag/><c:calendar-data>${data}</c:calendar-data></d:prop><c:filter>${comp('VCALENDAR', filter)}</c:filter>${more}`,
  );
export const multiget = (hrefs, data = '') =>
  xml(
    'c:calendar-multiget',
    `<d:prop><d:getetag/><c:calendar-data>${data}</c:calendar-data></d:prop>${hrefs.map((href) => `<d:href>${href}</d:href>`).join('')}`,
  );

/** The names of the items that match. */
export const found = async (client, filter, more, folder = CAL) =>
  Object.keys(await table(client.report(folder, query(filter, '', more)))).map((href) => href.slice(folder.length));
