import { fileURLToPath } from 'node:url';
import { type Client, createClient } from '@sabrewing/client';
import { type RunningServer, serve } from '@sabrewing/http-messages/node';
import { oauth1 } from '@sabrewing/oauth1';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { type Daemon, freePort, run, startDaemon } from '../programs.js';
import { credentials, env, ourProvider } from './setup.js';

// The extension sets dynamic properties, which PHP 8.2 deprecates.
const php = (script, ...options) => [
  '-d',
  'error_reporting=E_ERROR',
  ...options,
  fileURLToPath(new URL(script, import.meta.url)),
];
const withPlacements = (methods) =>
  methods.flatMap((method) => ['header', 'query', 'body'].map((place) => [method, place]));

describe("PHP's client and our provider", () => {
  let server: RunningServer;
  beforeAll(async () => {
    server = await serve(await ourProvider(), { host: '127.0.0.1', port: 0 });
  });
  afterAll(() => server?.close());

  test.each(withPlacements(['HMAC-SHA1', 'HMAC-SHA256', 'RSA-SHA1', 'PLAINTEXT']))(
    'the three-legged flow and a replay, with %s in the %s',
    async (method, placement) => {
      const { code, stdout, stderr } = await run('php', [...php('consumer.php'), server.url, method, placement], {
        env,
      });
      expect(code, stdout + stderr).toBe(0);
      expect(JSON.parse(stdout)).toEqual({ first: 'ada', replay: expect.stringContaining('oauth_problem=nonce_used') });
    },
  );
});

describe("our client and PHP's provider", () => {
  let client: Client;
  let daemon: Daemon;
  beforeAll(async () => {
    const port = await freePort();
    daemon = await startDaemon('php', php('provider.php', '-S', `127.0.0.1:${port}`), { port, env });
    client = createClient({ baseUrl: `http://127.0.0.1:${port}`, throwOnError: false });
  });
  afterAll(() => Promise.all([client?.close(), daemon?.stop()]));

  test.each(withPlacements(['HMAC-SHA1', 'HMAC-SHA256', 'PLAINTEXT']))(
    '%s in the %s',
    async (signatureMethod, placement) => {
      async function send(changes) {
        const auth = oauth1({
          ...credentials,
          signatureMethod,
          placement,
          realm: 'r',
          allowInsecure: true,
          ...changes,
        });
        return (await client.post('photos?size=a+b&empty=', { form: { title: "é+!*'()~ &" }, auth })).text();
      }
      expect(await send({})).toBe('ok');
      expect(await send({ tokenSecret: 'no' })).toMatch('oauth_problem=signature_invalid');
    },
  );
});
