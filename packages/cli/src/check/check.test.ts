import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { launch, serving, workFolder } from '../command.test-support.js';

const check = (cwd, ...args) => launch(cwd, ['check', '--port', '0', ...args]).ended;

test('good settings pass and leave no trace, also beside their running server', async () => {
  const cwd = workFolder({
    'files/a': 'a',
    'c.yaml': 'folder: files\nhistory: true\nmetrics: true\nusers: { ada: pw }',
  });
  const { code, stdout } = await check(cwd, '--config', 'c.yaml');
  expect([code, stdout.split('\n').at(-2), readdirSync(cwd, { recursive: true }).length]).toEqual([
    0,
    'No problem found',
    3,
  ]);
  const server = await serving(cwd, ['--config', 'c.yaml', '--quiet']);
  const beside = await check(cwd, '--config', 'c.yaml', '--port', new URL(server.url).port);
  expect(beside).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/warning: Port \d+ is in use.*warning: A server is using/s),
  });
  await server.status('GET', 'a', { login: 'ada:wrong' });
  expect(await (await server.send('GET', '.sabrewing-metrics')).text()).toContain('sabrewing_login_failures_total 1\n');
});

test('it names every problem in one run', async () => {
  const config = 'folder: files\nmounts: { /usb: missing }\ntls: { cert: none.pem, key: none.pem }\nhealth: nowhere';
  const cwd = workFolder({ 'files/.sabrewing/state.db': 'not a database'.repeat(100), 'c.yaml': config });
  const { code, stdout, stderr } = await check(cwd, '--config', 'c.yaml');
  expect([code, stderr, stdout.match(/^problem: .*/gm)]).toEqual([
    1,
    'sabrewing: Found 4 problems\n',
    ['none.pem', 'missing does not exist', 'state.db', 'The health path'].map((words) =>
      expect.stringContaining(words),
    ),
  ]);
});

test('a bad config is named with its line, and metrics beyond this machine need a login', async () => {
  const cwd = workFolder({ 'c.yaml': 'port: 1\nprot: 2' });
  expect(await check(cwd, '--config', 'c.yaml')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^problem: .*2.*prot/),
  });
  expect((await check(cwd, '--metrics', '--trust-proxy')).stdout).toMatch(
    /problem: .*metrics need a login.*share would be created/s,
  );
});
