import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodePath, decodePathSegment, encodePath, encodePathSegment, parseUrl, splitUrl } from './index.js';

test('everything but unreserved characters is encoded', () => {
  expect(encodePath("/a b/[é]#?'+~")).toBe('/a%20b/%5B%C3%A9%5D%23%3F%27%2B~');
  expect(encodePathSegment('a/b')).toBe('a%2Fb');
  expect(() => encodePath('\ud800')).toThrow(/surrogate/);
});

test('decoding falls back to ISO-8859-1, one segment at a time', () => {
  expect(decodePath('/caf%C3%A9/caf%e9/a+b/100%/%zz')).toBe('/café/café/a+b/100%/%zz');
  expect(decodePathSegment('%C0%AE%C0%AE')).toBe('À®À®');
  expect(decodePathSegment('%EF%BB%BFa%2525')).toBe('\ufeffa%25');
});

test('any name survives a round trip', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (name) => decodePathSegment(encodePathSegment(name)) === name),
    { seed: 1 },
  );
});

test('a URL is split as written', () => {
  expect(splitUrl('HTTP://h:80/a/../%2e?x=?#f?')).toEqual({
    origin: 'HTTP://h:80',
    path: '/a/../%2e',
    query: 'x=?',
    fragment: 'f?',
  });
  expect(splitUrl('//a/b#?')).toEqual({ origin: '', path: '//a/b', query: undefined, fragment: '?' });
});

test('a URL with Latin-1 in its host is judged alike however often that is asked', () => {
  for (let round = 0; round < 200_000; round++) parseUrl('http://a');
  expect(parseUrl('http://\xe9.example')?.host).toBe('xn--9ca.example');
  expect(parseUrl('http://\xf0\x9f\x98\x80')).toBeUndefined();
  expect(parseUrl('b', 'http://h/a')?.href).toBe('http://h/b');
});
