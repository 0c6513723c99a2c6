import { parseCredentials } from '@sabrewing/http-utils';
import { describe, expect, test } from 'vitest';
import { computeUserhash, digestAuthorization } from '../index.js';

const fields = (options) => Object.fromEntries(parseCredentials(digestAuthorization(options)).parameters);
const mufasa = { username: 'Mufasa', method: 'GET', url: 'http://www.example.org/dir/index.html' };

describe('worked examples', () => {
  const old = 'Digest realm="testrealm@host.com", nonce="dcd98b7102dd2f0e8b11d0f600bfb0c093"';

  test('RFC 2069 §2.4, with erratum 749', () => {
    expect(digestAuthorization({ ...mufasa, password: 'CircleOfLife', challenge: old })).toBe(
      'Digest username="Mufasa", realm="testrealm@host.com", uri="/dir/index.html", ' +
        'nonce="dcd98b7102dd2f0e8b11d0f600bfb0c093", response="1949323746fe6a43ef61f9606e7febea"',
    );
  });

  test('RFC 2617 §3.5', () => {
    const challenge = `${old}, qop="auth,auth-int", opaque="5ccc069c403ebaf9f0171e9517f40e41"`;
    expect(digestAuthorization({ ...mufasa, password: 'Circle Of Life', cnonce: '0a4f113b', challenge })).toContain(
      'nc=00000001, cnonce="0a4f113b", qop=auth, response="6629fae49393a05397450978507c4ef1", ' +
        'opaque="5ccc069c403ebaf9f0171e9517f40e41"',
    );
  });

  test.each([
    ['MD5', '8ca523f5e9506fed4657c9700eebdbec'],
    ['SHA-256', '753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1'],
  ])('RFC 7616 §3.9.1 with %s', (algorithm, response) => {
    const nonce = '7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v';
    const challenge = `Digest realm="http-auth@example.org", qop="auth, auth-int", algorithm=${algorithm}, nonce="${nonce}"`;
    const cnonce = 'f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ';
    expect(fields({ ...mufasa, password: 'Circle of Life', cnonce, challenge })).toMatchObject({ algorithm, response });
  });

  test('RFC 7616 §3.9.2, with erratum 4897', () => {
    const challenge =
      'Digest realm="api@example.org", qop="auth", algorithm=SHA-512-256, ' +
      'nonce="5TsQWLVdgBdmrQ0XsxbDODV+57QdFR34I9HAbC/RVvkK", charset=UTF-8';
    const cnonce = 'NTg6RKcb9boFIAS3KrFK9BGeh+iDa/sm6jUMp2wds69v';
    const doe = { username: 'Jäsøn Doe', password: 'Secret, or not?', method: 'GET', url: '/doe.json', cnonce };
    const response = '3798d4131c277846293534c3edc11bd8a5e4cdcbff78b05db9d95eeb1cec68a5';
    const username = '793263caabb707a56211940d90411ea4a575adeccb7e360aeb624ed06ece9b0b';
    expect(fields({ ...doe, challenge: `${challenge}, userhash=true` })).toMatchObject({ username, response });
    expect(computeUserhash({ name: doe.username, realm: 'api@example.org', algorithm: 'SHA-512-256' })).toBe(username);
    const extended = { 'username*': "UTF-8''J%C3%A4s%C3%B8n%20Doe", response };
    expect(fields({ ...doe, challenge })).toMatchObject(extended);
    expect(fields({ ...doe, username: doe.username.normalize('NFD'), challenge })).toMatchObject(extended);
  });
});

const login = { ...mufasa, password: 'p' };

test('answers the strongest challenge with its own parameters only', () => {
  const challenge = [
    'Basic realm="a, Digest b", Digest realm="weak", nonce="1", opaque="o", qop=auth',
    'DIGEST Realm="[a]: b=c, \\"d\\"", nonce="2==", algorithm="sha-256", qop="AUTH-INT, Auth", Bearer opaque="x"',
    'Digest realm="future", nonce="3", algorithm=SHA-3, qop=auth',
  ];
  const answer = fields({ ...login, challenge, count: 26 });
  expect(answer).toMatchObject({ realm: '[a]: b=c, "d"', nonce: '2==', qop: 'auth', nc: '0000001a' });
  expect(answer).not.toHaveProperty('opaque');
  expect(fields({ ...login, challenge, qop: 'auth-int' }).qop).toBe('auth-int');
});

test('sends a name as raw UTF-8 to a server from before RFC 7616', () => {
  expect(fields({ ...login, username: 'é', challenge: 'Digest realm="r", nonce="n"' }).username).toBe('\xc3\xa9');
});

test.each([
  null,
  'Basic realm="r"',
  'Digest realm="r"',
  'Digest realm="r", nonce="n", qop="auth-conf"',
  'Digest realm="r", nonce="n", algorithm=MD5-sess',
])('cannot answer %s', (challenge) => {
  expect(() => digestAuthorization({ ...login, challenge })).toThrow(/no Digest challenge/);
});

test.each([{ username: 'a\r\nb' }, { password: undefined }, { count: 0 }])('refuses %o', (change) => {
  const call = () => digestAuthorization({ ...login, challenge: 'Digest realm="r", nonce="n"', ...change });
  expect(call).toThrow(expect.objectContaining({ code: 'INVALID_OPTION' }));
});

test('spells a URL as fetch sends it, and leaves a bare target as it is', () => {
  const login = { challenge: 'Digest realm="r", nonce="n"', username: 'u', password: 'p', method: 'GET' };
  expect(digestAuthorization({ ...login, url: "http://h/a/../b?q=O'Hara" })).toContain('uri="/b?q=O%27Hara"');
  expect(digestAuthorization({ ...login, url: "/a/../b?q=O'Hara" })).toContain(`uri="/a/../b?q=O'Hara"`);
});
