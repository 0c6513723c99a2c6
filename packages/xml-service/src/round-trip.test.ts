import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { createDavXmlService } from './dav/index.js';
import {
  childElements,
  createElement,
  createXmlService,
  formatElement,
  isXmlError,
  parseElement,
  readDocument,
  textOf,
} from './index.js';

const runs = { seed: 4918, numRuns: 300 };

const legal = fc.string({
  unit: fc.constantFrom(...'ab :&<>"\'\t\n\r]é\x85\u2028\uFEFF\uFFFD日😀', ']]>', '&amp;', 'p:'),
});
const namespace = fc.constantFrom('', 'DAV:', 'u:1', 'u:2', 'u:{"&\n}', ' u ', 'http://www.w3.org/XML/1998/namespace');
const name = fc
  .tuple(namespace, fc.constantFrom('a', 'b-1', 'é', '𐀀', '__proto__', 'x1'))
  .map(([uri, local]) => `{${uri}}${local}`);
const { tree } = fc.letrec((tie) => ({
  node: fc.oneof({ maxDepth: 3 }, legal, tie('tree')),
  tree: fc
    .tuple(name, fc.array(tie('node'), { maxLength: 4 }), fc.dictionary(name, legal, { maxKeys: 3 }))
    .map((parts) => createElement(...parts)),
}));
const cuts = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });

function shape(element) {
  const children = [];
  for (const child of element.children) {
    if (typeof child !== 'string') children.push(shape(child));
    else if (typeof children.at(-1) === 'string') children.push(children.pop() + child);
    else if (child) children.push(child);
  }
  return { name: element.name, attributes: [...element.attributes], children };
}

function* chunked(whole, sizes) {
  for (let start = 0, turn = 0; start < whole.length; turn++) {
    const end = start + sizes[turn % sizes.length];
    yield whole.slice(start, end);
    start = end;
  }
}

/** saxes' own namespace checks are independent of ours. */
const assertWellFormed = (text) => new SaxesParser({ xmlns: true }).write(text).close();

test('what is written reads back the same, under any namespaceMap', () => {
  const maps = fc.constantFrom({}, { 'u:1': '' }, { 'DAV:': 'x1', 'u:2': 'p' });
  fc.assert(
    fc.property(tree, maps, (element, namespaceMap) => {
      const writer = createXmlService({ namespaceMap }).createWriter();
      writer.write(element);
      const text = writer.end();
      assertWellFormed(text);
      expect(shape(parseElement(text))).toEqual(shape(element));
    }),
    runs,
  );
});

test('an element keeps its meaning out of its document, and inside another', () => {
  const other = createXmlService({ namespaceMap: { 'u:2': '', 'u:other': 'x1', 'u:1': 'x2' } });
  fc.assert(
    fc.property(tree, (element) => {
      const source = createXmlService({ namespaceMap: { 'u:1': '' } }).write('{u:1}root', element);
      const [parsed] = childElements(parseElement(source));
      for (const part of [parsed, ...childElements(parsed)]) {
        const stored = formatElement(part);
        expect(shape(parseElement(stored))).toEqual(shape(part));
        const [moved] = parseElement(other.write('{u:2}root', parseElement(stored))).children;
        expect(shape(moved)).toEqual(shape(part));
      }
    }),
    runs,
  );
});

test('any chunking and any encoding give the same tree', async () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const encode = fc.constantFrom(
    (text) => text,
    (text) => Buffer.from(text),
    utf16,
    (text) => utf16(text).swap16(),
  );
  const start = fc.tuple(fc.constantFrom('', '\uFEFF'), fc.constantFrom('', '\r\n', '<?xml version="1.0"?>'));
  await fc.assert(
    fc.asyncProperty(
      tree,
      encode,
      start,
      cuts,
      fc.constantFrom('\n', '\r\n', '\r'),
      async (element, to, head, sizes, eol) => {
        const input = to(head.join('') + formatElement(element).replaceAll('\n', eol));
        expect(shape(await readDocument(chunked(input, sizes)))).toEqual(shape(element));
      },
    ),
    runs,
  );
});

test('any string at all is written well-formed, or refused', () => {
  const any = fc.string({ unit: fc.constantFrom(...'a<&"{}:\0\x1F\uFFFE\uFFFF\r', '\uD83D', '\uDE00', 'xmlns') });
  const xml = createXmlService({ illegalCharacters: 'replace' });
  fc.assert(
    fc.property(any, any, (text, label) => {
      const expected = text.toWellFormed().replaceAll(/[^\r -\uFFFD]/g, '\uFFFD');
      expect(textOf(parseElement(xml.write('a', text)))).toBe(expected);
      try {
        assertWellFormed(xml.write('a', createElement(label, text, { [label]: text })));
      } catch (error) {
        expect(error).toMatchObject({ code: 'XML_INVALID_NAME' });
      }
    }),
    runs,
  );
});

test('only XmlError comes out of junk', async () => {
  const xml = createDavXmlService();
  const tags = [
    'multistatus',
    'response',
    'propstat',
    'status',
    'propfind',
    'lockinfo',
    'mkcol',
    'set',
    'prop',
    'href',
  ];
  const { dav } = fc.letrec((tie) => ({
    dav: fc
      .tuple(fc.constantFrom(...tags), fc.array(fc.oneof({ maxDepth: 3 }, legal, tie('dav')), { maxLength: 3 }))
      .map(([tag, children]) => createElement(`{DAV:}${tag}`, children)),
  }));
  const damaged = fc
    .tuple(fc.oneof(tree, dav), fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 2 }))
    .map(([element, edits]) => {
      const bytes = Buffer.from(`<?xml version="1.0" encoding="utf-8"?>${formatElement(element)}`);
      for (const [index, byte] of edits) bytes[index % bytes.length] = byte;
      return bytes;
    });
  const encoding = fc.constantFrom(undefined, undefined, 'utf-16', 'latin1', 'shift_jis', 'replacement', '?');
  await fc.assert(
    fc.asyncProperty(fc.oneof(fc.uint8Array(), damaged), cuts, encoding, async (bytes, sizes, encoding) => {
      const result = await xml.parse(chunked(bytes, sizes), { encoding }).catch((error) => error);
      if (result instanceof Error)
        expect([isXmlError(result), result.line > 0, result.column > 0]).not.toContain(false);
      else expect(result.name).toMatch(/^\{/);
    }),
    { ...runs, numRuns: 2000 },
  );
});
