import { expect, test } from 'vitest';
import { crlf, refusal, table, users, xml } from '../../dav-server/src/collections/users.test-support.js';
import { carddav } from './index.js';

const BOOK = '/addressbooks/ada/contacts/';
const card = (version, ...lines) => crlf('BEGIN:VCARD', `VERSION:${version}`, lines, 'END:VCARD');
const CARDS = {
  a: card(
    '3.0',
    'UID:a',
    'FN:Ada Love\r\n lace\\, Countess',
    'item1.EMAIL;type=INTERNET;type=HOME:ada@example.org',
    'EMAIL;TYPE=WORK:al@example.com',
  ),
  b: card('4.0', 'UID:b', 'FN:Émile', 'TEL;TYPE="voice,cell";VALUE=uri:tel:+33-1', 'NICKNAME:Em'),
  c: card('3.0', 'UID:c', 'FN:Carl', 'EMAIL:carl@example.org'),
};

async function filled(cards = CARDS) {
  const server = users([carddav()]);
  await server.ada.store(BOOK, cards);
  return server;
}

const query = (filter, more = '', data = '<r:address-data/>') =>
  xml('r:addressbook-query', `<d:prop>${data}</d:prop>${filter}${more}`);
const filter = (content, test = 'anyof') => `<r:filter test="${test}">${content}</r:filter>`;
const prop = (name, content = '', test = 'anyof') =>
  `<r:prop-filter name="${name}" test="${test}">${content}</r:prop-filter>`;
const text = (value, attributes = '') => `<r:text-match ${attributes}>${value}</r:text-match>`;
const type = (content) => `<r:param-filter name="type">${content}</r:param-filter>`;
const dataOf = async (response) => Object.values(await table(response)).map((row) => row['address-data'] ?? row);

test('each user starts with a private address book that offers both versions', async () => {
  const { ada, bob } = await filled();
  expect(await ada.props('/principals/ada/', '<r:addressbook-home-set/>')).toEqual({
    'addressbook-home-set': '/addressbooks/ada/',
  });
  expect(await ada.props(BOOK, '<d:resourcetype/><r:supported-address-data/>')).toEqual({
    resourcetype: 'collection addressbook',
    'supported-address-data': 'address-data-type address-data-type',
  });
  const multiget = xml(
    'r:addressbook-multiget',
    `<d:prop><r:address-data/></d:prop>${['a', 'b', 'x'].map((name) => `<d:href>${BOOK}${name}</d:href>`).join('')}`,
  );
  expect(await dataOf(ada.report(BOOK, multiget))).toEqual([CARDS.a, CARDS.b, 404]);
  expect(await dataOf(bob.report('/addressbooks/bob/contacts/', multiget))).toEqual([403, 403, 403]);
  expect((await ada.send('GET', `${BOOK}a`)).headers.get('content-type')).toBe('text/vcard; charset=utf-8');
  expect(await ada.read(`${BOOK}?export`)).toBe(Object.values(CARDS).join('').replace('\r\n l', 'l'));
});

test.each([
  ['hello', '403 valid-address-data'],
  [card('3.0', 'FN:x'), '403 valid-address-data'],
  [CARDS.a.replace('UID:a', 'UID:x') + CARDS.b, '403 valid-address-data'],
  [card('2.1', 'UID:x'), '403 supported-address-data'],
  [CARDS.a, '409 no-uid-conflict'],
])('bad card %#', async (body, expected) => {
  expect(await refusal((await filled()).ada.put(`${BOOK}x.vcf`, body, { 'Content-Type': 'text/vcard' }))).toBe(
    expected,
  );
});

test.each([
  [filter(''), 'abc'],
  [filter(prop('FN', text('lovelace, c'))), 'a'],
  [filter(prop('FN', text('e\u0301MILE', 'match-type="equals"'))), 'b'],
  [filter(prop('FN', text('émile', 'collation="i;ascii-casemap"'))), ''],
  [filter(prop('EMAIL', text('.com', 'match-type="ends-with"'))), 'a'],
  [filter(prop('EMAIL', text('ada', 'match-type="starts-with"'))), 'a'],
  [filter(prop('item1.EMAIL', text('.org'))), 'a'],
  [filter(prop('FN', text('ada', 'negate-condition="yes"'))), 'bc'],
  [filter(prop('EMAIL', '<r:is-not-defined/>')), 'b'],
  [filter(prop('TEL', type(text('CELL', 'match-type="equals"')))), 'b'],
  [filter(prop('EMAIL', type('<r:is-not-defined/>'))), 'c'],
  [filter(prop('EMAIL', text('.com') + type(text('home')), 'allof')), ''],
  [filter(prop('EMAIL', text('carl') + type(text('home')))), 'ac'],
  [filter(prop('NICKNAME') + prop('FN', text('carl'))), 'bc'],
  [filter(prop('EMAIL') + prop('FN', text('carl')), 'allof'), 'c'],
])('%s', async (content, expected) => {
  const rows = await table((await filled()).ada.report(BOOK, query(content)));
  expect(
    Object.keys(rows)
      .map((href) => href.at(-1))
      .join(''),
  ).toBe(expected);
});

