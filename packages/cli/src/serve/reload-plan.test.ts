import { expect, test } from 'vitest';
import { requireLoginBeyondLoopback } from './exposure.js';
import { planReload } from './reload-plan.js';

const plan = (start, next) => planReload(start, { config: start, settings: start }, { config: next, settings: next });
const tls = { cert: 'c', key: 'k' };

test.each([
  [{ readOnly: true }, { readOnly: false }, 'readOnly'],
  [{ tls }, { realm: 'r' }, 'tls'],
  [{}, { tls }, 'tls'],
  [{}, { mounts: { '/a': { folder: 'a' } } }, 'mounts'],
])('from %j to %j waits for a restart', (start, next, key) => {
  const { settings, waiting } = plan(start, next);
  expect([settings[key], waiting]).toEqual([start[key], [key]]);
});

test.each([
  [{ mounts: { '/a': { folder: 'a' } } }, { mounts: { '/a': { folder: 'b' } } }, '"mounts" names other files'],
  [{ cluster: { s3: { bucket: 'a' } } }, { cluster: { s3: { bucket: 'b' } } }, '"cluster" names other files'],
  [{ allowedHosts: [] }, { realm: 'r' }, '"allowedHosts" is gone'],
  [{ users: { ada: { home: '/a' } } }, { users: { ada: {} } }, 'homes are gone'],
  [{ homes: { folder: '/h' } }, { users: { ada: { home: '/' } } }, 'homes are gone'],
])('from %j to %j is refused', (start, next, why) => {
  expect(() => plan(start, next)).toThrow(why);
});

test('anonymous access is judged by the address that is listened on, not the one in the new file', () => {
  const { settings } = plan({ host: '192.0.2.1' }, { host: '127.0.0.1', anonymous: 'write' });
  expect(() => requireLoginBeyondLoopback(settings, { names: ['ada'] })).toThrow('--allow-anonymous');
});
