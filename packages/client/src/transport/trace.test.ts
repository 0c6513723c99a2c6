import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { createClient } from '../index.js';
import { listening } from '../test-support.js';

// tools/interop has the real instrumentation. These need only the channels.

function hear(name, listener) {
  subscribe(`undici:${name}`, listener);
  onTestFinished(() => unsubscribe(`undici:${name}`, listener));
}

const echo = () =>
  listening(createServer(({ url, headers }, response) => response.end(`${url} ${headers.traceparent}`)));

test.each([{}, { expect: true }, { httpVersion: '1.0' }])('with %j, a tracer hears each step once', async (wire) => {
  const steps = [];
  hear('request:create', ({ request }) => steps.push(request.addHeader('traceparent', 'new').path));
  hear('client:sendHeaders', ({ socket }) => steps.push(socket.remoteAddress));
  hear('request:headers', ({ response }) => steps.push(response.statusCode));
  hear('request:trailers', () => steps.push('end'));
  hear('request:error', () => steps.push('error'));
  const client = createClient({ baseUrl: (await echo()).url, headers: { Traceparent: 'old' }, ...wire });
  for (const _ of ['new connection', 'kept connection']) {
    expect(await (await client.put('a?token=t&b=1', { body: 'x' })).text()).toBe('/a?token=t&b=1 new');
    expect(steps.splice(0)).toEqual(['/a?token=REDACTED&b=1', '127.0.0.1', 200, 'end']);
  }
});

test('the real target goes out although a tracer rewrites the masked one', async () => {
  hear('request:create', ({ request }) => Object.assign(request, { path: `${request.path}&seen` }));
  const client = createClient({ baseUrl: (await echo()).url });
  for (const _ of [1, 2]) expect(await (await client.get('?token=t')).text()).toBe('/?token=t undefined');
});
