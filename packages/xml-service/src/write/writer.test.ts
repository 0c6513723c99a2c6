import { expect, test } from 'vitest';
import { createElement, createXmlService, parseClarkNotation } from '../index.js';

const bare = { declaration: false };
const write = (value, options?) => createXmlService(options).write('r', value, bare);
const failure = (code) => expect.objectContaining({ code });

test('declares the namespaceMap on the root, and other namespaces where they are used', () => {
  const xml = createXmlService({ namespaceMap: { 'u:1': '', 'u:2': 'x1' } });
  const child = createElement('{u:3}c', [createElement('{u:3}d')], { '{u:1}k': 1, absent: undefined });
  expect(xml.write('{u:1}r', [{ '{u:2}a': 0, b: null }, child])).toBe(
    '<?xml version="1.0" encoding="utf-8"?>\n<r xmlns="u:1" xmlns:x1="u:2"><x1:a>0</x1:a><b xmlns=""/>' +
      '<x2:c xmlns:x2="u:3" xmlns:x3="u:1" x3:k="1"><x2:d/></x2:c></r>',
  );
});

test('writes every kind of value', () => {
  const value = {
    s: '<&>\r',
    b: false,
    n: 10n,
    d: new Date(0),
    m: new Map([['k', 1]]),
    l: new Set([{ i: 1 }, { i: 2 }]),
  };
  expect(write(value)).toBe(
    '<r><s>&lt;&amp;&gt;&#13;</s><b>false</b><n>10</n><d>1970-01-01T00:00:00.000Z</d><m><k>1</k></m>' +
      '<l><i>1</i><i>2</i></l></r>',
  );
  expect(write({ name: 'n', attributes: 'a', children: [] })).toBe(
    '<r><name>n</name><attributes>a</attributes><children/></r>',
  );
});

test('toXml comes before classMap, which also covers subclasses', () => {
  class Link {
    path = 'a';
  }
  class Sub extends Link {}
  class Own extends Link {
    toXml(writer) {
      writer.element('own', 1, { k: true });
    }
  }
  const xml = createXmlService({
    classMap: [[Link, (writer, link) => writer.attribute('to', writer.contextUri + link.path)]],
  });
  expect(xml.write('r', { a: new Sub(), b: new Own() }, { ...bare, contextUri: '/dav/' })).toBe(
    '<r><a to="/dav/a"/><b><own k="true">1</own></b></r>',
  );
});

test('streams', () => {
  const writer = createXmlService().createWriter(bare);
  writer.startElement('r');
  writer.element('a', 1);
  expect(writer.take()).toBe('<r><a>1</a>');
  expect(writer.take()).toBe('');
  expect(() => writer.end()).toThrow('"r" was not ended');
  writer.endElement();
  expect(writer.end()).toBe('</r>');
});

test.each(['\0', '\x1B', '\uFFFE', '\uD800', '\uDC00'])('%j is refused or replaced', (character) => {
  const value = createElement('a', `😀${character}`, { k: character });
  expect(() => write(character)).toThrow(failure('XML_UNWRITABLE'));
  expect(() => write(createElement('a', [], { k: character }))).toThrow(failure('XML_UNWRITABLE'));
  expect(write(value, { illegalCharacters: 'replace' })).toBe('<r><a k="\uFFFD">😀\uFFFD</a></r>');
});

test.each(['', '1a', 'a b', 'p:a', 'a>', '{u}', '{u', 'u}a', '{\0}a', 'a\uD800', '{http://www.w3.org/2000/xmlns/}a'])(
  'refuses the name %j',
  (name) => {
    expect(() => write({ [name]: 1 })).toThrow(failure('XML_INVALID_NAME'));
    expect(() => write(createElement('a', [], { [name]: 1 }))).toThrow(failure('XML_INVALID_NAME'));
  },
);

test.each([{ u: 'xml' }, { u: 'xmlns' }, { u: 'a b' }, { '': 'p' }, { u: 'p', v: 'p' }])(
  'refuses the namespaceMap %j',
  (namespaceMap) => expect(() => createXmlService({ namespaceMap })).toThrow(failure('XML_INVALID_NAME')),
);

test('a refused call leaves the document well-formed', () => {
  const writer = createXmlService().createWriter(bare);
  expect(() => writer.end()).toThrow('needs a root');
  expect(() => writer.write('text')).toThrow('inside the root');
  writer.startElement('r', { k: 1 });
  expect(() => writer.attribute('{}k', 2)).toThrow('given twice');
  expect(() => writer.attribute('xmlns', 'u')).toThrow('namespaceMap');
  expect(() => writer.attribute('{u}k', '\0')).toThrow('U+0000');
  writer.element('{u}a');
  expect(() => writer.attribute('late', 1)).toThrow('before');
  writer.endElement();
  expect(() => writer.endElement()).toThrow('no open element');
  expect(() => writer.element('second')).toThrow('one root');
  expect(writer.end()).toBe('<r k="1"><x1:a xmlns:x1="u"/></r>');
});

const cycle = {};
cycle.self = cycle;
const selfWriting = { toXml: (writer) => writer.element('a', selfWriting) };

test.each([
  ['holds itself', cycle],
  ['holds itself', selfWriting],
  ['classMap', new URL('http://example.org')],
  ['classMap', Buffer.from('x')],
  ['classMap', Promise.resolve()],
  ['function', () => 1],
  ['invalid Date', new Date(Number.NaN)],
  ['did not start', { toXml: (writer) => writer.endElement() }],
  ['left an element open', { toXml: (writer) => writer.startElement('a') }],
  ['return nothing', { toXml: () => 'text' }],
])('refuses a value that it cannot write: %s', (message, value) => {
  expect(() => write(value)).toThrow(message);
});

test('parseClarkNotation', () => {
  expect(parseClarkNotation('{DAV:}prop')).toEqual({ namespace: 'DAV:', localName: 'prop' });
  expect(parseClarkNotation('{a}b}c')).toEqual({ namespace: 'a}b', localName: 'c' });
  for (const name of ['a', '{}a']) expect(parseClarkNotation(name)).toEqual({ namespace: '', localName: 'a' });
});
