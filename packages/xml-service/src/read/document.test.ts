import { Readable } from 'node:stream';
import { describe, expect, test, vi } from 'vitest';
import { childElement, childElements, isXmlError, parseElement, readDocument, textOf } from '../index.js';

test('resolves names, whatever the prefixes', () => {
  const root = parseElement(
    '<a xmlns="u:1" xmlns:p="u:2" id="1" p:id="2" xml:lang="en"><p:b xmlns:p="u:3"/><p:b/><c xmlns=""/><c/></a>',
  );
  expect(root.name).toBe('{u:1}a');
  expect(Object.fromEntries(root.attributes)).toEqual({
    id: '1',
    '{u:2}id': '2',
    '{http://www.w3.org/XML/1998/namespace}lang': 'en',
  });
  expect(childElements(root).map(({ name }) => name)).toEqual(['{u:3}b', '{u:2}b', '{}c', '{u:1}c']);
  expect(childElement(root, 'c')).toBe(root.children[2]);
  expect(childElements(root, '{}c')).toEqual([root.children[2]]);
});

test('joins text across CDATA, comments and references, and normalizes line ends', () => {
  const root = parseElement('<a v="1\n2&#10;">x<![CDATA[<&]]><!-- c --><?p i?>&amp;&#x1F600;\r\n\r<b>007</b> </a>');
  expect(root.children[0]).toBe('x<&&😀\n\n');
  expect(root.attributes.get('v')).toBe('1 2\n');
  expect(textOf(root)).toBe('x<&&😀\n\n007 ');
});

test('keeps outer prefixes while thousands of others come and go', () => {
  const items = Array.from({ length: 5000 }, (_, i) => `<p${i}:a xmlns:p${i}="u:${i}"/>`).join('');
  expect(parseElement(`<r xmlns:k="u:k">${items}<k:z/></r>`).children.at(-1).name).toBe('{u:k}z');
  expect(() => parseElement(`<r>${items}<p4999:a/></r>`)).toThrow('"p4999" is not declared');
});

test.each([
  '',
  'text',
  '<a>',
  '<a></b>',
  '<a/><a/>',
  '<a>&nbsp;</a>',
  '<a>&constructor;</a>',
  '<a>\0</a>',
  '<?xml version="1.1"?><a>&#1;</a>',
  '<a>\uD800<b/></a>',
  '<a>\uDC00</a>',
  '<a/>\uD800',
  '<p:a/>',
  '<a p:b=""/>',
  '<r><a xmlns:p="u"/><p:a/></r>',
  '<a xmlns:p=""/>',
  '<a xmlns:="u"/>',
  '<a xmlns:xml="u"/>',
  '<a xmlns:xmlns="u"/>',
  '<a xmlns="http://www.w3.org/2000/xmlns/"/>',
  '<a xmlns:p="http://www.w3.org/XML/1998/namespace"/>',
  '<xmlns:a/>',
  '<:a/>',
  '<p:1 xmlns:p="u"/>',
  '<p:a:b xmlns:p="u"/>',
  '<a b="" b=""/>',
  '<a __proto__="" __proto__=""/>',
  '<a xmlns:p="u" xmlns:q="u" p:b="" q:b=""/>',
])('refuses %j', async (text) => {
  await expect(readDocument(text)).rejects.toMatchObject({ code: 'XML_MALFORMED', line: 1 });
});

test('an error gives its place, and stays short', async () => {
  const error = await readDocument('<a>\n  <b></c>').catch((error) => error);
  expect(error).toMatchObject({ name: 'XmlError', line: 2, column: 9 });
  expect(error.message).toBe('The XML is not well-formed: unexpected close tag (line 2, column 9)');
  expect((await readDocument(`<${'a'.repeat(9999)}>`).catch((error) => error)).message.length).toBeLessThan(250);
});

test('isXmlError knows errors from another copy of the package', async () => {
  vi.resetModules();
  const copy = await import('../index.js');
  expect(copy.isXmlError).not.toBe(isXmlError);
  expect(isXmlError(await copy.readDocument('<').catch((error) => error))).toBe(true);
  expect([new Error('x'), null, 'x', { code: 'XML_DTD' }].some(isXmlError)).toBe(false);
});

describe('limits', () => {
  test.each([
    ['XML_DTD', '<!-- c --><!DOCTYPE a [', '<!ENTITY e "x">', {}, 0],
    ['XML_TOO_DEEP', '<a>', '<a>', {}, 256],
    ['XML_TOO_LARGE', '<a>', 'x', { maxBytes: 100 }, 98],
  ])('%s stops a long stream at once, and closes it', async (code, head, filler, options, chunks) => {
    let taken = 0;
    let closed = false;
    async function* input() {
      try {
        yield Buffer.from(head);
        while (taken++ < 10_000) yield Buffer.from(filler);
      } finally {
        closed = true;
      }
    }
    await expect(readDocument(input(), options)).rejects.toMatchObject({ code });
    expect({ taken, closed }).toEqual({ taken: chunks, closed: true });
  });

  test('each allows exactly what it says', () => {
    const text = '<a xmlns="u:1"><b>é</b></a>';
    expect(textOf(parseElement(text, { maxBytes: 28, maxDepth: 2, maxNamespaceLength: 3 }))).toBe('é');
    expect(() => parseElement(text, { maxBytes: 27 })).toThrow('maxBytes (27)');
    expect(() => parseElement(text, { maxDepth: 1 })).toThrow('maxDepth (1)');
    expect(() => parseElement(text, { maxNamespaceLength: 2 })).toThrow('maxNamespaceLength (2)');
    expect(() => parseElement(text, { maxBytes: Number.NaN })).toThrow(TypeError);
  });

  test('the word DOCTYPE in a comment or CDATA is no DTD', () => {
    expect(textOf(parseElement('<!-- <!DOCTYPE a> --><a><![CDATA[<!DOCTYPE a>]]></a>'))).toBe('<!DOCTYPE a>');
  });
});

describe('input', () => {
  const encoded = () => new TextEncoder().encode('<a>é</a>');
  test.each([
    ['an ArrayBuffer', () => encoded().buffer],
    ['a Node stream', () => Readable.from([encoded().subarray(0, 4), encoded().subarray(4)])],
    ['a Node stream of strings', () => Readable.from(['<a>', 'é</a>'])],
    ['a web stream', () => new Blob([encoded()]).stream()],
    ['a web stream that is not iterable', () => ({ getReader: () => new Blob([encoded()]).stream().getReader() })],
  ])('reads %s', async (_, input) => {
    expect(textOf(await readDocument(input()))).toBe('é');
  });

  test('an error from the stream passes through unchanged', async () => {
    const error = new Error('reset');
    await expect(readDocument(new Readable().destroy(error))).rejects.toBe(error);
    await expect(readDocument(new ReadableStream({ pull: (stream) => stream.error(error) }))).rejects.toBe(error);
  });

  test.each([[null], [{}], [[1]], [['<a>', Buffer.from('</a>')]]])('rejects %j with a TypeError', async (input) => {
    await expect(readDocument(input)).rejects.toThrow(TypeError);
  });
});
