import { expect, test } from 'vitest';
import { childElements, createElement, createXmlService, formatElement, parseElement, textOf } from '../index.js';

const firstChild = (text) => childElements(parseElement(text))[0];

test.each([
  [
    'prefixes, attributes, mixed content and white space',
    '<r xmlns:z="u:z" xmlns:y="u:y"><z:p y:a="&#9;1"> 😀 <b>&#13;</b>\n</z:p></r>',
    '<z:p xmlns:z="u:z" xmlns:y="u:y" y:a="&#9;1"> 😀 <b>&#13;</b>\n</z:p>',
  ],
  [
    'what QNames rely on, and nothing else from outside',
    '<r xmlns:xs="u:xs" xmlns:q="u:q" xmlns:idle="u:idle"><p t="xs:int"><i>/q:a[1]</i></p></r>',
    '<p xmlns:xs="u:xs" xmlns:q="u:q" t="xs:int"><i>/q:a[1]</i></p>',
  ],
  [
    'the default namespace for a bare QName',
    '<r xmlns="u:d" xmlns:z="u:z"><z:p t="int"/></r>',
    '<z:p xmlns:z="u:z" xmlns="u:d" t="int"/>',
  ],
  [
    'its own declarations',
    '<r xmlns:z="u:0"><z:p xmlns:z="u:z" xmlns:k="u:k"/></r>',
    '<z:p xmlns:z="u:z" xmlns:k="u:k"/>',
  ],
  [
    'two prefixes for one namespace, declared once',
    '<r xmlns:a="u" xmlns:b="u"><p><a:x/><b:x/><a:x/></p></r>',
    '<p xmlns:a="u" xmlns:b="u"><a:x/><b:x/><a:x/></p>',
  ],
  ['no namespace', '<r xmlns="u"><p xmlns="">v</p></r>', '<p>v</p>'],
])('a fragment keeps %s', (_, document, fragment) => {
  expect(formatElement(firstChild(document))).toBe(fragment);
  expect(formatElement(parseElement(fragment))).toBe(fragment);
});

test('a fragment overrides the prefixes of the document that it is put in', () => {
  const xml = createXmlService({ namespaceMap: { 'DAV:': 'd' } });
  expect(xml.write('{DAV:}prop', parseElement('<d:p xmlns:d="u">d:q</d:p>'), { declaration: false })).toBe(
    '<d:prop xmlns:d="DAV:"><d:p xmlns:d="u">d:q</d:p></d:prop>',
  );
});

test('a parsed element can be renamed and added to', () => {
  const parsed = parseElement('<p:a xmlns:p="u:1" xmlns="u:2"><b/></p:a>');
  const children = [...parsed.children, createElement('c')];
  expect(formatElement({ ...parsed, name: '{u:3}a', children })).toBe(
    '<x1:a xmlns:p="u:1" xmlns="u:2" xmlns:x1="u:3"><b/><c xmlns=""/></x1:a>',
  );
  const bare = parseElement(formatElement({ ...parsed, name: '{}a' }));
  expect([bare.name, bare.children[0].name]).toEqual(['{}a', '{u:2}b']);
});

test('depth does not overflow the stack', () => {
  const text = `${'<a>'.repeat(30_000)}x${'</a>'.repeat(30_000)}`;
  const root = parseElement(text, { maxDepth: Infinity });
  expect(formatElement(root)).toBe(text);
  expect(textOf(root)).toBe('x');
  expect(() => createXmlService({ maxDepth: Infinity }).parseSync(text)).toThrow('cannot be mapped');
});
