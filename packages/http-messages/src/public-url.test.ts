import { expect, test } from 'vitest';
import { HttpRequest, publicUrlOf } from './index.js';

test.each([
  ['/a%2fb?x=%7e', '/', undefined, 'http://inner:81/a%2fb?x=%7e'],
  ['/a%2fb?x=%7e', '/', 'https://outer', 'https://outer/a%2fb?x=%7e'],
  ['/a', '/', 'https://outer/files/', 'https://outer/files/a'],
  ['/dav/a', '/dav/', 'https://outer/files', 'https://outer/files/a'],
  ['/dav?x', '/dav', 'https://outer/files/', 'https://outer/files?x'],
  ['/dav', '/dav/', 'https://outer/dav', 'https://outer/dav'],
  ['/david', '/dav/', 'https://outer/files', 'https://outer/david'],
])('%s mounted at %s and published as %s', (target, baseUrl, publicUrl, expected) => {
  expect(publicUrlOf(new HttpRequest('GET', `http://inner:81${target}`, { baseUrl }), publicUrl)).toBe(expected);
});
