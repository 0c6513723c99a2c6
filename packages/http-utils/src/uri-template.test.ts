import { expect, test } from 'vitest';
import { expandUriTemplate, isHttpSyntaxError } from './index.js';

const variables = {
  id: 7,
  off: false,
  dir: '/a b/%41',
  bird: '🐦é!',
  blank: '',
  tags: ['x', null, 'y z'],
  none: [],
  size: { w: 1, h: '' },
};

test.each([
  ['/users/{id}/{off}', '/users/7/false'],
  ['{dir}', '%2Fa%20b%2F%2541'],
  ['{+dir}{#bird:1}', '/a%20b/%41#%F0%9F%90%A6'],
  ['f{.tags*}{/tags,id}', 'f.x.y%20z/x,y%20z/7'],
  ['{;blank,size*}', ';blank;w=1;h'],
  ['{?missing,none,blank,tags*}{&size}', '?blank=&tags=x&tags=y%20z&size=w,1,h,'],
  ['/é {constructor}', '/%C3%A9%20'],
])('%s', (template, expected) => {
  expect(expandUriTemplate(template, variables)).toBe(expected);
});

test.each([
  '{id',
  'id}',
  '{}',
  '{a b}',
  '{=id}',
  '{id:0}',
  '{id:10000}',
  '{id:1*}',
  '{tags:1}',
  '{a..b}',
  '{a,}',
  '{%zz}',
])('%s is malformed', (template) => {
  expect(() => expandUriTemplate(template, variables)).toThrow(expect.toSatisfy(isHttpSyntaxError));
});

test('a value that has no place in a URL is named', () => {
  expect(() => expandUriTemplate('{at}', { at: new Date() })).toThrow(/"at" must be a scalar/);
  expect(() => expandUriTemplate('{a}', { a: [{}] })).toThrow(/"a" must be a scalar/);
});
