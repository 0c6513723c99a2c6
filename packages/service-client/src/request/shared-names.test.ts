import { expect, test } from 'vitest';
import { mocked, problemsOf, single } from '../calls.test-support.js';

const list = (item) => ({ sentAs: 'Members', items: { type: 'string', sentAs: item } });
const properties = {
  users: list('User'),
  groups: list('Group'),
  id: { type: 'integer', sentAs: 'Id', data: { xmlAttribute: true } },
  name: { type: 'string', sentAs: 'Id' },
};
const posting = (parameters) => single({ httpMethod: 'POST', parameters }).createClient().call.request;

test.each([
  [{ users: ['ada'] }, '><Members><User>ada</User></Members>'],
  [{ groups: ['staff'] }, '><Members><Group>staff</Group></Members>'],
  [{ users: ['a'], groups: ['b'] }, '><Members><User>a</User></Members><Members><Group>b</Group></Members>'],
  [{ id: 1, name: 'x' }, ' Id="1"><Id>x</Id>'],
])('properties that share a name in XML are all sent: %j', async (team, written) => {
  expect(await posting({ team: { location: 'xml', properties } })({ team }).text()).toContain(`<team${written}</team>`);
});

test.each([
  ['<Members><User>a</User><Group>b</Group></Members>', { users: ['a'], groups: ['b'] }],
  ['<Members><User>a</User></Members><Members><Group>b</Group></Members>', { users: ['a'], groups: ['b'] }],
  ['<Members><User>a</User></Members>', { users: ['a'], groups: [] }],
])('and each is read from %s', async (content, lists) => {
  const reply = { headers: { 'Content-Type': 'text/xml' }, body: `<Team Id="1"><Id>x</Id>${content}</Team>` };
  expect(await mocked(single({ responseModel: { properties } }), [reply]).api.call()).toEqual({
    id: 1,
    name: 'x',
    ...lists,
  });
});

test.each(['json', 'form', 'header'])(
  'a name in %s takes one value: the given one, before a default',
  async (location) => {
    const request = posting({ a: { location, sentAs: 'n' }, b: { location, sentAs: 'n', default: 'usual' } });
    const sent = async (args) => request(args).headers.get('n') ?? /\w{4,}/.exec(await request(args).text())[0];
    expect([await sent({}), await sent({ a: 'mine' }), await sent({ a: 'same', b: 'same' })]).toEqual([
      'usual',
      'mine',
      'same',
    ]);
    expect(await problemsOf(() => request({ a: 1, b: 2 }))).toEqual([
      'b is sent under the same name as a, so only one can be given',
    ]);
  },
);

test('so does a name inside a JSON object', async () => {
  const request = posting({ o: { location: 'json', properties: { a: { sentAs: 'n' }, b: { sentAs: 'n' } } } });
  expect(await request({ o: { a: 1 } }).text()).toBe('{"o":{"n":1}}');
  expect(await problemsOf(() => request({ o: { a: 1, b: 2 } }))).toEqual([expect.stringMatching(/^o.b .* as o.a/)]);
});
