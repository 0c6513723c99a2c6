import { expect, test } from 'vitest';
import { computeHa1, computeUserhash, formatHtdigestEntry, htdigestOptions, parseHtdigest } from './index.js';

const ha1 = '939e7578ed9e3c518a452acee763bce9';
const line = (name, algorithm = 'MD5', realm = 'r') => formatHtdigestEntry({ name, realm, password: 'pw', algorithm });
const optionsOf = (lines, options?) => htdigestOptions(parseHtdigest(lines.join('\n')), options);

test('writes the A1 of RFC 2617 §3.5', () => {
  const user = { name: 'Mufasa', realm: 'testrealm@host.com', password: 'Circle Of Life' };
  expect(formatHtdigestEntry(user)).toBe(`Mufasa:testrealm@host.com:${ha1}`);
});

test.each(['MD5', 'SHA-256', 'SHA-512-256'])('reads back a line for %s with a colon in the realm', (algorithm) => {
  const user = { name: 'zoë', realm: 'host:80', algorithm };
  expect(parseHtdigest(line('zoë', algorithm, 'host:80'))).toEqual([
    { ...user, ha1: computeHa1({ ...user, password: 'pw' }) },
  ]);
});

test('reads files as other systems save them', () => {
  const text = `\ufeff# users\r\n\r\nzoë:r:${ha1.toUpperCase()} \rbob:r:${ha1}`;
  const utf16 = () => Buffer.from(text, 'utf16le');
  for (const file of [text, Buffer.from(text), utf16(), utf16().swap16()]) {
    expect(parseHtdigest(file)).toEqual(['zoë', 'bob'].map((name) => ({ name, realm: 'r', algorithm: 'MD5', ha1 })));
  }
});

test.each([
  [`ada:${ha1}`, 'Line 2 is not name:realm:hash. Is this an htpasswd file?'],
  [`:r:${ha1}`, 'Line 2 is not name:realm:hash'],
  [`ada:r:${ha1}0`, 'The hash on line 2 is not 32 (MD5) or 64 (SHA) hex digits'],
  [`zo\xeb:r:${ha1}`, 'Line 2 is not UTF-8. Save the file in that encoding'],
])('names the line and not the hash of %s', (bad, message) => {
  const parse = () => parseHtdigest(Buffer.from(`# users\n${bad}\n`, 'latin1'));
  expect(parse).toThrow(expect.objectContaining({ code: 'INVALID_HTDIGEST', message }));
});

test.each(['', 'a:b', '#a', ' a', 'a\nb', 'zo\ufffd'])('does not write the name %j', (name) => {
  expect(() => line(name)).toThrow(expect.objectContaining({ code: 'INVALID_OPTION' }));
});

test('offers only what every user can be verified with', () => {
  const ada = [line('ada', 'SHA-256'), line('ada')];
  expect(optionsOf(ada).algorithms).toEqual(['MD5', 'SHA-256']);
  expect(optionsOf([...ada, line('bob')]).algorithms).toEqual(['MD5']);
  expect(() => optionsOf([line('ada', 'SHA-256'), line('bob')])).toThrow(/No one algorithm/);
});

test('keeps to one realm, and to the first line of a user', () => {
  const lines = [`ada:r:${ha1}`, line('ada'), line('bob', 'MD5', 's')];
  expect(() => optionsOf(lines)).toThrow('Choose one of ["r","s"]');
  expect(() => optionsOf(lines, { realm: 't' })).toThrow('no users in the realm "t"');
  expect(() => optionsOf([])).toThrow('no users');
  const { lookUp, resolveUserhash } = optionsOf(lines, { realm: 'r', userhash: true });
  expect([lookUp('ada', 'MD5'), lookUp('bob', 'MD5')]).toEqual([{ ha1 }, undefined]);
  expect(resolveUserhash(computeUserhash({ name: 'ada', realm: 'r' }), 'MD5')).toBe('ada');
});
