import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { compose, createMessageKey, HttpRequest, HttpResponse } from './index.js';

test('the parts of a URL', () => {
  const request = new HttpRequest('get', '/dav/a b/c%2Fé/?x=1&x=2#f', {
    baseUrl: '/dav',
    headers: { Host: 'h:1', Cookie: 'a=b' },
  });
  expect(request.method).toBe('GET');
  expect(request.absoluteUrl).toBe('http://h:1/dav/a%20b/c%2F%C3%A9/?x=1&x=2');
  expect([request.path, request.segments]).toEqual(['a b/c/é', ['a b', 'c/é']]);
  expect([request.query.getAll('x'), request.cookies.get('a')]).toEqual([['1', '2'], 'b']);
  expect(new HttpRequest('GET', 'https://h?q').target).toBe('/?q');
});

test.each([
  ['/davx', 'OUTSIDE_BASE_URL'],
  ['/dav/../etc', 'OUTSIDE_BASE_URL'],
  ['/dav/%2e%2E/etc', 'OUTSIDE_BASE_URL'],
  ['/../dav/a', 'INVALID_PATH'],
  ['/dav/..%2fetc', 'INVALID_PATH'],
  ['/dav/a%5c..%5cb', 'INVALID_PATH'],
  ['/dav/%2Fetc', 'INVALID_PATH'],
])('%s has no path below /dav/', (url, code) => {
  expect(() => new HttpRequest('GET', url, { baseUrl: 'https://h/dav/' }).path).toThrow(
    expect.objectContaining({ code }),
  );
});

test('nothing can be smuggled into a start line', () => {
  expect(() => new HttpRequest('GET /', '/')).toThrow(/not an HTTP method/);
  expect(() => new HttpRequest('GET', '/\r\nA: b')).toThrow(/line break/);
  expect(() => new HttpRequest('GET', '/', { httpVersion: '1.1\n' })).toThrow(/version/);
  expect(() => new HttpResponse(200, { statusText: 'OK\r\n' })).toThrow(/line break/);
  expect(() => new HttpResponse(42)).toThrow(/three digits/);
});

test('with() patches from an object, replaces from pairs, and leaves the original', () => {
  const request = new HttpRequest('PUT', '/', { headers: { A: '1', B: '2', 'Content-Length': 1 }, body: 'x' });
  expect(request.with({ headers: { b: null, C: '3' }, body: 'yz' }).headers.toJSON()).toEqual({ a: '1', c: '3' });
  expect(request.with({ headers: [['D', '4']] }).headers.toJSON()).toEqual({ d: '4' });
  expect(request.with({ method: 'GET', body: null }).body.length).toBe(0);
  expect(request.headers.toJSON()).toEqual({ a: '1', b: '2', 'content-length': '1' });
});

test('a type that came with a body follows the next one, and a chosen type stays', () => {
  const form = new HttpRequest('POST', '/', { body: new URLSearchParams('a=1') });
  const blob = new Blob([], { type: 'a/b' });
  expect(form.with({ body: blob }).headers.get('content-type')).toBe('a/b');
  expect(
    form
      .with({ headers: { 'Content-Type': 'c/d' } })
      .with({ body: blob })
      .headers.get('content-type'),
  ).toBe('c/d');
});

test('a reason phrase follows its status unless one is given', () => {
  const response = new HttpResponse(403, { statusText: 'Not today' });
  expect([response.with({}).statusText, response.with({ status: 207 }).statusText]).toEqual([
    'Not today',
    'Multi-Status',
  ]);
});

test('decorations and attached data survive with(), and stay off the original', () => {
  const user = createMessageKey('user');
  const plain = new HttpRequest('GET', '/a');
  const decorated = plain
    .attach(user, 's3cret')
    .decorate({
      get shout() {
        return this.url.toUpperCase();
      },
    })
    .decorate({
      isLoggedIn() {
        return this.attached(user) !== undefined;
      },
    })
    .with({ url: '/b' });
  expect([decorated.shout, decorated.isLoggedIn(), decorated instanceof HttpRequest]).toEqual(['/B', true, true]);
  expect([plain.attached(user), plain.shout, decorated.attached(createMessageKey('user'))]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect(inspect(decorated)).not.toContain('s3cret');
  expect(() => plain.decorate({ url: 'x' })).toThrow(/use with/);
});

test('compose runs the first middleware outermost', async () => {
  const tag = (name) => (request, next) => next(request.with({ url: request.url + name }));
  const handler = compose([tag('a'), false, tag('b')], async (request) => HttpResponse.json(request.url));
  expect(await (await handler(new HttpRequest('GET', '/'))).json()).toBe('/ab');
});

test.each([
  ['h/a#', 'h%2Fa%23'],
  ['u@h?', 'u%40h%3F'],
  ['', 'localhost'],
])('the Host %j cannot change the path', (Host, host) => {
  expect(new HttpRequest('GET', '/admin', { headers: { Host } }).absoluteUrl).toBe(`http://${host}/admin`);
});

test('withQuery changes the names that it is given, and leaves the rest of the URL as it was', () => {
  const request = new HttpRequest('GET', 'http://h/p?sig=a%2fb+c&page=1&old#top');
  expect(request.withQuery({ page: 2, old: undefined, q: 'x y' }).url).toBe(
    'http://h/p?sig=a%2fb+c&page=2&q=x%20y#top',
  );
  expect(request.withQuery(request.query.add('page', 3).remove('sig')).target).toBe('/p?page=1&page=3&old');
  expect(new HttpRequest('GET', '/p').withQuery({ a: [1, 2] }, { lists: 'comma' }).url).toBe('/p?a=1,2');
  expect(new HttpRequest('GET', '/p?a=1').withQuery({ a: undefined }).url).toBe('/p');
  expect(new HttpRequest('GET', '/p').withQuery('a=b#c').query.get('a')).toBe('b#c');
});

test('withCookies adds, replaces and removes single cookies', () => {
  const request = new HttpRequest('GET', '/', { headers: { Cookie: ['a=1; b=2', 'b=3; c="4"'] } });
  expect(request.withCookies({ b: 'x', d: '5' }).headers.get('cookie')).toBe('a=1; c="4"; b=x; d=5');
  expect(request.withCookies({ a: undefined, b: null, c: null }).headers.has('cookie')).toBe(false);
  expect(() => request.withCookies({ a: '1; admin=1' })).toThrow(/Encode the cookie a/);
  expect(request.cookies.get('a')).toBe('1');
});
