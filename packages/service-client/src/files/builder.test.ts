import { expect, test } from 'vitest';
import { failure, problemsOf, written } from '../calls.test-support.js';
import { loadServiceBuilder } from '../index.js';
import { shop } from '../shop.test-support.js';

const quiet = { onUnsupported() {} };

test('makes named clients, with inheritance and includes', async () => {
  const file = written({
    'services.json': {
      includes: ['base/common.json'],
      services: {
        eu: { extends: 'notes', alias: 'Europe', params: { site: 'eu' }, options: { headers: { 'X-B': 'b' } } },
        notes: { extends: 'notes', params: { key: 'new' } },
      },
    },
    'base/common.json': {
      notes: { extends: 'root', description: 'notes.json', params: { key: 'old', site: 'www' } },
      root: { options: { headers: { 'X-A': 'a' } } },
    },
    'base/notes.json': {
      baseUrl: 'https://{{site}}.test',
      operations: { list: { uri: 'n', parameters: { key: { location: 'query' } } } },
    },
  });
  const builder = await loadServiceBuilder(file);
  const { url, headers } = builder.get('eu').list.request();
  expect([url, headers.get('x-a'), headers.get('x-b')]).toEqual(['https://eu.test/n?key=new', 'a', 'b']);
  expect(builder.get('notes', { key: 'once' }).list.request().url).toBe('https://www.test/n?key=once');
  expect(builder.get('notes').list.request().url).toBe('https://www.test/n?key=new');
  expect(builder.get('Europe')).toBe(builder.get('eu'));
  expect(() => builder.get('us')).toThrow(/us is not one of notes, root, eu/);
  expect(() => builder.get('root')).toThrow(/neither a class nor a description/);
});

test('a class is a service or a function, and one that is missing is named', async () => {
  const services = {
    shop: { class: 'App\\Shop', params: { base_url: 'https://other.test', key: 'file', 'curl.options': {} } },
    wrapper: { class: 'App\\Wrapper', params: { inner: '{shop}', text: '{plain}' } },
    loop: { class: 'App\\Wrapper', params: { inner: '{loop}' } },
    php: { class: 'App\\Other' },
  };
  const classes = { 'App\\Shop': shop, 'App\\Wrapper': (params) => params };
  const builder = await loadServiceBuilder({ services }, { ...quiet, classes, params: { key: 'global' } });
  const { url, headers } = builder.get('shop').getUser.request({ id: 1 });
  expect([url, headers.get('x-key')]).toEqual(['https://other.test/users/1', 'global']);
  expect(builder.get('wrapper')).toEqual({ inner: builder.get('shop'), text: '{plain}', key: 'global' });
  expect(builder.unsupported.map(({ name }) => name)).toEqual(['curl.options', 'App\\Other']);
  expect(await failure(() => builder.get('php'))).toMatchObject({
    code: 'UNSUPPORTED',
    message: expect.stringContaining('App\\Other'),
  });
  expect(() => builder.get('loop')).toThrow(/refers to itself/);
});

test('names the faults in its file', async () => {
  const services = { a: { extends: 'none' }, b: { extends: 'b' }, c: { params: 'x' } };
  expect(await problemsOf(() => loadServiceBuilder({ version: 2, services }))).toEqual([
    'version must be 1. This file is for a newer release',
    'services.a.extends names the unknown service none',
    'services.b.extends leads in a circle',
    'services.c.params must be an object',
  ]);
});

test('a bad option names its service', async () => {
  const builder = await loadServiceBuilder(
    { a: { class: 'Shop', options: { timeout: 'soon' } } },
    { classes: { Shop: shop } },
  );
  expect(() => builder.get('a')).toThrow(/the service a cannot be made.*timeout/);
});

test.each([
  [
    { 'X-Tenant': 'blue', accept: '*/*', 'User-Agent': null },
    { key: 'k', lang: 'de' },
  ],
  [
    new Map([
      ['X-Tenant', 'blue'],
      ['ACCEPT', '*/*'],
      ['User-Agent', null],
    ]),
    'key=k&lang=de',
  ],
  [
    [
      ['X-Tenant', 'blue'],
      ['User-Agent', null],
    ],
    new URLSearchParams({ key: 'k' }),
  ],
])("a service's options are merged by name with those for all clients", async (headers, query) => {
  const description = { baseUrl: 'https://{site}.test/{v}', operations: { list: { uri: 'n' } } };
  const options = { headers: { Accept: 'text/csv' }, query: { lang: 'en' }, params: { v: 2 }, secretHeaders: ['b'] };
  const clientOptions = { headers, query, params: { site: 'eu', v: 1 }, secretHeaders: ['a'] };
  const services = { notes: { description, options }, own: { class: 'Own', options } };
  const builder = await loadServiceBuilder({ services }, { clientOptions, classes: { Own: (_, given) => given } });
  const request = builder.get('notes').list.request();
  expect(request.url).toBe('https://eu.test/2/n?key=k&lang=en');
  expect(['x-tenant', 'accept', 'user-agent'].map(request.headers.get, request.headers)).toEqual([
    'blue',
    'text/csv',
    undefined,
  ]);
  expect(builder.get('own').secretHeaders).toEqual(['a', 'b']);
});
