import { describe, expect, test } from 'vitest';
import { parseElement, readDocument, textOf } from '../index.js';

const bytes = (text) => Buffer.from(text, 'latin1');
const declared = (label, content) => bytes(`<?xml version="1.0" encoding="${label}"?><a>${content}</a>`);
const utf16le = (text) => Buffer.from(text, 'utf16le');
const utf16be = (text) => utf16le(text).swap16();
const oneByOne = (buffer) => [...buffer].map((byte) => Uint8Array.of(byte));

describe.each([
  ['whole', (buffer) => buffer],
  ['byte by byte', oneByOne],
])('read %s', (_, split) => {
  const read = async (buffer, options?) => textOf(await readDocument(split(buffer), options));

  test.each([
    ['ISO-8859-1', '\xE9\x80', 'é\x80'],
    ['latin1', '\xFF\x9F', 'ÿ\x9F'],
    ['windows-1252', '\xE9\x80\x93\x94\x9F', 'é€“”Ÿ'],
    ['cp1252', '\x8C\x8E\x99\x9E', 'ŒŽ™ž'],
    ['US-ASCII', 'plain', 'plain'],
    ['ISO-8859-9', '\xF0\x80', 'ğ\x80'],
    ['windows-1254', '\xF0\x80', 'ğ€'],
    ['ISO-8859-15', '\xA4', '€'],
    ['windows-1251', '\xC4\xE0', 'Да'],
    ['Shift_JIS', '\x93\xFA\x96\x7B', '日本'],
    ['EUC-KR', '\xC7\xD1', '한'],
    ['GB18030', '\xD6\xD0\x94\x39\xFC\x36', '中😀'],
    ['ISO-2022-JP', '\x1B$BF|K\\\x1B(B', '日本'],
  ])('declared %s', async (label, content, text) => {
    expect(await read(declared(label, content))).toBe(text);
  });

  test('a byte order mark wins over the option, and the option over the declaration', async () => {
    const utf8 = declared('ISO-8859-1', '\xC3\xA9');
    expect(await read(utf8)).toBe('Ã©');
    expect(await read(utf8, { encoding: 'UTF-8' })).toBe('é');
    expect(await read(Buffer.concat([bytes('\xEF\xBB\xBF'), utf8]), { encoding: 'koi8-r' })).toBe('é');
    expect(await read(utf16be('\uFEFF<a>é</a>'), { encoding: 'utf-8' })).toBe('é');
  });

  test('the charset utf-16 takes its byte order from the document', async () => {
    expect(await read(utf16be('<a>😀</a>'), { encoding: 'UTF-16' })).toBe('😀');
    expect(await read(utf16le('<a>😀</a>'), { encoding: 'UTF-16' })).toBe('😀');
  });

  test.each([
    ['Latin-1 with no declaration', bytes('<a>\n caf\xE9</a>'), 2, 5],
    ['an overlong form', bytes('<a>\xC3\xA9\xC0\xAF</a>'), 1, 5],
    ['a surrogate in UTF-8', bytes('<a>\xED\xA0\x80</a>'), 1, 4],
    ['a character cut off by the end', bytes('<a></a>\xE2\x82'), 1, 8],
    ['a bad byte after a CR', bytes('<a>text\r\xFF</a>'), 2, 1],
    ['a lone surrogate in UTF-16', utf16le('\uFEFF<a>\uD800x</a>'), 1, 4],
    ['an odd byte in UTF-16', Buffer.concat([utf16be('<a/>'), bytes('\0')]), 1, 5],
    ['a high byte in ASCII', declared('us-ascii', '\n\xE9'), 2, 1],
    ['a gap in windows-1252', declared('windows-1252', '\n\x81'), 2, 1],
    ['bad Shift_JIS', declared('Shift_JIS', '\n\x93\xFA\x93 '), 2, 2],
    ['an unknown encoding', declared('klingon', ''), 1, 1],
    ['UTF-16 in name only', declared('UTF-16', ''), 1, 1],
    ['UTF-32', bytes('\xFF\xFE\0\0<\0\0\0'), 1, 1],
  ])('refuses %s', async (_, buffer, line, column) => {
    await expect(read(buffer)).rejects.toMatchObject({ code: 'XML_ENCODING', line, column });
  });

  test('refuses a declaration with no end', async () => {
    await expect(read(bytes(`<?xml ${' '.repeat(2000)}`))).rejects.toMatchObject({ code: 'XML_TOO_LARGE' });
  });
});

test('a string is already decoded, whatever it declares', () => {
  expect(textOf(parseElement('\uFEFF<?xml version="1.0" encoding="utf-16"?><a>é\uFEFF</a>'))).toBe('é\uFEFF');
});

test('characters survive the edges of the pieces that a large input is read in', () => {
  const text = 'é😀日'.repeat(50_000);
  const document = `<a>${text}</a>`;
  for (const input of [document, Buffer.from(document), utf16be(document)]) {
    expect(textOf(parseElement(input))).toBe(text);
  }
});
