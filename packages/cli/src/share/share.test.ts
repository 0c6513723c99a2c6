import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serving, workFolder } from '../command.test-support.js';
import { run, share } from '../remote/server.test-support.js';

/** The password is `pw`. */
const entry = (name) => `${name}:{SHA}GpHWL3ymc5liWkNopqtdSjuqYHM=\n`;

test('links are made, used, listed and revoked, end with their maker, and stay out of the log', async () => {
  const cwd = workFolder({
    'share/docs/é f.txt': 'text',
    'share/in/': '',
    local: 'mine',
    users: entry('ada') + entry('bob'),
  });
  const server = await serving(cwd, ['--links', '--htpasswd', 'users', '--prefix', '/dav']);
  const command = (url, ...flags) =>
    run(cwd, ['share', url, '--user', 'ada:pw', ...flags], { env: { SABREWING_LINK_PASSWORD: 'sesame' } });
  const made = await Promise.all([
    command(`${server.url}docs/é f.txt`, '--expires', '7d'),
    command(`${server.url}in`, '--upload', '--password'),
  ]);
  const [file, inbox] = made.map(({ stdout }) => stdout.trimEnd());
  expect(await (await fetch(file)).text()).toBe('text');
  expect((await run(cwd, ['put', 'local', inbox, '--user', 'x:sesame'])).code).toBe(0);
  expect([readdirSync(join(cwd, 'share/in')), readFileSync(join(cwd, 'share/in/local'), 'utf8')]).toEqual([
    ['local'],
    'mine',
  ]);

  const { stdout } = await command(server.url, '--list');
  expect(stdout).toMatch(/^\w{16} {2}read {4}until \d{4}-.* {2}\/dav\/docs\/é f\.txt$/m);
  expect(stdout).toMatch(/^\w{16} {2}upload {2}for ever +password {2}\/dav\/in\/$/m);
  expect([(await command(file, '--revoke')).code, (await fetch(file)).status]).toEqual([0, 404]);

  writeFileSync(join(cwd, 'users'), entry('bob'));
  await expect.poll(async () => (await fetch(inbox)).status, { timeout: 10_000 }).toBe(404);
  const log = (await server.stop('SIGTERM')).stdout;
  expect(log).toContain('/dav/.sabrewing-link/***/local 201');
  expect(log).not.toMatch(/[\da-f]{48}/);
});

test('it says what is wrong', async () => {
  const { url } = await share({ f: '' });
  const failures = await Promise.all(
    [[], ['--expires', '7'], ['--revoke'], ['--list', '--upload']].map((flags) =>
      run('.', ['share', `${url}/f`, ...flags]),
    ),
  );
  expect(failures.map(({ code, stderr }) => `${code} ${stderr}`)).toEqual([
    expect.stringMatching(/^1 .*Start it with --links/),
    expect.stringMatching(/^2 .*such as 30m/),
    expect.stringMatching(/^1 .*an id from --list/),
    expect.stringMatching(/^2 .*cannot be used with/),
  ]);
});
