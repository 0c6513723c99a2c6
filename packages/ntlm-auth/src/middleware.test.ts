import { Readable } from 'node:stream';
import { compose, connectionPinKey, HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { afterEach, expect, test, vi } from 'vitest';
import { ntlmAuth } from './index.js';

const CHALLENGE = Buffer.from('4e544c4d53535000020000000000000020000000010200000123456789abcdef', 'hex').toString(
  'base64',
);
const get = (url = 'http://h/') => new HttpRequest('GET', url);
const put = (body) => new HttpRequest('PUT', 'http://h/', { body, headers: { Expect: '100-continue' } });

/** A server that logs connections in. It knows every user but `nobody`, and forgets a connection that is cut. */
function setUp({ scheme = 'NTLM', open = [], closeAt = [] } = {}) {
  const states = new Map();
  const pins = [];
  const log = [];
  async function server(request) {
    const pin = request.attached(connectionPinKey);
    if (!pins.includes(pin)) pins.push(pin);
    expect([pin.released.aborted, request.headers.has('expect')]).toEqual([false, false]);
    const [used, token = ''] = request.headers.get('authorization')?.split(' ') ?? [];
    const message = Buffer.from(token, 'base64');
    const size = (await request.bytes()).length;
    log.push(`${pins.indexOf(pin)} ${request.method} ${message[8] ?? '-'}`);
    const reply = (status, text, headers = {}) => {
      const body = Readable.from([text]);
      body.on('close', () => body.readableEnded || states.delete(pin));
      return new HttpResponse(status, { headers, body });
    };
    if (open.includes(request.method)) return reply(200, 'open');
    if (used === scheme && message[8] === 1) {
      const closing = closeAt.includes(log.length);
      if (!closing) states.set(pin, { challenged: true });
      return reply(401, 'page', { 'WWW-Authenticate': `${scheme} ${CHALLENGE}`, Connection: closing ? 'Close' : null });
    }
    if (message[8] === 3 && states.get(pin)?.challenged) {
      states.set(pin, { user: message.toString('utf16le', message.readUInt32LE(40)) });
    }
    const { user = 'nobody' } = states.get(pin) ?? {};
    return user === 'nobody' ? reply(401, 'page', { 'WWW-Authenticate': scheme }) : reply(200, `${user} ${size}`);
  }
  const as = (username, options = {}) => compose([ntlmAuth({ username, password: 'pw', ...options })], server);
  const send = as('ada');
  const text = async (request = get(), handler = send) => (await handler(request)).text();
  return { as, send, text, log, pins, states };
}

afterEach(() => vi.useRealTimers());

test('logs a connection in once, and again when the server has lost it', async () => {
  const { text, log, states } = setUp();
  expect([await text(put('abc')), await text()]).toEqual(['ada 3', 'ada 0']);
  states.clear();
  expect(await text()).toBe('ada 0');
  expect(log).toEqual(['0 PUT 1', '0 PUT 3', '0 GET -', '0 GET -', '0 GET 1', '0 GET 3']);
});

test('parallel calls, users and origins each have their own connections', async () => {
  const { as, send, text, pins } = setUp();
  const bob = as('bob');
  for (let round = 0; round < 2; round++) {
    const answers = await Promise.all([send, bob, send, bob].map((handler) => text(get(), handler)));
    expect(answers).toEqual(['ada 0', 'bob 0', 'ada 0', 'bob 0']);
  }
  expect(pins).toHaveLength(4);
  await text(get('http://other/'));
  expect(pins).toHaveLength(5);
});

test('a connection is busy until its response is read, and is closed if that is given up or it idles', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const { send, text, pins } = setUp();
  const unread = await send(get());
  await text();
  unread.body.release();
  expect(pins.map(({ released }) => released.aborted)).toEqual([true, false]);
  vi.advanceTimersByTime(4000);
  expect(pins[1].released.aborted).toBe(true);
  expect(await text()).toBe('ada 0');
});

test('a refused login is tried once, and its connection is not kept', async () => {
  const { as, log, pins } = setUp();
  expect((await as('nobody')(get())).status).toBe(401);
  expect([log, pins[0].released.aborted]).toEqual([['0 GET 1', '0 GET 3'], true]);
});

test('a stream or a large body goes out once', async () => {
  const { text, log } = setUp();
  expect([await text(put(Readable.from(['a']))), await text(put('a'.repeat(70_000)))]).toEqual(['ada 1', 'ada 70000']);
  expect(log).toEqual(['0 HEAD 1', '0 PUT 3', '1 HEAD 1', '1 PUT 3']);
});

test('where HEAD is open, a body that can be replayed still works and a stream fails clearly', async () => {
  const { text } = setUp({ open: ['HEAD'] });
  expect(await text(put('a'.repeat(70_000)))).toBe('ada 70000');
  await expect(text(put(Readable.from(['a'])))).rejects.toMatchObject({ code: 'BODY_NOT_REPLAYABLE' });
});

test('a server that wants no login, or another kind, gets the request once', async () => {
  const open = setUp({ open: ['PUT'] });
  expect([await open.text(put('a')), open.log]).toEqual(['open', ['0 PUT 1']]);
  const basic = setUp({ scheme: 'Basic' });
  expect([(await basic.send(get())).status, basic.log]).toEqual([401, ['0 GET 1']]);
});

test('uses Negotiate where only that is offered, at once if it was told', async () => {
  const { as, text, log } = setUp({ scheme: 'Negotiate' });
  const response = new HttpResponse(401, { headers: { 'WWW-Authenticate': 'Negotiate' } });
  expect([await text(), await text(get(), as('bob', { challenge: { response } }))]).toEqual(['ada 0', 'bob 0']);
  expect(log).toEqual(['0 GET 1', '0 GET 1', '0 GET 3', '1 GET 1', '1 GET 3']);
});

test('starts again if the connection ends with the challenge, and says so if it always does', async () => {
  expect(await setUp({ closeAt: [1] }).text()).toBe('ada 0');
  await expect(setUp({ closeAt: [1, 2] }).text()).rejects.toMatchObject({ code: 'CONNECTION_CLOSED' });
});
