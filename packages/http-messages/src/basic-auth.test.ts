import { expect, test } from 'vitest';
import { createBasicAuthenticator, createBearerAuthenticator, HttpRequest } from './index.js';

const basic = createBasicAuthenticator({
  realm: 'r',
  verify: (name, password) => name === 'zoë' && password === 'a:£',
});
const bearer = createBearerAuthenticator({
  realm: 'r',
  verify: (token) => (token === 'good' ? { name: 'zoë' } : undefined),
});
const ask = (scheme, authorization) => scheme.authenticate(new HttpRequest('GET', '/', { headers: { authorization } }));
const encode = (text, encoding = 'utf8') => `bAsIc ${Buffer.from(text, encoding).toString('base64')}`;

test.each([
  [basic, encode('zoë:a:£')],
  [basic, encode('zoë:a:£', 'latin1')],
  [basic, encode('OFFICE\\zoë:a:£')],
  [bearer, 'Bearer good'],
])('accepts %#', async (scheme, header) => {
  expect(await ask(scheme, header)).toEqual({ outcome: 'accepted', identity: { name: 'zoë' } });
});

test.each([
  [basic, encode('zoë:no'), true],
  [basic, encode('nobody:a:£'), true],
  [basic, encode('no colon'), false],
  [basic, 'Basic', false],
  [basic, 'Basic !!', false],
  [bearer, 'Bearer bad', true],
  [bearer, 'Bearer a b', false],
])('refuses %# with a challenge', async (scheme, header, wrongSecret) => {
  const result = await ask(scheme, header);
  expect(result).toMatchObject({ outcome: 'rejected', wrongSecret, response: { status: 401 } });
  expect(result.response.headers.get('www-authenticate')).toContain('realm="r"');
});

test('other schemes, and a Bearer with no token, are no credentials', async () => {
  for (const header of [undefined, 'Basically x', 'Bearer']) {
    expect([await ask(basic, header), await ask(bearer, header)]).toEqual([
      { outcome: 'absent' },
      { outcome: 'absent' },
    ]);
  }
});
