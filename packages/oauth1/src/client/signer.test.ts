import { createHash, createHmac, generateKeyPairSync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { createOAuth1Signer } from '../index.js';

const FORM = 'application/x-www-form-urlencoded';
const at = (seconds, nonce) => ({ now: () => seconds * 1000, nonce: () => nonce, version: false });
const sign = (request, options = {}) =>
  createOAuth1Signer({ consumerKey: 'k', consumerSecret: 's', ...at(1, 'n'), ...options })({
    method: 'POST',
    url: 'https://h/',
    ...request,
  });
const partsOf = ({ baseString }) => baseString.split('&').map(decodeURIComponent);
const ownFields = (signed) =>
  partsOf(signed)[2]
    .split('&')
    .filter((field) => !field.startsWith('oauth_'));

describe('RFC 5849', () => {
  test.each([
    [
      'POST',
      'https://photos.example.net/initiate',
      { ...at(137131200, 'wIjqoS'), callback: 'http://printer.example.com/ready' },
      '74KNZJeDHnMBp0EMJ9ZHt%2FXKycU%3D',
    ],
    [
      'POST',
      'https://photos.example.net/token',
      {
        ...at(137131201, 'walatlh'),
        token: 'hh5s93j4hdidpola',
        tokenSecret: 'hdhd0244k9j7ao03',
        verifier: 'hfdp7dh39dks9884',
      },
      'gKgrFCywp7rO0OXSjdot%2FIHF7IU%3D',
    ],
    [
      'GET',
      'http://photos.example.net/photos?file=vacation.jpg&size=original',
      { ...at(137131202, 'chapoH'), token: 'nnch734d00sl2jdk', tokenSecret: 'pfkkdhi9sl3r4s00' },
      'MdpQcU8iPSUjWoN%2FUDMsK2sui9I%3D',
    ],
  ])('§1.2: %s %s', (method, url, options, signature) => {
    const printer = { consumerKey: 'dpf43f3p2l4k3l03', consumerSecret: 'kd94hf93k423kf44', realm: 'Photos' };
    const { Authorization } = sign({ method, url }, { ...printer, ...options }).headers;
    expect(Authorization).toMatch(/^OAuth realm="Photos", oauth_consumer_key="dpf43f3p2l4k3l03", /);
    expect(Authorization).toContain(`, oauth_signature="${signature}"`);
  });

  test('§2.1 and §2.3: PLAINTEXT', () => {
    const options = { consumerSecret: 'ja893SD9', signatureMethod: 'PLAINTEXT' };
    expect(sign({}, options).headers.Authorization).toContain('oauth_signature="ja893SD9%26"');
    expect(sign({}, { ...options, tokenSecret: 'xyz4992k83j47x0b' }).signature).toBe('ja893SD9&xyz4992k83j47x0b');
  });

  test('§3.1 and §3.4.1.1, with erratum 2550', () => {
    const signed = sign(
      { url: 'http://example.com/request?b5=%3D%253D&a3=a&c%40=&a2=r%20b', body: 'c2&a3=2+q', contentType: FORM },
      {
        ...at(137131201, '7d8f3e4a'),
        consumerKey: '9djdj82h48djs9d2',
        consumerSecret: 'j49sk3j29djd',
        token: 'kkk9d7dh3k39sjv7',
        tokenSecret: 'dh893hdasih9',
      },
    );
    expect(signed.baseString).toBe(
      'POST&http%3A%2F%2Fexample.com%2Frequest&a2%3Dr%2520b%26a3%3D2%2520q%26a3%3Da%26b5%3D%253D%25253D%26c%2540%3D' +
        '%26c2%3D%26oauth_consumer_key%3D9djdj82h48djs9d2%26oauth_nonce%3D7d8f3e4a%26oauth_signature_method%3D' +
        'HMAC-SHA1%26oauth_timestamp%3D137131201%26oauth_token%3Dkkk9d7dh3k39sjv7',
    );
    expect(signed.signature).toBe('r6/TJjbCOr97/+UU0NsvSne7s5g=');
  });
});

test.each([
  ['HTTP://EXAMPLE.COM:80/r%20v/X?id=123', 'http://example.com/r%20v/X'],
  ['https://www.example.net:8080/?q=1', 'https://www.example.net:8080/'],
  ['https://h:443', 'https://h/'],
  ['https://h:80/a;b=c/%7e#d', 'https://h:80/a;b=c/%7e'],
  ['http://me:pw@[::1]:80/', 'http://[::1]/'],
  ['http://bücher.example/a/../é {', 'http://xn--bcher-kva.example/%C3%A9%20%7B'],
])('the base string URI of %s', (url, expected) => {
  expect(partsOf(sign({ url }))[1]).toBe(expected);
});

test.each([
  ['a=2&a=10&a&&a-=1&A=0', 'A=0&a=&a=10&a=2&a-=1'],
  ["a=+%2b!'()*%7e=", 'a=%20%2B%21%27%28%29%2A~%3D'],
  ['a=%e9&b=100%&c=é', 'a=%E9&b=100%25&c=%C3%A9'],
  ['realm=r&__proto__=1', '__proto__=1&realm=r'],
])('the fields of %s', (text, expected) => {
  expect(ownFields(sign({ url: `https://h/?${text}` })).join('&')).toBe(expected);
  expect(ownFields(sign({ body: text, contentType: FORM })).join('&')).toBe(expected);
});

test('signs a body only if it is a form, and if that is not switched off', () => {
  expect(ownFields(sign({ body: 'a=1', contentType: 'Application/X-WWW-Form-Urlencoded; charset=UTF-8' }))).toEqual([
    'a=1',
  ]);
  expect(ownFields(sign({ body: new URLSearchParams({ a: '1 2' }) }))).toEqual(['a=1%202']);
  expect(ownFields(sign({ body: 'a=1', contentType: 'text/plain' }))).toEqual([]);
  expect(ownFields(sign({ body: 'a=1', contentType: FORM }, { signFields: 'none' }))).toEqual([]);
});

test('an absent token differs from an empty one, and the version is sent unless it is off', () => {
  const names = (options) => sign({}, options).parameters.map(([name]) => name);
  expect(names({})).not.toContain('oauth_token');
  expect(names({})).not.toContain('oauth_version');
  expect(sign({}, { token: '', version: undefined }).baseString).toMatch(/oauth_token%3D%26oauth_version%3D1\.0$/);
});

test('extra parameters are sent, and fields are only signed', () => {
  const signed = sign({ fields: { title: 'a b' } }, { parameters: { xoauth_id: 7, gone: undefined } });
  expect(ownFields(signed)).toEqual(['title=a%20b', 'xoauth_id=7']);
  expect(signed.headers.Authorization).toContain('xoauth_id="7"');
  expect(signed.headers.Authorization).not.toContain('title');
});

test('query and body placement append, and leave out the realm', () => {
  const added =
    'oauth_consumer_key=k&oauth_signature_method=PLAINTEXT&oauth_timestamp=1&oauth_nonce=n&oauth_signature=s%26';
  const options = { realm: 'r', signatureMethod: 'PLAINTEXT' };
  const inQuery = (url) => sign({ url }, { ...options, placement: 'query' });
  expect(inQuery('https://h/?a=%7e+#f')).toMatchObject({ url: `https://h/?a=%7e+&${added}#f`, headers: {} });
  expect(inQuery(`https://h/?${added}&a=1`).url).toBe(`https://h/?a=1&${added}`);
  expect(inQuery('https://h/?').url).toBe(`https://h/?${added}`);
  expect(inQuery('https://h/?q=why?').url).toBe(`https://h/?q=why?&${added}`);
  const inBody = (request) => sign(request, { ...options, placement: 'body' });
  expect(inBody({})).toMatchObject({ body: added, headers: { 'Content-Type': FORM } });
  expect(String(inBody({ body: Buffer.from('a=1'), contentType: FORM }).body)).toBe(`a=1&${added}`);
  for (const request of [{ method: 'GET' }, { body: '{}' }]) expect(() => inBody(request)).toThrow(/Body placement/);
});

test('the body hash is a plain digest, of no body too, but never of a form', () => {
  const hashOf = (request, options = {}) =>
    new Map(sign(request, { bodyHash: true, ...options }).parameters).get('oauth_body_hash');
  expect(hashOf({ body: 'Hello World!' })).toBe('Lve95gjOVATpfV8EL5X4nxwjKHE%3D');
  expect(hashOf({ method: 'GET' }, { signatureMethod: 'HMAC-SHA256' })).toBe(
    encodeURIComponent(createHash('sha256').digest('base64')),
  );
  expect(hashOf({ body: 'a=1', contentType: FORM })).toBeUndefined();
});

test('a custom method gets the base string and the shared key', () => {
  const mac = (key, text) => createHmac('sha384', key).update(text).digest('base64');
  const signatureMethod = { name: 'HMAC-SHA384', sign: (text, { sharedKey }) => mac(sharedKey, text) };
  const { signature, baseString } = sign({}, { signatureMethod, tokenSecret: 'a&b' });
  expect(baseString).toContain('HMAC-SHA384');
  expect(signature).toBe(mac('s&a%26b', baseString));
});

test('nonces do not repeat', () => {
  const signer = createOAuth1Signer({ consumerKey: 'k', consumerSecret: '' });
  const nonce = () => new Map(signer({ method: 'GET', url: 'http://h/' }).parameters).get('oauth_nonce');
  expect(new Set(Array.from({ length: 1000 }, nonce).filter((text) => /^[0-9a-f]{30}$/.test(text))).size).toBe(1000);
});

test('PLAINTEXT needs TLS unless told otherwise, and a URL must be absolute', () => {
  const options = { signatureMethod: 'PLAINTEXT' };
  expect(() => sign({ url: 'http://h/' }, options)).toThrow(expect.objectContaining({ code: 'TLS_REQUIRED' }));
  expect(sign({ url: 'http://h/' }, { ...options, allowInsecure: true }).signature).toBe('s&');
  expect(() => sign({ url: '/a' })).toThrow(expect.objectContaining({ code: 'INVALID_REQUEST' }));
});

test.each([
  { consumerKey: undefined },
  { consumerSecret: undefined },
  { signatureMethod: 'HMAC-MD5' },
  { signatureMethod: { name: 'X', sign: async () => '' } },
  { signatureMethod: 'RSA-SHA1' },
  { signatureMethod: 'RSA-SHA1', privateKey: 'key.pem' },
  { signatureMethod: 'RSA-SHA1', privateKey: generateKeyPairSync('ed25519').privateKey },
  { placement: 'url' },
  { bodyHash: 'md5' },
  { realm: 'a\r\nb' },
])('refuses the options %#', (options) => {
  expect(() => sign({}, options)).toThrow(expect.objectContaining({ code: 'INVALID_OPTION' }));
});

test('an option that is null is absent', () => {
  const sign = createOAuth1Signer({ consumerKey: 'k', consumerSecret: 's', token: null, callback: null, realm: null });
  expect(sign({ method: 'GET', url: 'http://h/' }).headers.Authorization).not.toMatch(/token|callback|realm/);
});

test('refuses parameters that no provider could accept', () => {
  const make = (parameters, placement?) => () =>
    createOAuth1Signer({ consumerKey: 'k', consumerSecret: 's', parameters, placement });
  const twice = new URLSearchParams('a=1&a=2');
  for (const parameters of [{ realm: 'r' }, { oauth_nonce: 'n' }, { oauth_version: '1.0' }, twice]) {
    expect(make(parameters)).toThrow('parameters cannot hold');
  }
  expect(make(twice, 'query')).not.toThrow();
});
