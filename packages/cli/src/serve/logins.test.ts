import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { digestAuthorization } from '@sabrewing/digest-auth';
import { expect, test, vi } from 'vitest';
import { launch, serving, workFolder } from '../command.test-support.js';

const passwd = (cwd, input, ...args) => launch(cwd, ['passwd', ...args], { input }).ended;

async function digestStatus({ url, send, status }, username, password) {
  const challenge = (await send('GET', '')).headers.get('www-authenticate');
  return status('GET', '', {
    headers: { authorization: digestAuthorization({ challenge, username, password, method: 'GET', url }) },
  });
}

test('--user, with Basic or Digest, also under a prefix', async () => {
  const basic = await serving(workFolder(), ['--user', 'ada:a:b', '--user', 'bob:x']);
  expect(
    await Promise.all(['ada:a:b', 'bob:x', 'bob:a:b', undefined].map((login) => basic.status('GET', '', { login }))),
  ).toEqual([200, 200, 401, 401]);
  const digest = await serving(workFolder(), [
    '--user',
    'ada:pw',
    '--auth',
    'digest',
    '--prefix',
    '/dav',
    '--public-url',
    'http://localhost/dav',
  ]);
  expect([
    await digestStatus(digest, 'ada', 'pw'),
    await digestStatus(digest, 'ada', 'no'),
    await digest.status('GET', '', { login: 'ada:pw' }),
  ]).toEqual([200, 401, 401]);
});

test('passwd writes an htpasswd file, which a running server follows and does not serve', async () => {
  const cwd = workFolder();
  expect(await passwd(cwd, 'één\r\n', 'users', 'ada')).toEqual({ code: 0, stdout: 'Added ada in users\n', stderr: '' });
  const { status, printed } = await serving(cwd, ['.', '--htpasswd', 'users']);
  const becomes = (login, expected) =>
    vi.waitFor(async () => expect(await status('GET', '', { login })).toBe(expected), {
      timeout: 10_000,
      interval: 600,
    });
  expect([
    await status('GET', '', { login: 'ada:één' }),
    await status('GET', 'users', { login: 'ada:één' }),
    await status('PUT', 'users', { login: 'ada:één' }),
  ]).toEqual([200, 404, 403]);
  await passwd(cwd, 'two', 'users', 'ada');
  await becomes('ada:één', 401);
  await becomes('ada:two', 200);
  writeFileSync(join(cwd, 'users'), 'damaged');
  await vi.waitFor(
    async () =>
      expect([await status('GET', '', { login: 'ada:two' }), printed.stderr]).toEqual([
        200,
        expect.stringContaining('line 1'),
      ]),
    10_000,
  );
});

test('passwd writes an htdigest file, for Digest or Basic, and can remove its last user', async () => {
  const cwd = workFolder();
  await passwd(cwd, 'pw', 'users', 'ada', '--realm', 'Files');
  expect(readFileSync(join(cwd, 'users'), 'utf8')).toMatch(/^ada:Files:[\da-f]{32}\nada:Files:[\da-f]{64}\n$/);
  const basic = await serving(cwd, ['--htdigest', 'users', '--auth', 'basic']);
  expect(await Promise.all(['ada:pw', 'ada:no', 'bob:'].map((login) => basic.status('GET', '', { login })))).toEqual([
    200, 401, 401,
  ]);
  const digest = await serving(cwd, ['--htdigest', 'users', '--read-only']);
  expect(await digestStatus(digest, 'ada', 'pw')).toBe(200);
  await passwd(cwd, '', 'users', 'ada', '--delete');
  await vi.waitFor(async () => expect(await digestStatus(digest, 'ada', 'pw')).toBe(401), 10_000);
});

test('passwd keeps the other lines and the mode of a file from a Windows editor', async () => {
  const other = 'zoë:{SHA}W6ph5Mm5Pz8GgiULbPgzG37mj9g=';
  const cwd = workFolder({ users: Buffer.from(`\ufeff# staff\r\n${other}`, 'utf16le') });
  expect(await (await serving(cwd, ['--htpasswd', 'users'])).status('GET', '', { login: 'zoë:password' })).toBe(200);
  chmodSync(join(cwd, 'users'), 0o640);
  const { mode } = statSync(join(cwd, 'users'));
  await passwd(cwd, 'pw', 'users', 'ada');
  expect(readFileSync(join(cwd, 'users'), 'utf8').split('\n')).toEqual([
    '# staff',
    other,
    expect.stringMatching(/^ada:\$2y\$10\$/),
    '',
  ]);
  expect(statSync(join(cwd, 'users')).mode).toBe(mode);
});

test.each([
  ['pw', ['notes', 'ada'], /notes: line 1/],
  ['pw', ['new', 'a:b'], /colon/],
  ['pw', ['new', 'zo\ufffd'], /not UTF-8/],
  ['\n', ['new', 'ada'], /cannot be empty/],
  ['', ['new', 'ada'], /No password/],
  ['', ['new', 'ada', '--delete'], /no user ada/],
  ['pw', ['no/new', 'ada'], /Cannot write/],
])('passwd refuses %j for %j', async (input, args, message) => {
  const cwd = workFolder({ notes: 'not a password file' });
  expect(await passwd(cwd, input, ...args)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  expect(readFileSync(join(cwd, 'notes'), 'utf8')).toBe('not a password file');
});

test('a rule for a user who does not exist draws a warning', async () => {
  const rules = [{ path: '/', users: ['ada', 'adda', '*'], access: 'read' }];
  const cwd = workFolder({ 'config.json': JSON.stringify({ users: { ada: { password: 'pw' } }, rules }) });
  const { printed } = await serving(cwd, ['--config', 'config.json']);
  await vi.waitFor(() => expect(printed.stderr.match(/A rule names .*/g)).toEqual([expect.stringContaining('"adda"')]));
});
