import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { serving, workFolder } from '../command.test-support.js';
import { readConfig } from './read-config.js';

const read = (content) => readConfig(join(workFolder({ c: content }), 'c'));
const YAML = 'port: 80\nreadOnly: yes\nquota: 1.5 KiB\nusers:\n  zoë: 007\n  no: { password: é, quota: 2MB }\n';
const JSON_TEXT = JSON.stringify(
  { port: 80, readOnly: true, quota: 1536, users: { zoë: '007', no: { password: 'é', quota: 2e6 } } },
  null,
  '\t',
);

test.each([
  ['YAML', YAML],
  ['JSON', JSON_TEXT],
  [
    'JSON with comments',
    `// a "share\n${JSON_TEXT.replace('{', '{ /* two\nlines // */').replace('80,', '80, // /* port')} /**/`,
  ],
  ['a BOM and CRLF', `\ufeff${YAML.replaceAll('\n', '\r\n')}`],
  ['CR', YAML.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\ufeff${JSON_TEXT}`, 'utf16le')],
  ['UTF-16BE with no BOM', Buffer.from(YAML, 'utf16le').swap16()],
])('%s', (_, content) => {
  expect(read(content)).toEqual({
    port: 80,
    readOnly: true,
    quota: [{ path: '/', bytes: 1536 }],
    users: { zoë: { password: '007' }, no: { password: 'é', quota: 2e6 } },
  });
});

test('what looks like a comment inside a value stays', () => {
  expect(read('{ "realm": "a // b /* c */ \\" // d", // e\n}')).toEqual({ realm: 'a // b /* c */ " // d' });
  expect(read('{ publicUrl: http://a/b, realm: /* x */\n}')).toEqual({ publicUrl: 'http://a/b', realm: '/* x */' });
  expect(read('realm: a // b')).toEqual({ realm: 'a // b' });
});

test.each([
  ['64k', 65_536],
  ['5M', 5 * 2 ** 20],
  ['1.5 G', 1.5 * 2 ** 30],
  ['2T', 2 ** 41],
  ['1P', 2 ** 50],
  ['10Gi', 10 * 2 ** 30],
  ['10GB', 1e10],
  ['7 B', 7],
])('the size %s', (size, bytes) => {
  expect(read(`quota: ${size}`).quota).toEqual([{ path: '/', bytes }]);
});

test('an empty file sets nothing, and a value can come from the environment', () => {
  vi.stubEnv('SABREWING_TEST_PORT', '81');
  expect([read('# nothing\n'), read(`port: \${SABREWING_TEST_PORT}`), read('homes: false')]).toEqual([
    {},
    { port: 81 },
    { homes: undefined },
  ]);
});

test.each([
  ['port: 1\nreadonly: true', 'line 2: readonly is not a setting'],
  ['port: s3cret', 'line 1: port must be a number from 0 to 65535'],
  ['users:\n  ada:\n    pasword: s3cret', 'line 3: users.ada.pasword is not a setting'],
  ['users:\n  ada:\n    password: null', 'line 3: users.ada.password needs a value'],
  ['users:\n  ada:\n    token: my s3cret', 'line 3: users.ada.token can hold only letters'],
  ['users:\n  ada:', 'line 2: users.ada needs a value'],
  ['users:\n  ada: *s3cret', 'line 2: Put a value that starts with * in quotes'],
  ['users:\n  ada: !s3cret', 'line 2: Put a value that starts with ! in quotes'],
  [
    'rules:\n  - { path: /, access: read }\n  - path: /a\n    access: rw',
    'line 4: rules[1].access must be one of none, add, read, write',
  ],
  ['rules:\n  - path: /a', 'line 2: rules[0].access is missing'],
  ['rules:\n  - { path: /, users: ada, access: read }', 'line 2: rules[0].users must be a list'],
  ['quota: lots', 'line 1: quota must be a size such as 500 MB or 2 GiB'],
  ['timeouts:\n  idle: 60', 'line 2: timeouts.idle must be a time such as 30s, 5m or 1h'],
  ['temporaryFiles:\n  patterns: ["("]', 'line 2: temporaryFiles.patterns[0] must be a regular expression'],
  ['future: 1\nversion: 2', 'line 2: version must be 1'],
  ['{\n/* a\nb */\n"port": "s3cret" // c\n}', /line 4: port must be a number from 0 to 65535$/],
  ['{\n/* s3cret\n"port": 1\n}', 'Is line 2 meant as a comment?'],
  ['{\n// s3cret\nport: 1\n}', 'Is line 2 meant as a comment?'],
  ['port: 1\n// s3cret\nhost: a', 'Is line 2 meant as a comment?'],
  ['port: 1 // s3cret', 'Is line 1 meant as a comment?'],
  ['users:\n  ada: a\n  // bob: s3cret', 'Is line 3 meant as a comment?'],
  ['```yaml\nport: 1\n```', /line 1: .*Remove the lines of ```/],
  ['port:\u00a01\nhost: s3cret', /line 1: .*no-break space/],
  ['port: 1\nport: 2', 'line 2: Map keys must be unique'],
  ['folder: "C:\\Users"', 'forward slashes'],
  ['{\n"port": 1\n"host": "s3cret"\n}', /line 2: .*comma missing/],
  [`realm: \${SABREWING_TEST_UNSET}`, 'line 1: the environment variable SABREWING_TEST_UNSET is not set'],
  [Buffer.from('port: 1\nrealm: é', 'latin1'), 'line 2: this is not UTF-8'],
])('error %# names the key and line, and no value', (content, message) => {
  expect(() => read(content)).toThrow(message);
  expect(() => read(content)).toThrow(expect.objectContaining({ message: expect.not.stringContaining('s3cret') }));
});

test('serve wires up homes, mounts, rules, quota, tokens, CORS and temporary files, relative to the file', async () => {
  const config = `
folder: data
mounts:
  /photos: { folder: pictures, readOnly: true }
port: 1
users:
  ada: { password: a, home: / }
  bob: { password: b, quota: 4 }
  robot: { token: t0ken }
homes: { folder: /home, shared: [/photos, /team] }
rules:
  - { path: /, access: write }
  - { path: /team, users: [bob], access: read }
cors: { origins: [https://app.example] }
temporaryFiles: true
`;
  const cwd = workFolder({ 'etc/c.yaml': config, 'etc/data/': '', 'etc/pictures/p': 'picture' });
  const { status, send, stop } = await serving(cwd, ['--config', 'etc/c.yaml', '--quiet']);
  const put = (login, path, body = 'abc') => status('PUT', path, { login, body });
  expect([
    await put('bob:b', 'f'),
    await put('bob:b', 'g'),
    await put('bob:b', 'team/f'),
    await put('ada:a', 'team/f'),
    await put('ada:a', 'photos/f'),
    await put('bob:b', '._f'),
  ]).toEqual([201, 507, 403, 201, 403, 201]);
  expect([
    readFileSync(join(cwd, 'etc/data/home/bob/f'), 'utf8'),
    existsSync(join(cwd, 'etc/data/home/bob/._f')),
  ]).toEqual(['abc', false]);
  const response = await send('GET', 'photos/p', {
    headers: { authorization: 'Bearer t0ken', origin: 'https://app.example' },
  });
  expect([await response.text(), response.headers.get('access-control-allow-origin')]).toEqual([
    'picture',
    'https://app.example',
  ]);
  expect((await stop()).stdout).toMatch(/^Serving .*\n$/);
  expect(await (await serving(cwd, ['--config', 'etc/c.yaml'])).status('GET', '._f', { login: 'bob:b' })).toBe(200);
});
