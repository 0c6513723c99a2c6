import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { HttpHeaders } from './index.js';

test('case and order are kept, and look-up ignores case', () => {
  const headers = new HttpHeaders({ 'X-A': [1, 2], ETag: '"e"', Skipped: undefined }).add('x-a', ' 3 ');
  expect([...headers]).toEqual([
    ['X-A', '1'],
    ['X-A', '2'],
    ['ETag', '"e"'],
    ['x-a', '3'],
  ]);
  expect([headers.get('x-A'), headers.getAll('X-a'), headers.get('no')]).toEqual([
    '1, 2, 3',
    ['1', '2', '3'],
    undefined,
  ]);
  expect(headers.set('X-a', 'only').toRaw()).toEqual(['X-a', 'only', 'ETag', '"e"']);
  expect([headers.remove('etag'), headers.remove('etag')]).toEqual([true, false]);
});

test('merge replaces by name and keeps repeats', () => {
  const headers = new HttpHeaders({ a: '1', b: '2' })
    .merge([
      ['A', '3'],
      ['a', '4'],
    ])
    .merge({ b: null });
  expect(headers.toJSON()).toEqual({ a: '3, 4' });
});

test.each([
  ['a', 'x\r\nb: y'],
  ['a', 'x\n'],
  ['a', '\0'],
  ['a', '€'],
  ['a', {}],
  ['a b', 'x'],
  ['a:', 'x'],
  ['', 'x'],
])('%j: %j is refused, and the old value stays', (name, value) => {
  const headers = new HttpHeaders({ a: 'old' });
  expect(() => headers.set(name, value)).toThrow(expect.objectContaining({ code: 'INVALID_HEADER' }));
  expect(headers.toJSON()).toEqual({ a: 'old' });
});

test('UTF-8 bytes pass whole', () => {
  const bytes = Buffer.from('voilà').toString('latin1');
  expect(new HttpHeaders({ a: bytes }).get('a')).toBe(bytes);
});

test('printing hides credentials', () => {
  const headers = new HttpHeaders({ Authorization: 'Bearer s3cret', Cookie: ['a=s3cret', 'b=2'], Accept: '*/*' });
  expect(headers.get('cookie')).toBe('a=s3cret; b=2');
  for (const text of [String(headers), inspect({ headers })]) {
    expect(text).toContain('Accept: */*');
    expect(text).not.toContain('s3cret');
  }
});

test('JSON hides them too, and concealed names stay hidden in copies', () => {
  const first = new HttpHeaders({ 'Set-Cookie': 's3cret', 'X-A': 's3cret', 'X-B': 's3cret', Accept: '*/*' });
  const headers = new HttpHeaders(first.conceal(new Set(['X-a']))).conceal(new Set(['x-b']));
  for (const each of [headers, new HttpHeaders(headers), new HttpHeaders().merge(headers)]) {
    expect(each.toJSON()).toEqual({ 'set-cookie': '[hidden]', 'x-a': '[hidden]', 'x-b': '[hidden]', accept: '*/*' });
    expect(String(each) + inspect(each)).not.toContain('s3cret');
    expect([each.get('x-a'), each.toRaw(), [...each]]).toEqual(['s3cret', first.toRaw(), [...first]]);
  }
  expect(first.toJSON()['x-b']).toBe('s3cret');
});
