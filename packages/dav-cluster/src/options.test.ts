import { once } from 'node:events';
import { createServer } from 'node:net';
import { mountBackends } from '@sabrewing/dav-server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { clusterBackend, isClusterError } from './index.js';
import { resolveOptions } from './options.js';

const s3 = { endpoint: 'http://127.0.0.1:1', bucket: 'files', accessKeyId: 'id', secretAccessKey: 's3cret' };
const valid = { postgres: 'postgres://dav:s3cret@127.0.0.1:1/dav', s3 };

test.each([
  [{ postgres: undefined }, 'postgres must be a URL'],
  [{ postgres: 'mysql://dav:s3cret@127.0.0.1/dav' }, 'postgres must be a URL'],
  [{ postgres: 'postgres://dav:s3cret/1@127.0.0.1/dav' }, 'percent-encoded'],
  [{ postgres: 'postgres://dav:s3cret%00@127.0.0.1:1/dav' }, 'percent-encoded'],
  [{ postgres: 'postgres://dav:s3cret%E9@127.0.0.1:1/dav' }, 'UTF-8'],
  [{ postgres: 'postgres://dav:s3cret@[::1/dav' }, 'postgres must be a URL'],
  [{ postgres: "host=127.0.0.1 password='s3cret" }, 'pairs such as'],
  [{ postgres: 'postgres://dav:s3cret@127.0.0.1:70000/dav' }, 'port in postgres must be'],
  ...['hostaddr', 'connect_timeout', 'channel_binding', 'require_auth', 'replication', 'sslnegotiation'].map((name) => [
    { postgres: `${valid.postgres}?${name}=s3cret` },
    `${name} in postgres must be`,
  ]),
  [{ s3: undefined }, 's3 must be an object'],
  [{ s3: { ...s3, endpoint: undefined } }, 's3.endpoint must be'],
  [{ s3: { ...s3, endpoint: 'localhost:9000' } }, 's3.endpoint must be'],
  [{ s3: { ...s3, endpoint: 'http://id:s3cret@127.0.0.1' } }, 's3.endpoint must be'],
  [{ s3: { ...s3, bucket: 'a/b' } }, 's3.bucket must be'],
  [{ s3: { ...s3, prefix: 'a/../b' } }, 's3.prefix must be'],
  [{ s3: { ...s3, pathStyle: false } }, 's3.pathStyle must be'],
  [{ s3: { ...s3, secretAccessKey: 's3cret\n' } }, 'no space or line end'],
  [{ s3: { ...s3, secretAccessKey: undefined } }, 's3.secretAccessKey must be'],
  [{ s3: { ...s3, credentials: () => s3 } }, 'either'],
  [{ s3: { endpoint: s3.endpoint, bucket: 'files' } }, 'either'],
  [{ schema: 'a"; drop' }, 'schema must be'],
  [{ maxConnections: 1 }, 'maxConnections must be'],
  [{ gracePeriod: 0 }, 'gracePeriod must be'],
  [{ timeout: '1; select' }, 'timeout must be'],
])('refuses %j, and repeats no secret', (options, message) => {
  vi.stubEnv('AWS_ACCESS_KEY_ID', 'ambient').stubEnv('AWS_SECRET_ACCESS_KEY', 'ambient');
  onTestFinished(() => void vi.unstubAllEnvs());
  const open = () => clusterBackend({ ...valid, ...options });
  expect(open).toThrow(expect.objectContaining({ code: 'INVALID_OPTION', message: expect.stringContaining(message) }));
  expect(open).not.toThrow('s3cret');
});

test.each([
  [{ endpoint: 'https://s3.test/' }, 'https://s3.test/files/'],
  [{ endpoint: new URL('https://s3.test:8443/storage') }, 'https://s3.test:8443/storage/files/'],
  [{ endpoint: 'https://s3.test', pathStyle: false }, 'https://files.s3.test/'],
])('finds the bucket of %j', (options, url) => {
  expect(resolveOptions({ ...valid, s3: { ...s3, ...options } }).s3.url.href).toBe(url);
});

test('two mounts may share a database, but not a schema', () => {
  const mount = (schema) => mountBackends({ '/a': clusterBackend(valid), '/b': clusterBackend({ ...valid, schema }) });
  expect(() => mount('other')).not.toThrow();
  expect(() => mount('sabrewing')).toThrow('share files');
});

test('connects only when used, keeps trying, and stops when closed', async () => {
  let connections = 0;
  const server = createServer((socket) => {
    connections++;
    socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const host = `127.0.0.1:${server.address().port}`;
  const onError = vi.fn();
  const backend = clusterBackend({ s3, postgres: `postgres://dav:s3cret@${host}/dav`, collectInterval: 10, onError });
  expect(connections).toBe(0);
  const error = await backend.ready().catch((reason) => reason);
  expect([isClusterError(error), error.code]).toEqual([true, 'UNAVAILABLE']);
  expect(error.message).toContain(`PostgreSQL at ${host} cannot be reached`);
  await expect.poll(() => onError.mock.calls.length, { timeout: 20_000 }).toBeGreaterThan(1);
  await backend.close();
  await expect(backend.ready()).rejects.toThrow('closed');
});
