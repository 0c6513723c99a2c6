import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createXmlService } from '../index.js';

class Price {
  currency = 'EUR';
  amount = 0;
}
class Book {
  title = '';
  tags = [];
}

const xml = createXmlService({ namespaceMap: { 'u:b': '' } });
xml.mapValueObject('{u:b}book', Book, {
  title: { type: 'string', required: true },
  id: { type: 'bigint', from: 'attribute' },
  pages: 'number',
  sold: 'boolean',
  printed: 'date',
  tags: { type: 'string', list: true, name: '{}tag' },
  price: Price,
  parts: { type: Book, list: true, name: 'part' },
});
xml.mapValueObject('{u:b}price', Price, {
  amount: { type: 'number', from: 'text' },
  currency: { type: 'string', from: 'attribute' },
});
const make = (type, fields) => Object.assign(new type(), fields);
const read = (content) => xml.expectSync(Book, `<book xmlns="u:b"><title>t</title>${content}</book>`);

test('writes and reads every kind of field', async () => {
  const book = make(Book, {
    title: ' 007 ',
    id: 2n ** 64n,
    sold: false,
    tags: ['a', ''],
    price: make(Price, { amount: 9.5 }),
    parts: [make(Book, { title: 'I' })],
  });
  const text = xml.writeValueObject(book, { declaration: false });
  expect(text).toBe(
    '<book xmlns="u:b" id="18446744073709551616"><title> 007 </title><sold>false</sold><tag xmlns="">a</tag>' +
      '<tag xmlns=""/><price currency="EUR">9.5</price><part><title>I</title></part></book>',
  );
  expect(await xml.expect(Book, text)).toStrictEqual(book);
  expect((await xml.parse(text)).value).toStrictEqual(book);
});

test('any number and any date survive', () => {
  fc.assert(
    fc.property(fc.double(), fc.date({ noInvalidDate: true }), (pages, printed) => {
      const book = make(Book, { pages: pages + 0, printed });
      expect(xml.expectSync(Book, xml.writeValueObject(book))).toStrictEqual(book);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['<pages>\n +1e2 </pages><unknown/>', { pages: 100 }],
  ['<pages/><sold> </sold>', {}],
  ['<sold>1</sold>', { sold: true }],
  ['<printed>2024-02-29</printed>', { printed: new Date('2024-02-29T00:00:00Z') }],
  ['<printed>2024-01-01T10:00:00</printed>', { printed: new Date('2024-01-01T10:00:00Z') }],
  ['<printed>2024-01-01T00:00:00+02:00</printed>', { printed: new Date('2023-12-31T22:00:00Z') }],
])('reads %j', (content, fields) => {
  expect(read(content)).toStrictEqual(make(Book, { title: 't', ...fields }));
});

test.each([
  ['<pages>0x10</pages>', '{u:b}pages cannot be read as a number: "0x10" (line 1, column 41)'],
  ['<pages>9007199254740993</pages>', 'number'],
  ['<sold>yes</sold>', 'boolean'],
  ['<printed>2023-02-29</printed>', 'date'],
  ['<printed>01/02/2024</printed>', 'date'],
  ['<title>again</title>', 'only one element {u:b}title'],
  ['<part/>', 'lacks the required element {u:b}title'],
])('refuses %s', (content, message) => {
  expect(() => read(content)).toThrow(
    expect.objectContaining({ code: 'XML_UNEXPECTED', message: expect.stringContaining(message) }),
  );
});

test('a nested object may be a literal', () => {
  const text = xml.writeValueObject(make(Book, { price: { currency: 'USD', amount: 1 } }));
  expect(text).toContain('<price currency="USD">1</price>');
});

test('names what is wrong with an object or a mapping', () => {
  expect(() => xml.writeValueObject(make(Book, { pages: '1' }))).toThrow('pages must hold a number');
  expect(() => xml.writeValueObject(make(Book, { title: null }))).toThrow('required field title');
  expect(() => xml.writeValueObject(new (class Stray {})())).toThrow('Stray is not mapped');
  expect(() => xml.mapValueObject('again', Book, {})).toThrow('already mapped');
  const map = (fields) => () => createXmlService().mapValueObject('a', Book, fields);
  expect(map({ title: 'text' })).toThrow('needs a type');
  expect(map({ tags: { type: 'string', list: true, from: 'attribute' } })).toThrow('must be an element');
  expect(map({ title: 'string', tags: { type: 'string', name: 'title' } })).toThrow('same element');
});

test('without a list of fields, those of a new instance are mapped by their initial values', () => {
  class Street {
    name = '';
    number = 0;
  }
  class Town {
    name;
    big = false;
    founded = new Date(0);
    street = [];
    nickname = [];
    motto = null;
    greet = () => 'Hello';
  }
  const xml = createXmlService({ namespaceMap: { 'urn:x': '' } });
  xml.mapValueObject('{urn:x}town', Town);
  xml.mapValueObject('{urn:x}street', Street);
  const text =
    '<town xmlns="urn:x"><name>Ely</name><big>true</big><founded>0673-01-01T00:00:00.000Z</founded>' +
    '<street><name>Mill Lane</name><number>7</number></street><nickname>a</nickname><nickname>b</nickname></town>';
  const town = xml.expectSync(Town, text);
  expect(town).toMatchObject({ name: 'Ely', big: true, nickname: ['a', 'b'], motto: null });
  expect(town.street).toStrictEqual([Object.assign(new Street(), { name: 'Mill Lane', number: 7 })]);
  expect(town.founded.getUTCFullYear()).toBe(673);
  expect(xml.writeValueObject(town, { declaration: false })).toBe(text);
  expect(() => xml.mapValueObject('bare', class Bare {})).toThrow('A new Bare has no fields');
});
