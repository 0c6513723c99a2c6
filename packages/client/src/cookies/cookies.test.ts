import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CookieJar } from 'tough-cookie';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createCookieJar } from '../index.js';
import { failure, mocked, scratch } from '../test-support.js';

const URL = 'https://www.example.co.uk/';
const sets = (cookie, more = {}) => ({ ...more, headers: { 'Set-Cookie': cookie, ...more.headers } });
const sent = (mock) => mock.requests.map(({ headers }) => headers.get('cookie'));

test.each([
  ['its own jar', () => true],
  ['a given jar', () => createCookieJar()],
  ["tough-cookie's jar", () => new CookieJar()],
])('with %s, cookies are stored and sent at each hop, each to its owner', async (_name, jar) => {
  const hop = (cookie, Location) => sets(cookie, { status: 302, headers: { Location } });
  const replies = [
    hop(['a=1; Path=/', 'bad=1; Domain=other.test'], 'https://other.test/'),
    hop('b=2', 'https://api.test/'),
    sets('a=; Max-Age=0'),
    {},
  ];
  const { client, mock } = mocked(replies, { cookies: jar() });
  await client.get();
  await client.get('', { headers: { Cookie: 'own=1' } });
  expect(sent(mock)).toEqual([undefined, undefined, 'a=1', 'own=1']);
});

test("pairs start a session; the server's value and the caller's header win over them", async () => {
  const { client, mock } = mocked([sets('a=new'), {}, {}], { cookies: { a: 'old', b: '1' } });
  await client.get('x');
  await client.get('x', { headers: { Cookie: 'b=own' } });
  await client.get('x', { cookies: false });
  expect(sent(mock)).toEqual(['a=old; b=1', 'b=own; a=new', undefined]);
});

test('an extended client shares the jar unless it asks for its own', async () => {
  const { client, mock } = mocked([sets('a=1'), {}, {}], { cookies: true });
  await client.get('x');
  await client.extend({}).get('x');
  await client.extend({ cookies: true }).get('x');
  expect(sent(mock)).toEqual([undefined, 'a=1', undefined]);
});

test('the jar refuses public suffixes and giants, is bounded, and counts Max-Age from when it was set', async () => {
  const jar = createCookieJar();
  for (const line of ['a=1; Domain=co.uk', `b=${'x'.repeat(5000)}`, 'nonsense', 'd=\u20ac', 'c=1; Max-Age=10'])
    await jar.setCookie(line, URL);
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  vi.advanceTimersByTime(6000);
  expect(await jar.getCookieString(URL)).toBe('c=1');
  vi.advanceTimersByTime(6000);
  expect(await jar.getCookieString(URL)).toBe('');
  for (let index = 0; index < 200; index++) await jar.setCookie(`n${index}=1`, URL);
  expect(await jar.list()).toHaveLength(180);
});

test('cookies that come at once are held to the bound too, in memory and in the file', async () => {
  const file = join(scratch(), 'cookies.json');
  const jar = createCookieJar({ file });
  await Promise.all(Array.from({ length: 400 }, (_, index) => jar.setCookie(`n${index}=1`, URL)));
  expect(await jar.list()).toHaveLength(180);
  expect(await createCookieJar({ file }).list()).toEqual(await jar.list());
});

