import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  formatCookies,
  formatDirectives,
  formatLinks,
  formatMimeType,
  getHeaderValues,
  parseCookies,
  parseDirectives,
  parseLinks,
  parseMimeType,
  parsePrefer,
} from './index.js';

test('lists split on commas outside quotes and merge', () => {
  expect(getHeaderValues('a, b="x,\\"y",, c', ['d', ' e '], undefined)).toEqual(['a', 'b="x,\\"y"', 'c', 'd', 'e']);
  expect(getHeaderValues(['a="open, b', 'c'])).toEqual(['a="open, b', 'c']);
});

test('directives keep the first of a name and survive a round trip', () => {
  expect([...parseDirectives('Max-Age=5, no-cache="a, b", max-age=9, public')]).toEqual([
    ['max-age', '5'],
    ['no-cache', 'a, b'],
    ['public', true],
  ]);
  fc.assert(
    fc.property(fc.string(), (value) => {
      expect(parseDirectives(formatDirectives([['a', value]])).get('a')).toBe(value);
    }),
    { seed: 1 },
  );
  expect(() => formatDirectives([['a', 'x\r\ny']])).toThrow(/line break/);
});

test('Prefer', () => {
  expect(parsePrefer(['foo; bar=1, Wait = 10', 'x="", y="a;b"'])).toEqual({ foo: true, wait: '10', x: true, y: 'a;b' });
  expect(parsePrefer('return-minimal, return=representation, return-asynch, lenient')).toEqual({
    return: 'minimal',
    'respond-async': true,
    handling: 'lenient',
  });
  expect(Object.keys(parsePrefer('__proto__=x'))).toEqual(['__proto__']);
});

test('media types', () => {
  const type = parseMimeType('Text/HTML ; Charset="utf-8"; x="a;b"; q=0.5');
  expect(type).toMatchObject({ type: 'text', subtype: 'html', essence: 'text/html', quality: 0.5 });
  expect(formatMimeType(type)).toBe('text/html; charset=utf-8; x="a;b"; q=0.5');
  for (const text of ['', 'text', 'text/', 'a/b/c', 'a b/c', undefined]) expect(parseMimeType(text)).toBeUndefined();
});

test('links may hold commas and semicolons', () => {
  const links = parseLinks('</a?x=1,2;3>; rel="Next last"; title="a, b", junk, <//h/b>;rel=prev');
  expect(links).toEqual([
    { href: '/a?x=1,2;3', rel: ['next', 'last'], parameters: new Map([['title', 'a, b']]) },
    { href: '//h/b', rel: ['prev'], parameters: new Map() },
  ]);
  expect(parseLinks(formatLinks(links))).toEqual(links);
  expect(() => formatLinks([{ href: 'a>; rel=x', rel: ['y'] }])).toThrow(/percent-encoded/);
});

test('cookies', () => {
  const cookies = parseCookies(['a=1; b=x=y; a=2; junk', 'c="']);
  expect(formatCookies(cookies)).toBe('a=1; b=x=y; c="');
  expect(() => formatCookies([['a', '1; admin=1']])).toThrow(/Encode the cookie a/);
});

test('the last byte of a UTF-8 character is not white space', () => {
  const word = 'voil\xc3\xa0';
  expect(getHeaderValues(` ${word} , b`)).toEqual([word, 'b']);
  expect(parseCookies(`a=${word}`).get('a')).toBe(word);
  expect(parseLinks(`</${word}>`)[0].href).toBe(`/${word}`);
});
