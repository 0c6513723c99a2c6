import { expect, test } from 'vitest';
import { createXmlService, keyValue, nameList, repeatingElements, textOf } from './index.js';

const collect = async (iterable) => {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
};

test('an unmapped document gives text and entries, which write back', async () => {
  const xml = createXmlService();
  const { name, attributes, value } = await xml.parse('<r v="1">\n <a k="x">007</a>\n <p>one <b>two</b> </p><e/></r>');
  expect([name, attributes.get('v')]).toEqual(['{}r', '1']);
  expect(value[0]).toEqual({ name: '{}a', attributes: new Map([['k', 'x']]), value: '007' });
  expect(xml.write(name, value, { declaration: false })).toBe('<r><a k="x">007</a><p>one <b>two</b> </p><e/></r>');
});

test('elementMap takes functions, classes and the helpers', () => {
  class Link {
    constructor(uri) {
      this.uri = uri;
    }
    static fromXml(element, context) {
      return new Link(context.resolveUri(textOf(element)));
    }
  }
  const size = (element) => Number(textOf(element));
  const xml = createXmlService({
    elementMap: {
      r: keyValue,
      '{}kinds': nameList,
      links: repeatingElements('link'),
      link: Link,
      sizes: repeatingElements('n', size),
    },
  });
  const text = '<r><kinds><a/><b/><a/></kinds><links><link>../b</link><x/></links><sizes><n>4</n></sizes></r>';
  expect(Object.fromEntries(xml.expectSync('r', text, { contextUri: 'https://example.org/a/' }))).toStrictEqual({
    '{}kinds': ['{}a', '{}b'],
    '{}links': [new Link('https://example.org/b')],
    '{}sizes': [4],
  });
});

test.each([
  [undefined, 'a', 'a'],
  ['/dav/x', 'a?q', '/dav/a?q'],
  ['/dav/', 'https://example.org/a', 'https://example.org/a'],
])('against %s, %s resolves to %s', (contextUri, reference, uri) => {
  expect(createXmlService().createReader({ contextUri }).resolveUri(reference)).toBe(uri);
});

test('expect takes several roots, and refuses another at its start tag', async () => {
  const xml = createXmlService();
  expect(await xml.expect(['{u}a', 'b'], '<b>x</b>')).toBe('x');
  await expect(xml.expect('{u}a', '<html><br></html>')).rejects.toMatchObject({
    code: 'XML_UNEXPECTED',
    message: 'Expected the element {u}a, but found "{}html" (line 1, column 6)',
  });
});

test('a call can override the limits of its service', async () => {
  const xml = createXmlService({ maxDepth: 1, maxBytes: 20 });
  await expect(xml.parse('<a><b/></a>', { maxDepth: undefined })).rejects.toMatchObject({ code: 'XML_TOO_DEEP' });
  await expect(collect(xml.createReader().events(' '.repeat(21)))).rejects.toMatchObject({ code: 'XML_TOO_LARGE' });
  expect(xml.parseSync('<a><b/></a>', { maxDepth: 2 }).value).toHaveLength(1);
});

test('options are checked when the service is made', () => {
  expect(() => createXmlService({ maxDepth: -1 })).toThrow('maxDepth');
  expect(() => createXmlService({ elementMap: { 'd:prop': textOf } })).toThrow('not an XML name');
  for (const entry of [class {}, 'text', undefined]) {
    expect(() => createXmlService({ elementMap: { a: entry } })).toThrow('static fromXml');
  }
});

test('the reader gives events, elements and values', async () => {
  const reader = createXmlService({ elementMap: { i: (element) => Number(textOf(element)) } }).createReader();
  expect(await collect(reader.events('<r k="v">t<i/></r>'))).toEqual([
    { type: 'start', name: '{}r', attributes: new Map([['k', 'v']]), depth: 0 },
    { type: 'text', text: 't' },
    { type: 'start', name: '{}i', attributes: new Map(), depth: 1 },
    { type: 'end', name: '{}i', depth: 1 },
    { type: 'end', name: '{}r', depth: 0 },
  ]);
  const text = '<r><i>1</i><g><i>2<i>3</i></i></g></r>';
  expect(await collect(reader.values(text, 'i'))).toEqual([1, 23]);
  expect((await collect(reader.elements(text, (_, depth) => depth === 3))).map(textOf)).toEqual(['3']);
});

test('the reader pulls no more than it is asked for, and closes the input', async () => {
  const log = [];
  async function* input() {
    try {
      yield '<r>';
      for (let i = 0; i < 100; i++) yield `<i>${log.push('pull')}</i>`;
    } finally {
      log.push('closed');
    }
  }
  for await (const value of createXmlService().createReader().values(input(), 'i')) if (value === '2') break;
  expect(log).toEqual(['pull', 'pull', 'closed']);
});

test('xml:space keeps the white space between elements, until it is overridden', () => {
  const xml = createXmlService();
  const { value } = xml.parseSync(
    '<r> <p xml:space="preserve"><b><i/> <i/></b> <b xml:space="default"> <i/> </b></p> <p> <i/> </p></r>',
  );
  expect(xml.write('r', value, { declaration: false })).toBe(
    '<r><p xml:space="preserve"><b><i/> <i/></b> <b xml:space="default"><i/></b></p><p><i/></p></r>',
  );
});
