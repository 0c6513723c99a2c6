import { expect, test, vi } from 'vitest';
import { mocked } from '../test-support.js';
import { createHistory, createMock } from '../testing/index.js';

const replies = (count) => Array.from({ length: count }, () => ({}));

test('listeners are listed in the order of calling, and removed by function, by event or all at once', async () => {
  const [a, b, c, d] = [vi.fn(), vi.fn(), vi.fn(), vi.fn()];
  const { client } = mocked(replies(3), { on: { request: [a, b], response: a } });
  client.on('request', c, { priority: 1 });
  client.on('request', d, { once: true });
  expect(client.listeners('request')).toEqual([c, a, b, d]);
  client.off('request', a);
  await client.get();
  expect([client.listeners('request'), client.listeners('response')]).toEqual([[c, b], [a]]);
  client.off('request');
  await client.get();
  client.off();
  await client.get();
  expect([a, b, c, d].map(({ mock }) => mock.calls.length)).toEqual([2, 1, 1, 1]);
  expect(() => client.off('reqest')).toThrow(/no event "reqest"/);
});

test("an extended client removes its parent's listener only from itself", async () => {
  const listener = vi.fn();
  const { client } = mocked(replies(2), { on: { request: listener } });
  const child = client.extend({});
  child.off();
  await child.get();
  await client.get();
  expect(listener).toHaveBeenCalledOnce();
});

test('events of your own have priorities, once and stopPropagation', async () => {
  const heard = [];
  const { client } = mocked([], { on: { 'custom:login': ({ detail }) => heard.push(`late ${detail}`) } });
  const first = async (event) => heard.push(`first ${await event.detail}`) && event.stopPropagation();
  client.on('custom:login', first, { priority: 1, once: true });
  expect([await client.emit('custom:login', 'ada'), await client.emit('custom:login', 'bob')]).toEqual([false, true]);
  expect(heard).toEqual(['first ada', 'late bob']);
  await expect(client.emit('response')).rejects.toThrow('"custom:response"');
});

test('a subscriber joins a client that exists, and leaves without a trace', async () => {
  const history = createHistory();
  const { client, mock } = mocked([{ status: 200 }], { network: [history.middleware] });
  const [first, second, response] = [createMock([{ status: 201 }]), createMock([{ status: 202 }]), vi.fn()];
  const { get } = client;
  const dropFirst = client.subscribe({ transport: first.handle, network: [history.middleware], on: { response } });
  expect((await get()).status).toBe(201);
  const dropSecond = client.subscribe({ transport: second.handle });
  dropFirst();
  dropFirst();
  expect((await get()).status).toBe(202);
  dropSecond();
  await get();
  expect(history.entries.map(({ response }) => response.status)).toEqual([201, 201, 202, 200]);
  expect([response.mock.calls.length, mock.pending]).toEqual([1, 0]);
});

test('a subscriber that is refused changes nothing', async () => {
  const use = vi.fn();
  const { client } = mocked([{}]);
  expect(() => client.subscribe(createHistory())).toThrow('middleware is not an option of a subscriber');
  expect(() => client.subscribe({ use: [use], on: { nope() {} } })).toThrow(/no event/);
  await client.get();
  expect(use).not.toHaveBeenCalled();
});
