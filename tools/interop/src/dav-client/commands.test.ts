import { spawn } from 'node:child_process';
import { createCipheriv, createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  closeSync,
  createReadStream,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { expect, onTestFinished, test } from 'vitest';
import { startApache } from '../apache.js';
import { run, scratchFolder } from '../programs.js';
import { SABREWING, startServe } from '../sabrewing.js';
import { apachePeer, nginxPeer, rclonePeer, sabrePeer } from './peers.js';

const MIB = 2 ** 20;
const env = { NO_PROXY: '*', SABREWING_PASSWORD: 'secret' };
const sabrewing = (...args) => run(process.execPath, [SABREWING, ...args, '--user', 'ada'], { env, timeout: 200_000 });

function scratch() {
  const { path, remove } = scratchFolder();
  onTestFinished(remove);
  return path;
}

async function started(start) {
  const peer = await start();
  onTestFinished(() => peer.stop());
  return peer;
}

async function ourPeer() {
  const root = scratch();
  return { root, ...(await startServe([root, '--quiet'])) };
}

/** No block of it is like another, so bytes in the wrong place change its hash. */
function writeNoise(path, mebibytes) {
  const [noise, hash, file] = [
    createCipheriv('aes-128-ctr', randomBytes(16), randomBytes(16)),
    createHash('sha256'),
    openSync(path, 'w'),
  ];
  for (let n = 0; n < mebibytes; n++) {
    const block = noise.update(Buffer.alloc(MIB));
    hash.update(block);
    writeSync(file, block);
  }
  closeSync(file);
  return hash.digest('hex');
}

async function hashOf(path) {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  return hash.digest('hex');
}

const namesIn = (folder) => readdirSync(folder).filter((name) => name !== '.sabrewing');

/** Runs the command until its part in `folder` has `size` bytes, and then sends it the signal. */
async function interrupt(args, folder, size, signal) {
  const child = spawn(process.execPath, [SABREWING, ...args, '--user', 'ada'], {
    env: { ...process.env, ...env },
    stdio: 'ignore',
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const exited = once(child, 'exit');
  const parts = () => namesIn(folder).filter((name) => /\.sabrewing-(part|upload)$/.test(name));
  const longest = () => Math.max(0, ...parts().map((name) => statSync(join(folder, name)).size));
  await expect.poll(longest, { interval: 5, timeout: 100_000 }).toBeGreaterThanOrEqual(size);
  child.kill(signal);
  expect(await exited).toEqual(signal === 'SIGKILL' ? [null, signal] : [1, null]);
}

test.each([
  ['Sabrewing', 1024, 'SIGKILL', ourPeer],
  ['Apache', 384, 'SIGINT', apachePeer],
])(
  'with %s, a put and a get of %i MiB go on after a %s half-way',
  async (_, mebibytes, signal, start) => {
    const { url, root } = await started(start);
    const [source, folder] = [join(scratch(), 'big'), scratch()];
    const hash = writeNoise(source, mebibytes);
    for (const [args, place] of [
      [['put', source, `${url}/big`], root],
      [['get', `${url}/big`, folder], folder],
    ]) {
      writeFileSync(join(place, 'big'), 'old');
      await interrupt(args, place, (mebibytes / 2) * MIB, signal);
      expect(readFileSync(join(place, 'big'), 'utf8')).toBe('old');
      const { code, stdout, stderr } = await sabrewing(...args);
      expect([code, stderr]).toEqual([0, expect.not.stringContaining('starting again')]);
      expect(Number(/^resuming .* at (\d+) MiB$/m.exec(stdout)?.[1])).toBeGreaterThanOrEqual(mebibytes / 2);
      expect([await hashOf(join(place, 'big')), namesIn(place)]).toEqual([hash, ['big']]);
      // Apache's ETag is weak for a second, and a weak one cannot resume a download.
      await expect
        .poll(() => Date.now() - statSync(join(place, 'big')).mtimeMs, { timeout: 5000 })
        .toBeGreaterThan(1100);
    }
  },
  300_000,
);

test('rclone cannot resume: the old file stays, and the put starts again and says so', async () => {
  const { url, root } = await started(rclonePeer);
  const source = join(scratch(), 'big');
  const hash = writeNoise(source, 256);
  writeFileSync(join(root, 'big'), 'old');
  await interrupt(['put', source, url], root, 16 * MIB, 'SIGKILL');
  expect(readFileSync(join(root, 'big'), 'utf8')).toBe('old');
  expect(await sabrewing('put', source, url)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('cannot resume'),
  });
  expect([await hashOf(join(root, 'big')), namesIn(root)]).toEqual([hash, ['big']]);
});

test.each([
  ['Apache', apachePeer],
  ['nginx', nginxPeer],
  ['rclone', rclonePeer],
  ['sabre/dav', sabrePeer],
])('a tree goes to %s and back', async (_, start) => {
  const { url } = await started(start);
  const [source, target] = [scratch(), scratch()];
  mkdirSync(join(source, 'a #1/é'), { recursive: true });
  const files = { 'a #1/é/100%?.bin': 9, 'a #1/empty': 0, top: 1 };
  const hashes = Object.entries(files).map(([name, size]) => writeNoise(join(source, name), size));
  expect(await sabrewing('put', source, `${url}/x/y`)).toMatchObject({ code: 0 });
  expect(await sabrewing('get', `${url}/x/y`, target)).toMatchObject({ code: 0, stderr: '' });
  expect(await Promise.all(Object.keys(files).map((name) => hashOf(join(target, name))))).toEqual(hashes);
  const listed = JSON.parse((await sabrewing('ls', '-r', '--json', `${url}/x/y`)).stdout);
  expect(listed.map(({ path }) => path)).toEqual(['a #1', 'a #1/empty', 'a #1/é', 'a #1/é/100%?.bin', 'top']);
});

test('the commands find NTLM, and log in', async () => {
  const { url } = await started(() =>
    startApache({
      modules: ['authn_core', 'authz_user', 'auth_gssapi', 'dav', 'dav_fs'],
      env: ({ state }) => ({ NTLM_USER_FILE: join(state, 'users') }),
      directives({ state }) {
        writeFileSync(join(state, 'users'), 'OFFICE:ada:secret\n');
        const login = [
          'AuthType GSSAPI',
          'GssapiAllowedMech ntlmssp',
          'GssapiConnectionBound On',
          'Require valid-user',
        ];
        return ['DavLockDB locks', '<Location />', 'Dav On', ...login, '</Location>'].join('\n');
      },
    }),
  );
  const asAda = (...args) => run(process.execPath, [SABREWING, ...args, '--user', 'OFFICE\\ada'], { env });
  const source = join(scratch(), 'big');
  writeNoise(source, 9);
  expect(await asAda('put', source, url)).toMatchObject({ code: 0 });
  expect((await asAda('request', 'HEAD', `${url}/big`, '-i', '--auth', 'ntlm')).stdout).toContain(
    `Content-Length: ${9 * MIB}`,
  );
});
