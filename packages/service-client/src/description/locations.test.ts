import { expect, test } from 'vitest';
import { mocked, problemsOf } from '../calls.test-support.js';
import { defineService, loadService } from '../index.js';

const baseUrl = 'https://api.test';
const using = (own, operation) => defineService({ baseUrl, operations: { call: operation } }, { locations: { own } });

test("a location of one's own gets its checked arguments with their schemas, and shares the request", async () => {
  const flatten = ({ wireName, value, schema }) =>
    Array.isArray(value)
      ? value.map((item, at) => [`${wireName}.${schema.items.sentAs}.${at + 1}`, item])
      : [[wireName, value]];
  const locations = { 'aws.query': { request: (args) => ({ form: Object.fromEntries(args.flatMap(flatten)) }) } };
  const parameters = {
    Action: { location: 'aws.query', static: true, default: 'Stop' },
    Ids: { location: 'aws.query', sentAs: 'Id', items: { sentAs: 'member', type: 'string', filters: ['strtolower'] } },
    Note: { location: 'postField' },
  };
  const service = await loadService(
    { baseUrl, operations: { stop: { httpMethod: 'POST', parameters } } },
    { locations },
  );
  const { request } = service.createClient().stop;
  expect(service.unsupported).toEqual([]);
  expect(await request({ Ids: ['A', 'B'], Note: 'a b' }).text()).toBe(
    'Action=Stop&Id.member.1=a&Id.member.2=b&Note=a+b',
  );
  expect(await problemsOf(() => request({ Ids: [true] }))).toEqual(['Ids[0] must be a string']);
});

test('it can fill every part of a request, and is not asked without an argument', async () => {
  const request = ([{ operation, name, value }]) => ({
    uri: { id: value },
    query: { [operation]: name },
    header: { 'X-Id': value },
    body: value,
  });
  const { call } = using(
    { request },
    { httpMethod: 'PUT', uri: '{id}', parameters: { a: { location: 'own' } } },
  ).createClient();
  const made = call.request({ a: 'x' });
  expect([made.target, made.headers.get('x-id'), await made.text()]).toEqual(['/x?call=a', 'x', 'x']);
  expect(call.request().target).toBe('/');
  expect(await problemsOf(() => call.request({ a: 'x\r\ny' }))).toEqual([
    'own.X-Id holds a character that a header cannot',
  ]);
});

test('it reads a property, or a whole model, which is then checked and filtered', async () => {
  const result = async (response, { wireName }) => response.headers.get('set-cookie').match(`${wireName}=(\\w+)`)?.[1];
  const properties = { session: { location: 'own', sentAs: 'sid', required: true, filters: [Number] }, name: {} };
  const replies = ['sid=7', 'other=1'].map((cookie) => ({ json: { name: 'Ada' }, headers: { 'Set-Cookie': cookie } }));
  const { api } = mocked(using({ result }, { responseModel: { properties } }), replies);
  expect(await api.call()).toEqual({ session: 7, name: 'Ada' });
  expect(await problemsOf(api.call)).toEqual(['session is missing']);
  const lines = using(
    { result: async (response) => (await response.text()).split('\n') },
    { responseModel: { location: 'own', items: { type: 'string' } } },
  );
  expect(await mocked(lines, [{ body: 'a\nb' }]).api.call()).toEqual(['a', 'b']);
});

test('one that cannot work is refused by name', () => {
  const operation = { parameters: { a: { location: 'own' } } };
  expect(() => using(() => {}, operation)).toThrow('locations.own must have a function');
  expect(() => using({ result() {} }, operation)).toThrow('needs a location in the request');
  expect(() => defineService({ operations: {} }, { locations: { json: { request() {} } } })).toThrow(
    'cannot replace json',
  );
  for (const placement of [undefined, { headers: {} }, { query: 'a=1' }, Promise.resolve({})]) {
    const { call } = using({ request: () => placement }, operation).createClient();
    expect(() => call.request({ a: 1 })).toThrow('locations.own.request must give');
  }
});
