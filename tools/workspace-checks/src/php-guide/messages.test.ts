import { createServer } from 'node:http';
import { createClient } from '@sabrewing/client';
import * as messages from '@sabrewing/http-messages';
import { serve, toNodeListener } from '@sabrewing/http-messages/node';
import * as utils from '@sabrewing/http-utils';
import { expect } from 'vitest';
import { listening, served } from '../../../../packages/client/src/test-support.js';
import { rows } from './rows.test-support.js';

const { HttpHeaders, HttpRequest, HttpResponse } = messages;
const get = (url = '/', init = {}) => new HttpRequest('GET', url, init);
const post = (body) => new HttpRequest('POST', '/', { body });

rows('Header and URL functions', {
  parseDate: () =>
    expect(utils.toDate(utils.parseDate('Sun Nov  6 08:49:37 1994'))).toBe('Sun, 06 Nov 1994 08:49:37 GMT'),
  negotiateContentType() {
    expect(utils.negotiateContentType('text/*', ['image/png', 'text/csv'])).toBe('text/csv');
    expect([utils.negotiateLanguage('de', ['en', 'de']), utils.negotiateEncoding('br', ['gzip', 'br'])]).toEqual([
      'de',
      'br',
    ]);
  },
  parsePrefer: () =>
    expect([utils.parsePrefer('wait=5').wait, utils.getHeaderValues('a, b')]).toEqual(['5', ['a', 'b']]),
  parseMimeType: () => expect(utils.parseMimeType('a/b; c="d"').parameters).toEqual(new Map([['c', 'd']])),
  encodePath() {
    expect([utils.encodePath('a(/~'), utils.encodePathSegment('a/@')]).toEqual(['a%28/~', 'a%2F%40']);
    expect([utils.decodePath('a/%C3%A9'), utils.decodePathSegment('%20')]).toEqual(['a/é', ' ']);
  },
  'URI templates': () => expect(utils.expandUriTemplate('{a}{?b}', { a: 1, b: 2 })).toBe('1?b=2'),
  "A query's": () => {
    expect(String(new utils.Query('a=1&b=2').set('a', 3).add('a', 4).remove('b'))).toBe('a=3&a=4');
    const request = get('/?old=1');
    request.query.set('lost', 1);
    expect(request.withQuery({ page: 2, old: undefined }).url).toBe('/?page=2');
  },
});

rows('Messages', {
  Request: () => expect([new HttpRequest('GET', '/').method, new HttpResponse(204).status]).toEqual(['GET', 204]),
  async Sapi() {
    const handler = async () => new HttpResponse(202);
    const server = await serve(handler, { host: '127.0.0.1', port: 0 });
    for (const { url } of [server, await listening(createServer(toNodeListener(handler)))]) {
      expect((await createClient().get(url)).status).toBe(202);
    }
    await server.close({ grace: 0 });
  },
  getMethod() {
    const { method, url, absoluteUrl, baseUrl, path } = get('/dav/a%20b', { baseUrl: '/dav/', headers: { Host: 'h' } });
    expect([method, url, absoluteUrl, baseUrl, path]).toEqual([
      'GET',
      '/dav/a%20b',
      'http://h/dav/a%20b',
      '/dav/',
      'a b',
    ]);
  },
  setMethod: () =>
    expect(get().with({ method: 'PUT', url: '/a/b', baseUrl: '/a/' })).toMatchObject({ method: 'PUT', path: 'b' }),
  getQueryParameters: () => expect(get('/?a[b]=1').query.get('a[b]')).toBe('1'),
  async getPostData() {
    expect(
      (
        await post('')
          .with({ body: new URLSearchParams('a=1') })
          .form()
      ).get('a'),
    ).toBe('1');
    for await (const part of post(messages.multipartBody([{ name: 'a', body: '1' }])).formParts())
      expect(part.name).toBe('a');
  },
  getCookie: () => expect(get('/', { headers: { Cookie: 'a=1' } }).cookies).toEqual(new Map([['a', '1']])),
  async getRawServerValue() {
    const key = messages.createMessageKey('own');
    const url = await served(async (request) =>
      HttpResponse.json(request.attach(key, request.connection.remoteAddress).attached(key)),
    );
    expect(await (await createClient().get(url)).json()).toBe('127.0.0.1');
  },
  getStatus: () =>
    expect(new HttpResponse(200).with({ status: 404 })).toMatchObject({ status: 404, statusText: 'Not Found' }),
  getHeader() {
    const { headers } = get('/', { headers: { A: ['1', '2'] } });
    expect([headers.get('a'), headers.getAll('a'), [...headers][0]]).toEqual(['1, 2', ['1', '2'], ['A', '1']]);
  },
  setHeader() {
    const request = get('/', { headers: { A: '0', B: '0', C: '0' } });
    request.headers.set('A', '1').merge({ B: '2' }).add('B', '3').remove('C');
    expect(
      request
        .with({ headers: { D: '4' } })
        .headers.toRaw()
        .join(''),
    ).toBe('A1B2B3D4');
  },
  setHeaders() {
    const request = get('/', { headers: { Authorization: 'Bearer old' } });
    expect([...request.with({ headers: new HttpHeaders({ A: '1' }) }).headers]).toEqual([['A', '1']]);
  },
  async getBodyAsString() {
    const request = post('a').with({ body: 'bc' });
    expect([await request.text(), String(await request.stream().toArray()), request.body.length]).toEqual([
      'bc',
      'bc',
      2,
    ]);
  },
  getHttpVersion: () => expect(get().with({ httpVersion: '1.0' }).httpVersion).toBe('1.0'),
  RequestDecorator() {
    const isSafe = function () {
      return this.method === 'GET';
    };
    expect(get().decorate({ isSafe }).isSafe()).toBe(true);
  },
  '(string)': async () => {
    const request = get('/', { headers: { Authorization: 'Bearer hunter2' } });
    expect(Buffer.from(await messages.formatMessage(request)).toString()).toContain('hunter2');
    expect(String(request)).not.toContain('hunter2');
  },
  fromMessage() {
    expect(messages.parseRequest('PUT / HTTP/1.1\r\nHost: h\r\n\r\n').method).toBe('PUT');
    expect(messages.parseResponse('HTTP/1.1 204 None\r\n\r\n').status).toBe(204);
  },
  'A reverse proxy': async () => {
    const target = await served(async ({ url }) => HttpResponse.json(url));
    const proxy = await served(messages.createReverseProxy({ target, send: createClient().handle }));
    expect(await (await createClient().get(`${proxy}/a`)).json()).toContain('/a');
  },
});
