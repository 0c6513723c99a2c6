import { expect, test } from 'vitest';
import { negotiateContentType, negotiateEncoding, negotiateLanguage } from './index.js';

test.each([
  [undefined, ['a/b', 'c/d'], 'a/b'],
  ['', ['a/b', 'c/d'], 'a/b'],
  ['c/d', ['a/b', 'c/d'], 'c/d'],
  ['C/D', ['a/b', 'c/d'], 'c/d'],
  ['e/f', ['a/b', 'c/d'], undefined],
  ['a/b;q=0.5, c/d;q=0.6', ['a/b', 'c/d'], 'c/d'],
  ['*/*, c/d', ['a/b', 'c/d'], 'c/d'],
  ['*/*, c/*', ['a/b', 'c/d'], 'c/d'],
  ['c/d, a/b', ['a/b', 'c/d'], 'a/b'],
  ['*/*, a/b;q=0', ['a/b', 'c/d'], 'c/d'],
  ['a/b;q=0', ['a/b'], undefined],
  ['a/b;v=2', ['a/b;v=1', 'a/b;v=2'], 'a/b;v=2'],
  ['a/b;v=2', ['a/b'], undefined],
  ['text/*;q=0.3, text/plain;q=0.7, */*;q=0.5', ['text/html', 'image/jpeg'], 'image/jpeg'],
  ['text/html, *; q=.2', ['a/b'], 'a/b'],
])('Accept %j with %j gives %j', (header, offers, expected) => {
  expect(negotiateContentType(header, offers)).toBe(expected);
});

test.each([
  [undefined, ['de', 'en'], 'de'],
  ['da, en-gb;q=0.8, en;q=0.7', ['en-US', 'en-GB'], 'en-GB'],
  ['en', ['de', 'en-US'], 'en-US'],
  ['en-GB', ['de', 'en'], 'en'],
  ['en-GB;q=0, *', ['en-GB', 'en'], 'en'],
  ['en-GB;q=0.1, en-US, de;q=0.5', ['de', 'en'], 'en'],
  ['en', ['enm'], undefined],
])('Accept-Language %j with %j gives %j', (header, offers, expected) => {
  expect(negotiateLanguage(header, offers)).toBe(expected);
});

test.each([
  [undefined, 'identity'],
  ['', 'identity'],
  ['gzip;q=0.001', 'gzip'],
  ['x-gzip', 'gzip'],
  ['gzip, br', 'br'],
  ['*, br;q=0', 'gzip'],
  ['zstd', 'identity'],
  ['zstd, identity;q=0', undefined],
  ['*;q=0', undefined],
])('Accept-Encoding %j gives %j', (header, expected) => {
  expect(negotiateEncoding(header, ['br', 'gzip', 'identity'])).toBe(expected);
});

test('an offer that is no media type is a mistake of the caller', () => {
  expect(() => negotiateContentType('*/*', ['json'])).toThrow(/"json" is not a media type/);
});

test('asking for UTF-8 suits an offer that names no charset', () => {
  expect(negotiateContentType('application/json; charset=UTF-8', ['application/json'])).toBe('application/json');
  expect(negotiateContentType('text/plain; charset=utf-8', ['text/plain; charset=koi8-r'])).toBeUndefined();
});
