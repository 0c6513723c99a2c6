import { createElement, createXmlService, parseClarkNotation, parseElement, textOf } from '@sabrewing/xml-service';
import * as dav from '@sabrewing/xml-service/dav';
import { expect } from 'vitest';
import { all, failure, rows } from './rows.test-support.js';

const bare = { declaration: false };
const contextUri = 'https://a.test/';
const links = createXmlService({ elementMap: { a: (element, context) => context.resolveUri(textOf(element)) } });

class Author {
  name = '';
}

rows('XML', {
  'new Sabre': () => {
    const classMap = [[URL, (writer, url) => writer.write(url.href)]];
    const xml = createXmlService({
      elementMap: { '{u}a': (a) => new URL(textOf(a)) },
      namespaceMap: { u: 'p' },
      classMap,
    });
    const text = '<p:a xmlns:p="u">https://a.test/</p:a>';
    expect(xml.write('{u}a', xml.parseSync(text).value, bare)).toBe(text);
  },
  'parse(': async () => {
    const result = { name: '{}a', attributes: new Map(), value: `${contextUri}b` };
    expect([await links.parse('<a>b</a>', { contextUri }), links.parseSync('<a>b</a>', { contextUri })]).toEqual([
      result,
      result,
    ]);
  },
  async expect() {
    expect(links.expectSync('a', '<a>b</a>')).toBe('b');
    expect(await failure(links.expect('a', '<b/>'))).toMatchObject({ code: 'XML_UNEXPECTED' });
  },
  'write(': () =>
    expect(links.write('a', { toXml: (writer) => writer.write(writer.contextUri) }, { contextUri })).toContain(
      contextUri,
    ),
  mapValueObject() {
    const xml = createXmlService();
    xml.mapValueObject('author', Author);
    expect(xml.parseSync('<author><name>Ada</name></author>').value).toStrictEqual(
      Object.assign(new Author(), { name: 'Ada' }),
    );
  },
  writeValueObject() {
    const xml = createXmlService();
    xml.mapValueObject('author', Author, { name: { type: 'string', from: 'attribute' } });
    expect(xml.writeValueObject(new Author(), bare)).toBe('<author name=""/>');
  },
  'Service::': () => expect(parseClarkNotation('{u}a')).toEqual({ namespace: 'u', localName: 'a' }),
  async getReader() {
    const writer = links.createWriter();
    writer.element('list', [{ n: 1 }, { n: 2 }]);
    expect(await all(links.createReader().values(writer.end(), 'n'))).toEqual(['1', '2']);
  },
  Element() {
    class Note {
      static fromXml = (element) => Object.assign(new Note(), { text: textOf(element) });
      toXml = (writer) => writer.write(this.text);
    }
    const xml = createXmlService({ elementMap: { note: Note } });
    expect(xml.write('note', xml.expectSync('note', '<note>a</note>'), bare)).toBe('<note>a</note>');
  },
  async $options() {
    const codeOf = async (text, limits) => (await failure(links.parse(text, limits))).code;
    const codes = [codeOf('<!DOCTYPE a><a/>'), codeOf('<a/>', { maxBytes: 2 }), codeOf('<a><b/></a>', { maxDepth: 1 })];
    expect(await Promise.all(codes)).toEqual(['XML_DTD', 'XML_TOO_LARGE', 'XML_TOO_DEEP']);
  },
  'Sabre\\DAV': () =>
    expect(dav.createDavXmlService().parseSync(dav.formatPropFind({ type: 'propname' })).value).toEqual({
      type: 'propname',
    }),
  async Response() {
    expect(await all(dav.readMultiStatus(dav.formatMultiStatus([{ href: '/a', status: 404 }])))).toMatchObject([
      { href: '/a', status: 404 },
    ]);
  },
  Request() {
    const pairs = [
      [dav.readPropFind, dav.formatPropFind, { type: 'prop', names: ['{u}a'] }],
      [dav.readPropertyUpdate, dav.formatPropertyUpdate, [{ type: 'remove', name: '{u}a' }]],
      [dav.readMkcol, dav.formatMkcol, { resourceType: ['{u}a'], properties: [] }],
    ];
    for (const [read, format, value] of pairs) expect(read(parseElement(format(value)))).toEqual(value);
  },
  Property() {
    const element = dav.resourceTypeElement(['{u}a']);
    expect([element.children, dav.readResourceType(element)]).toEqual([[createElement('{u}a')], ['{u}a']]);
  },
});
