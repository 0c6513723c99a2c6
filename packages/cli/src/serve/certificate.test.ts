import { once } from 'node:events';
import { renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serving, workFolder } from '../command.test-support.js';
import { hangUp, selfSigned } from './serve.test-support.js';

const POSIX = process.platform !== 'win32';
const [old, renewed, rsa] = await Promise.all([selfSigned('old'), selfSigned('new'), selfSigned('rsa', 'rsa')]);
const FLAGS = ['--tls-cert', 'cert', '--tls-key', 'key', '--quiet'];
const eventually = (check) => vi.waitFor(check, { timeout: 15_000, interval: 200 });

async function handshake({ url }) {
  const socket = connect({ host: '127.0.0.1', port: new URL(url).port, ca: [old.cert, renewed.cert, rsa.cert] });
  onTestFinished(() => void socket.destroy());
  await once(socket, 'secureConnect');
  return socket.on('error', () => {});
}
const shownBy = async (server) => (await handshake(server)).getPeerCertificate().subject.CN;

test('a certificate and its key that are replaced one after the other are taken up with no signal', async () => {
  const cwd = workFolder(old);
  const server = await serving(cwd, FLAGS);
  const open = await handshake(server);
  writeFileSync(join(cwd, 'cert'), rsa.cert);
  await eventually(() => expect(server.printed.stderr).toMatch(/does not belong.*from before stays in use/));
  expect(await shownBy(server)).toBe('old');
  writeFileSync(join(cwd, 'key'), rsa.key);
  await eventually(async () => expect(await shownBy(server)).toBe('rsa'));
  open.write('OPTIONS / HTTP/1.1\r\nHost: localhost\r\n\r\n');
  expect(String(await once(open, 'data'))).toMatch(/^HTTP\/1.1 200/);
  expect(server.printed.stderr.match(/does not belong/g)).toHaveLength(1);
});

test.runIf(POSIX)('links that are pointed elsewhere are followed, with a warning of a key in the share', async () => {
  const cwd = workFolder({
    'share/cert1': old.cert,
    'share/key1': old.key,
    'share/cert2': renewed.cert,
    'share/key2': renewed.key,
  });
  const point = (number) => {
    for (const name of ['cert', 'key']) {
      symlinkSync(`share/${name}${number}`, join(cwd, 'link'));
      renameSync(join(cwd, 'link'), join(cwd, name));
    }
  };
  point(1);
  const server = await serving(cwd, FLAGS);
  point(2);
  await eventually(() => expect(server.printed.stderr).toMatch(/Using a new certificate.*key2 lies in the share/s));
  expect(await shownBy(server)).toBe('new');
});

test.runIf(POSIX)('SIGHUP takes up a certificate at once, also from other files, unless it is bad', async () => {
  const cwd = workFolder({ ...old, cert2: renewed.cert, key2: renewed.key, c: 'tls: { cert: cert, key: key }' });
  const server = await serving(cwd, ['--config', 'c', '--quiet']);
  writeFileSync(join(cwd, 'c'), 'tls: { cert: cert2, key: key }');
  expect([await hangUp(server), await shownBy(server)]).toEqual([expect.stringContaining('does not belong'), 'old']);
  writeFileSync(join(cwd, 'c'), 'tls: { cert: cert2, key: key2 }');
  await hangUp(server);
  expect(await shownBy(server)).toBe('new');
});
