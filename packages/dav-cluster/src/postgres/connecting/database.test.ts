import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { resolveDatabase } from './database.js';
import { readPassword } from './user-files.js';

// Nothing here connects. The interop tests compare real connections with those of psql.
let home = '';
beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), 'sabrewing-'));
  for (const name of Object.keys(process.env)) if (name.startsWith('PG')) vi.stubEnv(name, undefined);
  for (const name of ['HOME', 'APPDATA', 'PGSYSCONFDIR']) vi.stubEnv(name, home);
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(home, { recursive: true });
});

function resolve(url, { psqlSslModes = false, ...env } = {}) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  const warnings = [];
  const database = resolveDatabase(url, { psqlSslModes, warn: (message) => warnings.push(message) });
  return { ...database, labels: database.servers.map(({ label }) => label), warnings };
}

test.each([
  ['postgres://u@a:1,[::1],c:3/d', { labels: ['a:1', '[::1]:5432', 'c:3'], writableOnly: true }],
  ['postgres://u@a/d?host=b,c&port=7&dbname=e', { labels: ['b:7', 'c:7'], database: 'e', overriddenDatabase: 'd' }],
  ['postgres://u@%2Frun%2Fpg:7', { labels: ['/run/pg/.s.PGSQL.7'], database: 'u', writableOnly: false }],
  ['postgres://u@name?hostaddr=::1', { servers: [{ host: 'name', address: { host: '::1', port: 5432 } }] }],
  ['postgres://u:a@b#c?d%zz%40@h/d\n', { password: 'a@b#c?d%zz@', labels: ['h:5432'], database: 'd' }],
  ['postgres://h?user=a@b&password=c+d', { user: 'a@b', password: 'c+d', labels: ['h:5432'] }],
  ['postgres://u@h?options=-c+a%3D1+-c+b%3D2', { driver: { options: '-c a=1 -c b=2' } }],
  ['postgres://u@h?options=-c%20timezone%3DUTC+3', { driver: { options: '-c timezone=UTC+3' } }],
  [new URL('postgresql://u:p%20w@h:1/d'), { password: 'p w', location: 'postgres://h:1/d' }],
  ["host = h user=u password='a \\' b' dbname=c\\ d", { password: "a ' b", database: 'c d', labels: ['h:5432'] }],
])('reads %s', (url, expected) => {
  expect(resolve(url)).toMatchObject({ ...expected, warnings: [] });
});

test('a service fills in what the URL leaves out, and the environment the rest', () => {
  writeFileSync(
    join(home, 'pg_service.conf'),
    '\ufeff# note\r\n[a]\r\nhost=h\r\nuser=no\r\n\r\n[b]\r\nport=1\r\n',
    'utf16le',
  );
  const env = { PGSERVICE: 'a', PGHOST: 'no', PGPORT: '7', PGDATABASE: 'd' };
  expect(resolve('postgres://u@', env)).toMatchObject({ labels: ['h:7'], user: 'u', database: 'd' });
});

test('with no host, the local socket is tried only where no TLS is required', () => {
  const socket = process.platform === 'win32' ? [] : [expect.stringMatching(/\/\.s\.PGSQL\.5432$/)];
  expect(resolve('postgres://u@/d').labels).toEqual(['localhost:5432', ...socket]);
  expect(resolve('postgres://u@/d?sslmode=require').labels).toEqual(['localhost:5432']);
});

test.each([
  ...['allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'misspelled'].map((mode) => [
    `sslmode=${mode}`,
    {},
    'full',
  ]),
  ...['prefer', 'require', 'verify-ca'].map((mode) => ['', { PGSSLMODE: mode }, 'full']),
  ...['ssl=true', 'ssl=1', 'sslnegotiation=direct', 'sslcert=c&ssl=0'].map((query) => [query, {}, 'full']),
  ['sslrootcert=r', { PGSSLMODE: 'disable' }, 'full'],
  ['uselibpqcompat=true', { PGSSLMODE: 'require' }, 'full'],
  ['uselibpqcompat=true&sslmode=allow', {}, 'full'],
  ['uselibpqcompat=true&sslmode=require&sslrootcert=r', {}, 'chain'],
  ['sslmode=verify-ca', { psqlSslModes: true }, 'full'],
  ['sslrootcert=system', { psqlSslModes: true }, 'full'],
  ['', { psqlSslModes: true }, 'encrypted,plain'],
  ['', {}, 'plain,encrypted'],
  ['sslmode=disable', { PGSSLMODE: 'require' }, 'plain'],
])('protects ?%s with %j as: %s', (query, env, ways) => {
  expect(resolve(`postgres://u@h/d?${query}`, env).tls.ways.join()).toBe(ways);
});

test('warns of parameters that it does not know, and quotes no piece of a password', () => {
  const { warnings } = resolve('postgres://u@h/d?sslmod=require&password=a&rest');
  expect(warnings).toEqual([expect.stringContaining('"sslmod"'), expect.stringContaining('has a parameter,')]);
});

test.each(['utf8', 'utf16le'])('finds the first line that fits in a password file in %s', async (encoding) => {
  const file = join(home, 'passwords');
  writeFileSync(file, '\ufeffh:1:d:other:no\r\n#*:*:*:*:no\r\n\\:\\:1:*:d:u:ä\\:b\\\\\r\n*:*:*:*:late', {
    encoding,
    mode: 0o600,
  });
  expect(await readPassword(file, ['::1', '1', 'd', 'u'])).toEqual({ password: 'ä:b\\' });
  expect(await readPassword(file, ['h', '1', 'd', 'u'])).toEqual({ password: 'late' });
});

test('names a file in a legacy code page, rather than send a damaged password', async () => {
  const file = join(home, 'passwords');
  writeFileSync(file, '*:*:*:*:ä\n[a]\npassword=ä', { encoding: 'latin1', mode: 0o600 });
  expect(await readPassword(file, ['h', '1', 'd', 'u'])).toEqual({ lack: expect.stringContaining('UTF-8') });
  expect(() => resolve('service=a', { PGSERVICEFILE: file })).toThrow(/Line 3 .*UTF-8/);
});
