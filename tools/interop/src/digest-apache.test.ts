import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { createClient } from '@sabrewing/client';
import { digestAuth, digestAuthorization, formatHtdigestEntry, parseHtdigest } from '@sabrewing/digest-auth';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { type Apache, startApache } from './apache.js';
import { run } from './programs.js';

const realm = 'Files, [shared] a=b';
const login = { username: 'zoë', password: 'pä:ss' };
let apache: Apache;

beforeAll(async () => {
  apache = await startApache({
    modules: ['authn_core', 'authn_file', 'authz_user', 'auth_digest', 'dav', 'dav_fs'],
    directives({ root, state }) {
      writeFileSync(join(root, 'a b.txt'), 'hello');
      writeFileSync(join(root, 'brief'), 'brief');
      const entry = (algorithm) =>
        formatHtdigestEntry({ name: login.username, realm, password: login.password, algorithm });
      writeFileSync(join(state, 'users'), `${entry('MD5')}\n${entry('SHA-256')}\n`);
      return `
        DavLockDB locks
        <Location />
          Dav On
          AuthType Digest
          AuthName ${JSON.stringify(realm)}
          AuthUserFile users
          Require valid-user
        </Location>
        <Location /brief>
          AuthName ${JSON.stringify(realm)}
          AuthDigestNonceLifetime 1
        </Location>
        <Location /public>
          Require method GET
          Require valid-user
        </Location>`;
    },
  });
});
afterAll(() => apache?.stop());

function connect(changes = {}) {
  const seen = [];
  const record = async (request, next) => {
    const response = await next(request);
    const stale = /stale=true/.test(response.headers.get('www-authenticate') ?? '');
    seen.push(`${request.method} ${stale ? 'stale' : response.status}`);
    return response;
  };
  const auth = digestAuth({ ...login, ...changes });
  const client = createClient({ baseUrl: apache.url, auth, network: [record], throwOnError: false });
  onTestFinished(() => client.close());
  return { client, seen };
}

test("parallel requests share one challenge, and Apache's rspauth holds", async () => {
  const { client, seen } = connect();
  const responses = await Promise.all(Array.from({ length: 20 }, () => client.get('a b.txt?x=1,2')));
  for (const response of responses) expect(await response.text()).toBe('hello');
  expect(responses[0].headers.get('authentication-info')).toContain('rspauth=');
  expect(seen.filter((entry) => entry !== 'GET 200')).toEqual(['GET 401']);
});

test('a wrong password is a 401', async () => {
  expect((await connect({ password: 'no' }).client.get('a b.txt')).status).toBe(401);
});

test('a nonce that is about to expire is swapped for the next, and a stale one is renewed', async () => {
  const { client, seen } = connect();
  const responses = [];
  const visit = async () => responses.push(await client.get('brief')) && seen;
  await expect.poll(visit, { interval: 1500, timeout: 60_000 }).toContain('GET stale');
  expect(responses.every(({ ok }) => ok)).toBe(true);
  expect(responses[0].headers.get('authentication-info')).toContain('nextnonce=');
  expect((await client.get('brief')).status).toBe(200);
});

test.each([
  ['stream.bin', ['HEAD 401', 'PUT 201']],
  ['public', ['HEAD 404', 'PUT 401', 'PUT 201']],
])('a bare stream arrives whole at %s', async (name, exchanges) => {
  const { client, seen } = connect();
  const data = Buffer.alloc(3_000_000, name);
  await client.put(name, { body: Readable.from([data]) });
  expect(seen).toEqual(exchanges);
  expect(readFileSync(join(apache.root, name)).equals(data)).toBe(true);
});

test('the pure function serves fetch', async () => {
  const url = `${apache.url}/a b.txt`;
  const challenge = (await fetch(url, { method: 'HEAD' })).headers.get('www-authenticate');
  const authorization = digestAuthorization({ ...login, challenge, method: 'GET', url });
  expect(await (await fetch(url, { headers: { authorization } })).text()).toBe('hello');
});

test("we read and write what Apache's htdigest does", async () => {
  const file = join(apache.state, 'written');
  // Without a terminal of its own, it reads the password from its input.
  await run('setsid', ['--wait', 'htdigest', '-c', file, 'host:80', 'ada'], { input: 'pw\npw\n' });
  expect(readFileSync(file, 'utf8')).toBe(
    `${formatHtdigestEntry({ name: 'ada', realm: 'host:80', password: 'pw' })}\n`,
  );
  expect(parseHtdigest(readFileSync(file))).toMatchObject([{ name: 'ada', realm: 'host:80', algorithm: 'MD5' }]);
});