test('a file is private, versioned, and keeps what two jars saved', async () => {
  const folder = join(scratch(), 'new');
  const file = join(folder, 'cookies.json');
  const one = createCookieJar({ file });
  const two = createCookieJar({ file, saveSessionCookies: false });
  await Promise.all([
    one.setCookie('a=1; Secure; HttpOnly', URL),
    one.setCookie('gone=1', URL),
    two.setCookie('b=2; Max-Age=99; Domain=example.co.uk', URL),
    two.setCookie('c=3', URL),
  ]);
  await one.setCookie('gone=; Max-Age=0', URL);
  const later = createCookieJar({ file });
  expect((await later.getCookieString(URL)).split('; ').sort()).toEqual(['a=1', 'b=2']);
  expect(await later.getCookieString('http://sub.www.example.co.uk/')).toBe('b=2');
  expect(JSON.parse(readFileSync(file, 'utf8')).version).toBe(1);
  expect(readdirSync(folder)).toEqual(['cookies.json']);
  expect(process.platform === 'win32' || (statSync(file).mode & 0o777) === 0o600).toBe(true);
  writeFileSync(file, `\ufeff${readFileSync(file, 'utf8').replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(await createCookieJar({ file }).list()).toHaveLength(2);
  await later.clear();
  expect(await createCookieJar({ file }).list()).toEqual([]);
});

const fileWith = (fields) => {
  const good = { name: 'a', value: 'b', domain: 'h', path: '/', hostOnly: true, secure: true, httpOnly: true };
  return JSON.stringify({ format: 'sabrewing-cookies', version: 1, cookies: [good, { ...good, ...fields }] });
};

test('a file in a code page is refused, not guessed at', async () => {
  const file = join(scratch(), 'cookies.json');
  writeFileSync(file, fileWith({ value: 'caf\xe9' }), 'latin1');
  await expect(createCookieJar({ file }).list()).rejects.toThrow('is not in UTF-8 or UTF-16');
});

test.each([
  [fileWith({ value: 'hunter2\n' }), '"value" of cookie 2'],
  [fileWith({ expires: 1e20 }), '"expires" of cookie 2'],
  [fileWith({ secure: 'yes' }), '"secure" of cookie 2'],
  ['{"format":"sabrewing-cookies","version":1,"cookies":[{"value":"hunter2', 'not valid JSON'],
  ['{"format":"sabrewing-cookies","version":1,"cookies":[null]}', 'damaged'],
  ['{"name":"some other file"}', 'not a cookie file'],
  ['{"format":"sabrewing-cookies","version":2}', 'version 2'],
])('%s is reported and left alone, also if it appears later', async (content, message) => {
  const file = join(scratch(), 'cookies.json');
  const early = createCookieJar({ file });
  await early.list();
  writeFileSync(file, content);
  for (const cookies of [createCookieJar({ file }), early]) {
    const error = await failure(mocked([sets('a=1')], { cookies }).client.get());
    expect(error).toMatchObject({ code: 'COOKIE_FILE', message: expect.stringContaining(message) });
    expect(error.stack).not.toContain('hunter2');
  }
  expect(readFileSync(file, 'utf8')).toBe(content);
});

test('a cookie keeps the last byte of a UTF-8 character', async () => {
  const word = 'voil\xc3\xa0';
  const { client, mock } = mocked([sets(`set=${word} ; Path=/`), {}], { cookies: true });
  await client.get('', { headers: { Cookie: `own=${word}; b=1` } });
  await client.get();
  expect(sent(mock)).toEqual([`own=${word}; b=1`, `set=${word}`]);
});

test.each([
  ['/my%20app', '/my%20app/inbox'],
  ['/caf%C3%A9', '/caf%C3%A9'],
  ['/100%25', '/100%25/a%20b?c=%20'],
  ['/a%2Fb', '/a%2Fb/c'],
  ['/my app', '/my%20app/inbox'],
])('a cookie with Path=%s goes to %s, from a file too, and nowhere else', async (path, target) => {
  const file = `${scratch()}/cookies.json`;
  const jar = createCookieJar({ file });
  for (const line of ['root=1; Path=/', `login=1; Path=${path}`]) await jar.setCookie(line, 'https://api.test/');
  for (const each of [jar, createCookieJar({ file })]) {
    expect(await each.getCookieString(`https://api.test${target}`)).toBe('login=1; root=1');
    expect(await each.list(`https://api.test${target}`)).toHaveLength(2);
    expect(await each.getCookieString('https://api.test/my%20other')).toBe('root=1');
  }
});
