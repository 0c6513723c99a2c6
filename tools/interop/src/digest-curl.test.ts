import { computeUserhash, createDigestAuthenticator } from '@sabrewing/digest-auth';
import { compose, HttpResponse, identityKey, requireAuth } from '@sabrewing/http-messages';
import { serve } from '@sabrewing/http-messages/node';
import { expect, onTestFinished, test } from 'vitest';
import { run } from './programs.js';

async function start(options = {}) {
  const lookUp = (name) => (name === 'zoë' ? { password: 'pä:ss' } : undefined);
  const accepted = [];
  const handler = compose(
    [requireAuth([createDigestAuthenticator({ realm: 'Büro', lookUp, ...options })])],
    async (request) => {
      accepted.push(request.headers.get('authorization'));
      return new HttpResponse(200, { body: `${request.attached(identityKey).name} ${(await request.bytes()).length}` });
    },
  );
  const server = await serve(handler, { host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  const url = `${server.url}/a%20b?c=d,e`;
  const curl = async (args = [], user = 'zoë:pä:ss', input = '') =>
    (
      await run('curl', ['-q', '-sS', '--noproxy', '*', '--digest', '-u', user, '-w', ' %{http_code}', ...args, url], {
        input,
      })
    ).stdout;
  return { curl, accepted, url };
}

// curl 7 has no working SHA-512-256.
test.each([undefined, 'MD5', 'MD5-sess', 'SHA-256', 'SHA-256-sess'])('curl logs in with %s', async (algorithm) => {
  const { curl, accepted } = await start({ algorithms: algorithm && [algorithm] });
  expect(await curl()).toBe('zoë 0 200');
  expect(accepted[0]).toContain(`algorithm=${algorithm ?? ''}`);
  expect(await curl([], 'zoë:wrong')).toMatch(/ 401$/);
});

test('an upload, and a name with a domain', async () => {
  const { curl } = await start();
  expect(await curl(['--data-binary', '@-'], 'PC\\zoë:pä:ss', 'x'.repeat(2_000_000))).toBe('zoë 2000000 200');
});

test('auth-int and userhash', async () => {
  const hash = computeUserhash({ name: 'zoë', realm: 'Büro', algorithm: 'SHA-256' });
  const resolveUserhash = (sent) => (sent === hash ? 'zoë' : undefined);
  const { curl, accepted } = await start({ algorithms: ['SHA-256'], qop: 'auth-int', resolveUserhash });
  expect(await curl()).toBe('zoë 0 200');
  expect(accepted[0]).toMatch(new RegExp(`username="${hash}".*qop=auth-int`));
});

test('a replay of what curl sent is refused', async () => {
  const { curl, accepted, url } = await start();
  await curl();
  expect((await fetch(url, { headers: { authorization: accepted[0] } })).status).toBe(401);
  expect(accepted).toHaveLength(1);
});
