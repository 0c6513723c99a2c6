import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatElement, parseElement, readDocument, textOf } from '../index.js';

const byteByByte = (bytes) => Array.from(bytes, (byte) => Uint8Array.of(byte));

test.each([
  ['R&D', 'R&D', 'markup'],
  ['a & b; c &', 'a & b; c &', 'markup'],
  ['x&nbsp;y', 'x&nbsp;y', 'markup'],
  ['&#; &#xZ; &amp', '&#; &#xZ; &amp', 'markup'],
  ['1 < 2 <3 ]]>', '1 < 2 <3 ]]>', 'markup'],
  ['<![CDATA[&amp; & <]]>&<!-- <![CDATA[ -->&amp;', '&amp; & <&&', 'markup'],
  ['a\x01b&#0;&#xD800;&#x110000;&#233;', 'a\uFFFDb\uFFFD\uFFFD\uFFFDé', 'character'],
  ['<![CDATA[\x1B]]>', '\uFFFD', 'character'],
  ['caf\xE9 \xC3\xA9', 'caf\uFFFD é', 'character'],
])('%j is read only if it may be mended, however it is cut', async (content, text, flaw) => {
  const bytes = Buffer.from(`<a>${content}</a>`, 'latin1');
  for (const input of [bytes, byteByByte(bytes)]) {
    expect(textOf(await readDocument(input, { mend: (found) => found === flaw }))).toBe(text);
    await expect(readDocument(input, { mend: (found) => found !== flaw })).rejects.toMatchObject({ name: 'XmlError' });
    await expect(readDocument(input)).rejects.toMatchObject({ name: 'XmlError' });
  }
});

test('mends an attribute, and a document in UTF-16', () => {
  const bytes = Buffer.from('\uFEFF<a b="x&y">&</a>', 'utf16le');
  expect(formatElement(parseElement(bytes, { mend: () => true }))).toBe('<a b="x&amp;y">&amp;</a>');
});

test.each(['<a>R&D', '<a>&</b>', '<a><![CDATA[x</a>', '<a/>&', '<!DOCTYPE a><a/>'])('%s is still refused', (text) => {
  expect(() => parseElement(text, { mend: () => true })).toThrow(expect.objectContaining({ name: 'XmlError' }));
});

test('a well-formed document reads the same, however it is cut', async () => {
  const parts = ['&amp;', '&#65;', '&#x1F600;', ']', ']] >', '-', '?', '😀', '<é/>', '<B a="&lt;"/>', '<?p & <1 ??>'];
  parts.push('<![CDATA[& <1 ]]]>', '<![CDATA[]]>', '<!-- & <![CDATA[ - -->', '<!---->', '\r\n');
  const mend = () => expect.unreachable('nothing is to be mended');
  const isUnchanged = async (content, size) => {
    const text = `<?xml version="1.0"?><a>${content.join('')}</a>`;
    const pieces = text.match(new RegExp(`.{1,${size}}`, 'gs'));
    expect(formatElement(await readDocument(pieces, { mend }))).toBe(formatElement(parseElement(text)));
  };
  const documents = fc.array(fc.constantFrom(...parts));
  await fc.assert(fc.asyncProperty(documents, fc.integer({ min: 1, max: 12 }), isUnchanged), { seed: 1, numRuns: 500 });
});
