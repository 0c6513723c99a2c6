import { join } from 'node:path';
import { createDavClient } from '@sabrewing/dav-client';
import { expect, onTestFinished, test, vi } from 'vitest';
import { launch, serving } from '../../../../packages/cli/src/command.test-support.js';
import { readConfig } from '../../../../packages/cli/src/config/read-config.js';
import { fixture, tempFolder } from './fixtures.test-support.js';

const PASSWORDS = { ann: 'secret', zoë: 'pässword' };

test.each([
  ['htpasswd', []],
  ['htdigest', ['--digest']],
])('an %s file from `sabrewing passwd` lets its users in', async (format, flags) => {
  const folder = await fixture(format, async (made) => {
    for (const [name, input] of Object.entries(PASSWORDS)) {
      expect(await launch(made, ['passwd', ...flags, 'users', name], { input }).ended).toMatchObject({ code: 0 });
    }
  });
  const { url } = await serving(folder, [tempFolder(), `--${format}`, 'users']);
  const list = (username, password) => {
    const remote = createDavClient({ baseUrl: url, auth: { username, password } });
    return remote.list().finally(() => remote.close());
  };
  for (const login of Object.entries(PASSWORDS)) expect(await list(...login)).toEqual([]);
  await expect(list('ann', 'wrong')).rejects.toMatchObject({ status: 401 });
});

test('the config file, version 1', async () => {
  vi.stubEnv('S3_SECRET', 'key');
  onTestFinished(() => vi.unstubAllEnvs());
  const folder = await fixture('config-1');
  const at = (name) => join(folder, name);
  const bucket = { endpoint: 'https://s3.example.org', bucket: 'files', region: 'north', prefix: 'dav' };
  expect(readConfig(at('config.yaml'))).toMatchObject({
    folder: at('share'),
    mounts: {
      '/photos': { folder: at('pictures') },
      '/archive': { folder: at('old'), stateDir: at('old-state'), readOnly: true },
    },
    cluster: {
      postgres: 'postgres://localhost/dav',
      s3: { ...bucket, accessKeyId: 'id', secretAccessKey: 'key', pathStyle: true },
      schema: 'dav',
      maxConnections: 5,
      timeout: 10_000,
      gracePeriod: 259_200_000,
    },
    stateDir: at('state'),
    readOnly: false,
    fsync: true,
    blocking: false,
    host: '127.0.0.1',
    port: 8443,
    prefix: '/dav',
    publicUrl: 'https://files.example.org/dav',
    trustProxy: true,
    allowedHosts: ['files.example.org'],
    tls: { cert: at('cert.pem'), key: at('key.pem'), passphrase: 'open' },
    allowAnonymous: false,
    anonymous: 'read',
    auth: 'digest',
    realm: 'Files',
    users: {
      zoë: { password: '007' },
      bob: { hash: 'some-hash', token: 'some-token', home: '/bob', quota: 2e9 },
      ann: { password: 'secret' },
    },
    htpasswd: at('htpasswd'),
    htdigest: at('htdigest'),
    homes: { folder: '/home', shared: ['/public'] },
    rules: [{ path: '/public', users: ['bob'], access: 'write' }],
    quota: [{ path: '/public', bytes: 1536 }],
    cors: { origins: ['https://app.example.org'], credentials: true },
    temporaryFiles: { patterns: [/^~/] },
    depthInfinity: true,
    browser: false,
    log: 'json',
    health: '/up',
    limits: { maxXmlBytes: 2 ** 20, maxXmlDepth: 32, maxRanges: 10, maxProperties: 50, maxPropertyBytes: 4000 },
    timeouts: { idle: 300_000, headers: 500, shutdown: 10_000, lock: 3_600_000 },
  });
});
