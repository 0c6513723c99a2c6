import { expect, test, vi } from 'vitest';
import { serving, workFolder } from '../command.test-support.js';

const ANYONE = 'Anyone who can connect, with no login';
const SHUT = 'Without a login: no access';
const SHA = '{SHA}W6ph5Mm5Pz8GgiULbPgzG37mj9g=';
const FILES = {
  'a/': '',
  'b/': '',
  many: Array.from('abcdefghij', (name) => `${name}:${SHA}\n`).join(''),
  digests: `ada:one:${'0'.repeat(32)}\nbob:two:${'0'.repeat(32)}\n`,
};

test.each([
  ['', [`${ANYONE}: read and write`]],
  ['users: {}\nreadOnly: true', [`${ANYONE}: read only`]],
  ["rules: [{ path: /, users: ['*'], access: write }]", [SHUT]],
  ['rules: [{ path: /in/box, access: write }]', [`${ANYONE}: no access in /; read and write in /in/box`]],
  ['users: { ada: a, bot: { token: t }, unable: { quota: 1 } }', [SHUT, 'Users ada, bot: read and write']],
  [
    'htpasswd: many\nanonymous: read',
    [`${ANYONE}: read only`, 'Users a, b, c, d, e, f, g, h and 2 more: read and write'],
  ],
  ['htdigest: digests\nrealm: two\nanonymous: write\nreadOnly: true', [`${ANYONE}: read only`, 'User bob: read only']],
  ['mounts: { /a: a, /b: { folder: b, readOnly: true } }', [`${ANYONE}: read only in /; read and write in /a`]],
  [
    `users: { ada: a, bob: b }
anonymous: write
rules:
  - { path: /, access: read }
  - { path: /, users: ['*'], access: write }
  - { path: /hr/, access: none }
  - { path: /hr, users: [ada], access: write }`,
    [
      `${ANYONE}: read only in /; no access in /hr`,
      'User ada: read and write',
      'User bob: read and write in /; no access in /hr',
    ],
  ],
  [
    `users: { ada: { password: a, home: / }, bob: b, cy: c, dee: { password: d, home: /b/dee } }
anonymous: write
folder: a
mounts: { /b: { folder: b, readOnly: true } }
homes: { folder: /home, shared: [/b] }`,
    [
      SHUT,
      'User ada (the whole share): read and write in /; read only in /b',
      'Users bob, cy (own home): read and write in /; read only in /b',
      'User dee (home /b/dee): read only',
    ],
  ],
])('the start says who can read and write with %j', async (config, lines) => {
  const { printed } = await serving(workFolder({ ...FILES, c: config }), ['--config', 'c']);
  await vi.waitFor(() => expect(printed.stdout.trimEnd().split('\n').slice(1)).toEqual(lines), 10_000);
});

test('with no log, it goes to standard error', async () => {
  const { printed } = await serving(workFolder(), ['--quiet']);
  await vi.waitFor(() => expect(printed.stderr).toBe(`${ANYONE}: read and write\n`), 10_000);
  expect(printed.stdout).toMatch(/^Serving .*\n$/);
});
