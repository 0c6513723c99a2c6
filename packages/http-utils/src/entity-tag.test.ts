import { expect, test } from 'vitest';
import { entityTagsMatch, formatEntityTag, parseEntityTag, parseEntityTags } from './index.js';

test('one tag', () => {
  expect(parseEntityTag('W/"a"')).toEqual({ value: 'a', weak: true });
  expect(formatEntityTag(parseEntityTag('"a\\"'))).toBe('"a\\"');
  for (const text of ['a', '"a', '"a"b', 'w/"a"']) expect(parseEntityTag(text)).toBeUndefined();
  expect(() => formatEntityTag({ value: 'a"b' })).toThrow(/quote/);
});

test('lists skip what is not a tag', () => {
  expect(parseEntityTags(' * ')).toBe('*');
  expect(parseEntityTags('"a,b", bare, W/"c\\" , "d"x').map(formatEntityTag)).toEqual(['"a,b"', 'W/"c\\"']);
});

test.each([
  ['W/"1"', 'W/"1"', false, true],
  ['W/"1"', 'W/"2"', false, false],
  ['W/"1"', '"1"', false, true],
  ['"1"', '"1"', true, true],
  ['1', '1', false, false],
])('%s against %s', (a, b, strong, weak) => {
  expect([entityTagsMatch(a, b, 'strong'), entityTagsMatch(a, b, 'weak')]).toEqual([strong, weak]);
});
