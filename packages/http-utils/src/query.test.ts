import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Query } from './index.js';

test('order, repeats and bare names are kept', () => {
  const query = new Query('?b=1&a=x+y%21&b=2&flag&empty=');
  expect([...query]).toEqual([
    ['b', '1'],
    ['a', 'x y!'],
    ['b', '2'],
    ['flag', null],
    ['empty', ''],
  ]);
  expect([query.get('b'), query.getAll('b'), query.has('flag'), query.get('no')]).toEqual([
    '1',
    ['1', '2'],
    true,
    undefined,
  ]);
});

test('set, add, remove and merge leave the other pairs as they were written', () => {
  const query = new Query('b=1&sig=a%2fb+c&b=2&c=3');
  expect(String(query.set('b', [7, 8]).add('d', 'x y').remove('c'))).toBe('b=7&b=8&sig=a%2fb+c&d=x%20y');
  expect(String(query.merge('e=1&d=2&f&e=3'))).toBe('b=7&b=8&sig=a%2fb+c&d=2&e=1&f&e=3');
});

test.each([
  [{}, 'a=1&a=x%2C%20y'],
  [{ lists: 'brackets' }, 'a%5B%5D=1&a%5B%5D=x%2C%20y'],
  [{ lists: 'indices', encoding: 'none' }, 'a[0]=1&a[1]=x, y'],
  [{ lists: 'comma', encoding: 'form' }, 'a=1,x%2C+y'],
])('a list with %j', (format, expected) => {
  expect(new Query({ a: [1, 'x, y'], none: [], gone: undefined }).toString(format)).toBe(expected);
});

test('objects nest with brackets, and dates are ISO 8601', () => {
  const query = new Query({ f: { at: new Date(0), or: [{ id: 1 }, { id: 2 }] } });
  expect(query.toString({ encoding: 'none' })).toBe('f[at]=1970-01-01T00:00:00.000Z&f[or][0][id]=1&f[or][1][id]=2');
});

test('any pairs survive a round trip', () => {
  const text = fc.string({ unit: 'binary' });
  fc.assert(
    fc.property(fc.array(fc.tuple(text, text)), fc.constantFrom('rfc3986', 'form'), (pairs, encoding) => {
      expect([...new Query(new Query(pairs).toString({ encoding }))]).toEqual(pairs);
    }),
    { seed: 1 },
  );
});

test.each([new URL('http://h/'), new Set([1]), [new Map()], new Date(Number.NaN)].map((value) => [value]))(
  'a value with no spelling is an error, and does not vanish: %o',
  (value) => {
    expect(() => new Query({ value }).toString()).toThrow(expect.objectContaining({ code: 'INVALID_VALUE' }));
  },
);

test.each([
  ['repeat', 'tag=a&page=1&tag=b&tag=c&one=1&x[]=1&x[]=2'],
  ['indices', 'tag[0]=a&tag[1]=b&tag[2]=c&page=1&one=1&x[]=1&x[]=2'],
  ['brackets', 'tag[]=a&tag[]=b&tag[]=c&page=1&one=1&x[]=1&x[]=2'],
  ['comma', 'tag=a,b,c&page=1&one=1&x[]=1&x[]=2'],
])('values that were added to a name are one list as %s, also in a copy', (lists, expected) => {
  const query = new Query('tag=a&page=1').add('tag', ['b', 'c']).add('one', 1).add('x[]', 1).add('x[]', 2);
  for (const one of [query, new Query(query)]) expect(one.toString({ lists, encoding: 'none' })).toBe(expected);
  expect(new Query('a=1&a=2').toString({ lists })).toBe('a=1&a=2');
});
