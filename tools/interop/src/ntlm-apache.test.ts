import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { createClient } from '@sabrewing/client';
import { HttpResponse } from '@sabrewing/http-messages';
import { ntlmAuth } from '@sabrewing/ntlm-auth';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { type Apache, startApache } from './apache.js';

const LONG = 'a password that takes more than one block of MD4, é€';
let apache: Apache;

beforeAll(async () => {
  apache = await startApache({
    modules: ['authn_core', 'authz_user', 'auth_gssapi', 'headers', 'dav', 'dav_fs'],
    env: ({ state }) => ({ NTLM_USER_FILE: join(state, 'users') }),
    directives({ root, state }) {
      writeFileSync(join(root, 'a.txt'), 'hello');
      writeFileSync(join(state, 'users'), `OFFICE:ada:secret\nOFFICE:bob:${LONG}\n`);
      return `
        DavLockDB locks
        MaxKeepAliveRequests 10
        <Location />
          Dav On
          AuthType GSSAPI
          AuthName office
          GssapiAllowedMech ntlmssp
          GssapiConnectionBound On
          Require valid-user
          Header set X-User expr=%{REMOTE_USER}
          Header set X-Port expr=%{REMOTE_PORT}
        </Location>`;
    },
  });
});
afterAll(() => apache?.stop());

const ada = () => ntlmAuth({ username: 'ada', password: 'secret', domain: 'OFFICE', workstation: 'DESK' });

function connect(auth) {
  const seen = [];
  const record = async (request, next) => {
    const response = await next(request);
    seen.push(`${request.method} ${response.status}`);
    return response;
  };
  const client = createClient({ baseUrl: apache.url, auth, network: [record], throwOnError: false });
  onTestFinished(() => client.close());
  return { client, seen };
}

test('logs a connection in once, and again whenever Apache ends it', async () => {
  const { client, seen } = connect(ada());
  for (let call = 0; call < 30; call++) expect(await (await client.get('a.txt')).text(), apache.log()).toBe('hello');
  expect(seen.slice(0, 4)).toEqual(['GET 401', 'GET 200', 'GET 200', 'GET 200']);
  expect(seen.filter((entry) => entry === 'GET 401').length).toBeGreaterThan(1);
});

test('the same messages work under Negotiate', async () => {
  const response = new HttpResponse(401, { headers: { 'WWW-Authenticate': 'Negotiate' } });
  const { client, seen } = connect(ntlmAuth({ username: 'OFFICE\\ada', password: 'secret', challenge: { response } }));
  await client.get('a.txt');
  expect(seen).toEqual(['GET 401', 'GET 200']);
});

test('a wrong password is a 401', async () => {
  const { client, seen } = connect(ntlmAuth({ username: 'OFFICE\\ada', password: 'no' }));
  expect([(await client.get('a.txt')).status, seen.length]).toEqual([401, 2]);
});

test('on one client, a connection never serves another user, or somebody who is not logged in', async () => {
  const { client } = connect(undefined);
  const logins = { ada: ada(), bob: ntlmAuth({ username: 'OFFICE\\bob', password: LONG }), nobody: undefined };
  const owners = new Map();
  for (let round = 0; round < 4; round++) {
    const calls = [...Object.entries(logins), ...Object.entries(logins)].map(async ([name, auth]) => {
      const { status, headers } = await client.get('a.txt', { auth });
      if (!auth) return expect(status).toBe(401);
      expect(headers.get('x-user')).toBe(`OFFICE\\${name}`);
      expect(owners.get(headers.get('x-port')) ?? name).toBe(name);
      owners.set(headers.get('x-port'), name);
    });
    await Promise.all(calls);
  }
  expect(new Set(owners.values())).toEqual(new Set(['ada', 'bob']));
});

test('a small body, and a bare stream that goes out once', async () => {
  const { client, seen } = connect(ada());
  const data = Buffer.alloc(3_000_000, 'ntlm');
  await client.put('small.txt', { body: 'small' });
  await client.put('stream.bin', { body: Readable.from([data]) });
  expect(seen).toEqual(['PUT 401', 'PUT 201', 'HEAD 401', 'PUT 201']);
  expect(readFileSync(join(apache.root, 'small.txt'), 'utf8')).toBe('small');
  expect(readFileSync(join(apache.root, 'stream.bin')).equals(data)).toBe(true);
});

test('a download that is not read yet holds up no other request', async () => {
  writeFileSync(join(apache.root, 'large.bin'), Buffer.alloc(20_000_000));
  const { client } = connect(ada());
  const download = await client.get('large.bin', { stream: true });
  expect(await (await client.get('a.txt')).text()).toBe('hello');
  expect((await download.bytes()).length).toBe(20_000_000);
});
