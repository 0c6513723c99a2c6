import { join } from 'node:path';
import { HttpRequest } from '@sabrewing/http-messages';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serving, workFolder } from '../command.test-support.js';
import { describeAccess } from './access-summary.js';
import { readSettings } from './flags.js';
import { readLogins } from './logins.js';
import { openShare } from './share.js';

const ANYONE = 'Anyone who can connect, with no login';
const SHUT = 'Without a login: no access';
const SHA = '{SHA}W6ph5Mm5Pz8GgiULbPgzG37mj9g=';
const FILES = {
  'a/': '',
  'b/': '',
  many: Array.from('abcdefghij', (name) => `${name}:${SHA}\n`).join(''),
  digests: `ada:one:${'0'.repeat(32)}\nbob:two:${'0'.repeat(32)}\n`,
};

async function open(config, files) {
  const cwd = workFolder({ ...FILES, ...files, c: config });
  const { settings } = await readSettings(/^mounts/.test(config) ? undefined : join(cwd, 'a'), {
    config: join(cwd, 'c'),
    quiet: true,
    fsync: false,
  });
  const output = { warn() {}, error: console.error };
  const logins = readLogins(settings, output);
  const share = await openShare(settings, logins, output);
  onTestFinished(() => share.close());
  return { share, lines: await describeAccess(settings, logins, share.storage.backend) };
}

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
mounts: { /b: { folder: b, readOnly: true } }
homes: { folder: /home, shared: [/b] }`,
    [
      SHUT,
      'User ada (the whole share): read and write in /; read only in /b',
      'Users bob, cy (own home): read and write in /; read only in /b',
      'User dee (home /b/dee): read only',
    ],
  ],
])('who can read and write with %j', async (config, lines) => {
  expect((await open(config)).lines).toEqual(lines);
});

const RULES = `rules:
  - { path: /, access: read }
  - { path: /x, access: write }
  - { path: /x, users: ['*'], access: none }
  - { path: /b, users: [ada], access: write }
  - { path: /X/y, users: [ada], access: write }
  - { path: /x/y, access: write }`;
const MIXES = [
  ['users: { ada: a }', 'users: { ada: a }\nanonymous: read', 'users: { ada: a }\nanonymous: write'],
  ['', 'readOnly: true', 'homes: { shared: [/b] }', 'homes: true'],
  ['', RULES],
].reduce((mixes, choices) => mixes.flatMap((mix) => choices.map((choice) => `${mix}\n${choice}`)), ['']);

test.each(MIXES)('what it says is what the server does, in mix %#', async (mix) => {
  const folders = ['', 'x/', 'x/y/', 'b/'];
  const files = ['a/', 'a/ada/'].flatMap((root) => folders.map((folder) => [`${root}${folder}f`, 'text']));
  const { share, lines } = await open(`${mix}\nmounts: { /b: { folder: b, readOnly: true } }`, {
    ...Object.fromEntries(files),
    'b/f': 'text',
  });
  for (const [line, authorization] of [[lines[0]], [lines[1], `Basic ${btoa('ada:a')}`]]) {
    const parts = line
      .split(': ')[1]
      .split('; ')
      .map((part) => part.split(' in '));
    for (const folder of folders) {
      const can = async (method, name) =>
        (
          await share.handle(
            new HttpRequest(method, `http://localhost/${folder}${name}`, { headers: { authorization } }),
          )
        ).ok;
      const [said] = parts.findLast(([, path = '/']) => path === '/' || `/${folder}`.startsWith(`${path}/`));
      expect([await can('HEAD', 'f'), await can('PUT', 'new')], `${line}, at /${folder}`).toEqual([
        said.includes('read'),
        said.includes('write'),
      ]);
    }
  }
});

test('with no log, it goes to standard error', async () => {
  const { printed } = await serving(workFolder(), ['--quiet']);
  await vi.waitFor(() => expect(printed.stderr).toBe(`${ANYONE}: read and write\n`), 10_000);
  expect(printed.stdout).toMatch(/^Serving .*\n$/);
});

test('it says that links need no login', async () => {
  const { printed } = await serving(workFolder(), ['--user', 'ada:pw', '--links', '--quiet']);
  await vi.waitFor(() => expect(printed.stderr).toContain(`${SHUT}, except through share links`), 10_000);
});
