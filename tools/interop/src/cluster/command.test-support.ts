import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { run, scratchFolder } from '../programs.js';
import { CLI, commandFor, startNode } from './processes.test-support.js';
import { postgresRelay } from './relays.test-support.js';
import { newShare } from './services.test-support.js';

function runToEnd(share, cli) {
  const { args, ...options } = commandFor(share, { port: 0 }, cli);
  return run(process.execPath, args, options);
}

export function command() {
  test('says what to install if the package is missing', async () => {
    const folder = scratchFolder();
    onTestFinished(folder.remove);
    for (const name of ['bin', 'dist', 'package.json'])
      cpSync(join(CLI, name), join(folder.path, name), { recursive: true });
    for (const name of Object.keys(JSON.parse(readFileSync(join(CLI, 'package.json'), 'utf8')).dependencies)) {
      const link = join(folder.path, 'node_modules', name);
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(realpathSync(join(CLI, 'node_modules', name)), link, 'junction');
    }
    const { code, stderr } = await runToEnd(newShare(), folder.path);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^[^\n]*npm install @sabrewing\/dav-cluster\n$/)]);
  });

  test.each([
    [{ s3: { bucket: 'absent' } }, 'does not exist'],
    [{ s3: { secretAccessKey: 'bad-s3cret' } }, 'check the keys'],
    [{ schema: 'Not Valid' }, 'schema must be'],
  ])('stops at a wrong setting, with one line: %j', async (options, message) => {
    const { code, stderr } = await runToEnd(newShare(options));
    expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringContaining(message)]]);
    expect(stderr).not.toContain('s3cret');
  });

  test('starts while PostgreSQL is down, recovers, and stops cleanly', async () => {
    const relay = await postgresRelay();
    relay.set('down');
    const node = await startNode(newShare({ postgres: relay.url }), { auth: 'digest', users: { ada: 'pw' } });
    expect([await node.status('GET', '/'), await node.status('GET', '/.sabrewing-health')]).toEqual([503, 503]);
    relay.set('up');
    const { stdout } = await run('curl', [
      '-sS',
      '--noproxy',
      '*',
      '--digest',
      '-u',
      'ada:pw',
      '-X',
      'MKCOL',
      '-w',
      '%{http_code}',
      `${node.url}/d`,
    ]);
    expect([stdout, await node.status('GET', '/.sabrewing-health')]).toEqual(['201', 200]);
    await node.daemon.stop();
    expect(node.daemon.child.exitCode).toBe(0);
    expect(node.daemon.output()).toContain('Requests get 503 until it is back');
    expect(node.daemon.output()).not.toContain('s3cret');
  });
}
