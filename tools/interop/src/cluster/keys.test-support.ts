import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../programs.js';
import { startNode } from './processes.test-support.js';
import { s3Relay } from './relays.test-support.js';
import { eventually, newShare, services } from './services.test-support.js';

const NO_KEYS = { accessKeyId: undefined, secretAccessKey: undefined };

export function keys() {
  test('serve sends the session token of its config', async () => {
    const [relay, tokens] = [await s3Relay(), new Set()];
    relay.intercept = ({ request, response }) => {
      tokens.add(request.headers['x-amz-security-token']);
      return response.writeHead(503).end();
    };
    await startNode(newShare({ s3: { endpoint: relay.url, sessionToken: 'for-an-hour' } }));
    expect([...tokens]).toEqual(['for-an-hour']);
  });

  test.each(['credentialsFile', 'credentialsCommand'])(
    'serve takes new keys from %s with no restart',
    async (source) => {
      const folder = scratchFolder();
      onTestFinished(folder.remove);
      const file = join(folder.path, 'keys.json');
      const { accessKeyId: AccessKeyId, secretAccessKey } = services.ceph.s3;
      const issue = (SecretAccessKey) =>
        writeFileSync(file, JSON.stringify({ Version: 1, AccessKeyId, SecretAccessKey, Expiration: new Date() }));
      issue(secretAccessKey);
      const from = { credentialsFile: file, credentialsCommand: ['cat', file] }[source];
      const node = await startNode(newShare({ s3: { ...NO_KEYS, [source]: from } }));
      expect(await node.status('PUT', '/f', 'x')).toBe(201);
      issue('revoked-s3cret');
      await eventually(() => node.status('GET', '/f')).toBe(503);
      issue(secretAccessKey);
      await eventually(() => node.status('GET', '/f')).toBe(200);
      writeFileSync(file, '{"SecretAccessKey": s3cret');
      await eventually(async () => [await node.status('GET', '/f'), node.daemon.output()]).toEqual([
        200,
        expect.stringContaining('from before stay in use'),
      ]);
      expect(node.daemon.output()).not.toContain('s3cret');
    },
  );
}