test('limits, partial data and what is not supported', async () => {
  const { ada } = await filled();
  const limit = (count) => `<r:limit><r:nresults>${count}</r:nresults></r:limit>`;
  const partial = '<r:address-data><r:prop name="email" novalue="yes"/><r:prop name="UID"/></r:address-data>';
  expect(await dataOf(ada.report(BOOK, query(filter(''), limit(1), partial)))).toEqual([
    card('3.0', 'UID:a', 'item1.EMAIL;type=INTERNET;type=HOME:', 'EMAIL;TYPE=WORK:'),
    507,
  ]);
  expect(await dataOf(ada.report(BOOK, query(filter(''), limit(3))))).toEqual(Object.values(CARDS));
  expect(await refusal(ada.report(BOOK, query(filter(prop('FN', text('a', 'collation="x"'))))))).toBe(
    '403 supported-collation',
  );
  expect(await refusal(ada.report(BOOK, query('', '', '<r:address-data version="2.1"/>')))).toBe(
    '403 supported-address-data',
  );
});

test('a card is converted only when a report names the other version', async () => {
  const three = card(
    '3.0',
    'UID:a',
    'N:;;;;',
    'item1.TEL;TYPE=CELL,pref:1',
    'PHOTO;TYPE=PNG;ENCODING=b:AAAA',
    'BDAY;X-APPLE-OMIT-YEAR=1604:1604-12-10',
    'GEO:1.5;2',
    'X-ADDRESSBOOKSERVER-KIND:group',
  );
  const four = card(
    '4.0',
    'UID:a',
    'N:;;;;',
    'item1.TEL;TYPE=CELL;PREF=1:1',
    'PHOTO:data:image/png;base64,AAAA',
    'BDAY:--1210',
    'GEO:geo:1.5,2',
    'KIND:group',
  );
  for (const stored of [three, four]) {
    const { ada } = await filled({ a: stored });
    const as = async (version) =>
      (await dataOf(ada.report(BOOK, query('', '', `<r:address-data version="${version}"/>`))))[0];
    expect([(await as('3.0')).replace('ENCODING=b;TYPE=PNG', 'TYPE=PNG;ENCODING=b'), await as('4.0')]).toEqual([
      three,
      four,
    ]);
  }
});

test("an import takes Android's and Outlook's vCard 2.1, and names what is broken", async () => {
  const { ada } = await filled({});
  const android = card(
    '2.1',
    'N;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:M=C3=  ',
    '=BCller;J=C3=B6rg;;;',
    'TEL;CELL;PREF:+49 1',
    'TEL;X-CUSTOM(CHARSET=UTF-8,ENCODING=QUOTED-PRINTABLE,=42=C3=BC=72=6F):2',
    'PHOTO;ENCODING=BASE64;JPEG:AAAA',
    ' BBBB',
    'CC==',
    '',
  );
  const outlook = card(
    '2.1',
    'FN;CHARSET=Windows-1251:\xc0\xed\xff',
    'NOTE;ENCODING=QUOTED-PRINTABLE:a, b=0D=0A=',
    ' c:\\d=',
    '',
    'ORG:A\\;B;C',
  );
  const file = Buffer.from(android + card('3.0', 'FN:Broken', 'oops') + outlook + android, 'latin1');
  const lines = await ada.import(`${BOOK}?import`, 'text/vcard', file);
  expect(lines.slice(1, -1).map(({ item, outcome }) => `${item} ${outcome}`)).toEqual([
    '"Jörg Müller" (line 1) created',
    '"Broken" (line 12) failed',
    '"Аня" (line 17) created',
    '"Jörg Müller" (line 25) unchanged',
  ]);
  const stored = async ({ href }) => (await ada.read(href)).replace(/UID:\w+\r\n/, '');
  expect(await stored(lines[1])).toBe(
    card(
      '3.0',
      'N:Müller;Jörg;;;',
      'TEL;TYPE=CELL,PREF:+49 1',
      'TEL;TYPE=Büro:2',
      'PHOTO;ENCODING=b;TYPE=JPEG:AAAABBBBCC==',
      'FN:Jörg Müller',
    ),
  );
  expect(await stored(lines[3])).toBe(card('3.0', 'FN:Аня', 'NOTE:a\\, b\\n c:\\\\d', 'ORG:A\\;B;C', 'N:;;;;'));
  expect((await ada.import(`${BOOK}?import`, 'text/vcard', file)).at(-1)).toMatchObject({ created: 0, unchanged: 3 });
});
