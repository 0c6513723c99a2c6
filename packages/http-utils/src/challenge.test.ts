import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatChallenge, parseChallenges, parseCredentials } from './index.js';

const plain = ({ parameters, ...rest }) => ({ ...rest, ...Object.fromEntries(parameters) });

test('several challenges in a line keep their own parameters', () => {
  const header =
    'Negotiate, NTLM TlRM+/==, Digest Realm="a, Basic b=\\"c\\"", qop="auth,auth-int", stale = TRUE, Basic realm=x';
  expect(parseChallenges(header).map(plain)).toEqual([
    { scheme: 'negotiate' },
    { scheme: 'ntlm', token68: 'TlRM+/==' },
    { scheme: 'digest', realm: 'a, Basic b="c"', qop: 'auth,auth-int', stale: 'TRUE' },
    { scheme: 'basic', realm: 'x' },
  ]);
});

test('an unreadable challenge gives nothing to its neighbour', () => {
  expect(parseChallenges(['Basic realm=x, @odd a=1, nonce=2', 'b=3']).map(plain)).toEqual([
    { scheme: 'basic', realm: 'x' },
  ]);
});

test.each([
  '',
  'Digest a=1, A=2',
  'Digest a="open',
  'Digest a="x"y',
  'Basic a, Basic b',
  'Basic a b',
  'Basic abc, x=1',
])('credentials %j are refused', (header) => {
  expect(parseCredentials(header)).toBeUndefined();
});

test('credentials may be a bare scheme, and may keep the case of names', () => {
  expect(plain(parseCredentials('Bearer'))).toEqual({ scheme: 'bearer' });
  expect(plain(parseCredentials('OAuth Ab="1",ab=""', { keepCase: true }))).toEqual({
    scheme: 'oauth',
    Ab: '1',
    ab: '',
  });
});

test('formatting quotes all but what it is told, and reads back', () => {
  const parameters = { realm: 'r', nc: '01', opaque: undefined };
  expect(formatChallenge({ scheme: 'Digest', parameters }, { unquoted: ['nc'] })).toBe('Digest realm="r", nc=01');
  expect(() => formatChallenge({ scheme: 'Bearer', token68: 'a b' })).toThrow(/token68/);
  fc.assert(
    fc.property(fc.string(), fc.string(), (a, b) => {
      expect(plain(parseCredentials(formatChallenge({ scheme: 'X', parameters: { a, b } })))).toEqual({
        scheme: 'x',
        a,
        b,
      });
    }),
    { seed: 1 },
  );
});
