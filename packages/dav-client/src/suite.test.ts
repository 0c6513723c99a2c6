import { auth } from '@sabrewing/dav-server';
import { createDigestAuthenticator } from '@sabrewing/digest-auth';
import { describe, expect, test } from 'vitest';
import { ourServer } from './dav-server.test-support.js';
import { createDavClient } from './index.js';
import { clientSuite } from './suite.test-support.js';

describe('Sabrewing, in process', () => {
  const login = { username: 'ada', password: 'secret' };
  const dav = ourServer(
    auth({ authenticators: [createDigestAuthenticator({ realm: 'r', lookUp: () => ({ password: 'secret' }) })] }),
  );
  const can = { patch: true, properties: true, times: true, quota: true };
  clientSuite(() => ({ baseUrl: 'http://dav.test/', transport: dav.handle, auth: login }), can);
});

test('a missing base folder is made only when it is asked for', async () => {
  const remote = createDavClient({ baseUrl: 'http://dav.test/new', transport: ourServer().handle });
  await expect(remote.mkdir('a', { recursive: true })).rejects.toMatchObject({ code: 'CONFLICT' });
  await remote.mkdir('', { recursive: true });
  await remote.mkdir('', { recursive: true });
  expect(await remote.list('')).toEqual([]);
});
