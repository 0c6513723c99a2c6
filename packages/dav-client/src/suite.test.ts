import { auth } from '@sabrewing/dav-server';
import { createDigestAuthenticator } from '@sabrewing/digest-auth';
import { describe } from 'vitest';
import { ourServer } from './dav-server.test-support.js';
import { clientSuite } from './suite.test-support.js';

describe('Sabrewing, in process', () => {
  const login = { username: 'ada', password: 'secret' };
  const dav = ourServer(
    auth({ authenticators: [createDigestAuthenticator({ realm: 'r', lookUp: () => ({ password: 'secret' }) })] }),
  );
  const can = { patch: true, properties: true, times: true, quota: true };
  clientSuite(() => ({ baseUrl: 'http://dav.test/', transport: dav.handle, auth: login }), can);
});
