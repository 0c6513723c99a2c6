import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { after, beforeEach, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';

// Both instrumentations, as in OpenTelemetry's set for Node, and before anything else is loaded.
const require = createRequire(import.meta.url);
const { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } = require('@opentelemetry/sdk-trace-node');
const exporter = new InMemorySpanExporter();
const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
provider.register();
new (require('@opentelemetry/instrumentation-http').HttpInstrumentation)({
  disableIncomingRequestInstrumentation: true,
});
new (require('@opentelemetry/instrumentation-undici').UndiciInstrumentation)();
const [http, https, http2] = ['http', 'https', 'http2'].map((name) => require(`node:${name}`));
const { createClient } = await import('@sabrewing/client');
const { connectionPinKey } = await import('@sabrewing/http-messages');

const ERROR = 2;
const request = 'req -x509 -newkey rsa:2048 -nodes -keyout - -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
const pem = execFileSync('openssl', request.split(' '), { encoding: 'utf8', stdio: 'pipe' });
const identity = { key: pem, cert: pem };
const ca = pem.slice(pem.indexOf('-----BEGIN CERTIFICATE'));

const seen = [];
async function answer(request, response) {
  const chunks = await request.toArray().catch(() => []);
  seen.push({ url: request.url, headers: request.headers, size: Buffer.concat(chunks).length });
  const [, step] = /\/(\w*)(?:\?|$)/.exec(request.url);
  if (step === 'moved') response.writeHead(307, { Location: '/503' }).end('over there');
  else if (step === 'endless') response.write(Buffer.alloc(5_000_000));
  else if (step === '304') response.writeHead(304, { 'Content-Length': 5 }).end();
  else if (step !== 'silent') response.writeHead(Number(step) || 200).end('done');
}

const sockets = new Set();
async function listen(server, scheme) {
  await once(
    server
      .on('connection', (socket) => sockets.add(socket))
      .listen(0, '127.0.0.1')
      .unref(),
    'listening',
  );
  return `${scheme}://127.0.0.1:${server.address().port}`;
}
after(() => {
  for (const socket of sockets) socket.destroy();
});

const plain = await listen(http.createServer(answer), 'http');
const secure = await listen(https.createServer(identity, answer), 'https');
const modern = await listen(http2.createSecureServer(identity, answer), 'https');
const hangingUp = await listen(
  http.createServer().on('connection', (socket) => socket.destroy()),
  'https',
);
const proxy = await listen(
  http.createServer(answer).on('connect', ({ url }, socket) => {
    const onward = connect(Number(url.split(':')[1]), '127.0.0.1').on('error', () => {});
    socket.on('error', () => {}).write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(onward).pipe(socket);
  }),
  'http',
);

beforeEach(() => {
  exporter.reset();
  seen.length = 0;
});

/** The finished spans, once there are that many and no more have come. */
async function spans(count) {
  for (let tries = 0; tries < 500 && exporter.getFinishedSpans().length < count; tries++) await sleep(10);
  await sleep(20);
  const all = exporter.getFinishedSpans();
  assert.equal(all.length, count);
  return all;
}

const pin = { released: new AbortController().signal };
const WIRES = [
  ['undici', plain, { expect: false }, '1.1'],
  ['undici with TLS', secure, { expect: false }, '1.1'],
  ['node:http', plain, { expect: true }, '1.1'],
  ['a pinned connection', secure, { network: [(each, next) => next(each.attach(connectionPinKey, pin))] }, '1.1'],
  ['HTTP/2', modern, { httpVersion: '2' }, '2'],
  ['HTTP/2 that falls back', secure, { httpVersion: '2' }, '1.1'],
];

for (const [wire, baseUrl, options, version] of WIRES) {
  describe(`over ${wire}`, () => {
    const clientOf = (more) => createClient({ baseUrl, tls: { ca }, throwOnError: false, ...options, ...more });

    test('each request is one span below its own parent, and the server is told of it', async () => {
      const client = clientOf({
        auth: { token: 'abc' },
        headers: { traceparent: `00-${'1'.repeat(32)}-${'2'.repeat(16)}-01` },
      });
      const bodies = [
        ['small', 5],
        [Buffer.alloc(2 ** 21), 2 ** 21],
        [Readable.from(['ab', 'c']), 3],
      ];
      const send = ([body], index) =>
        provider.getTracer('app').startActiveSpan('job', async (job) => {
          await client.put(`file?n=${index}`, { body });
          return job.spanContext();
        });
      const jobs = await Promise.all(bodies.map(send));
      const all = await spans(3);
      for (const [index, job] of jobs.entries()) {
        const span = all.find(({ parentSpanContext }) => parentSpanContext?.spanId === job.spanId);
        const { headers, size } = seen.find(({ url }) => url === `/file?n=${index}`);
        assert.deepEqual([size, headers.authorization], [bodies[index][1], 'Bearer abc']);
        assert.equal(headers.traceparent, `00-${job.traceId}-${span.spanContext().spanId}-01`);
        assert.deepEqual([span.name, span.status.code], ['PUT', 0]);
        const expected = {
          'url.full': `${baseUrl}/file?n=${index}`,
          'server.address': '127.0.0.1',
          'server.port': Number(new URL(baseUrl).port),
          'network.peer.address': '127.0.0.1',
          'network.protocol.version': version,
          'user_agent.original': 'sabrewing',
          'http.response.status_code': 200,
        };
        assert.deepEqual(span.attributes, { ...span.attributes, ...expected });
      }
    });

    test('so is each hop and each retry', async () => {
      await clientOf({ retry: { limit: 1, baseDelay: 1 } }).put('moved', { body: 'x' });
      const outcomes = (await spans(4)).map(
        ({ attributes, status }) => `${attributes['http.response.status_code']} ${status.code}`,
      );
      assert.deepEqual(outcomes.sort(), ['307 0', '307 0', `503 ${ERROR}`, `503 ${ERROR}`]);
    });

    test('a failure is named, and a 304 or a response that is given up is none', async () => {
      const client = clientOf();
      await client.put('304', { body: 'x' });
      (await client.put('endless', { body: 'x', stream: true })).body.release();
      assert.deepEqual(
        (await spans(2)).map(({ status }) => status.code),
        [0, 0],
      );
      exporter.reset();
      await assert.rejects(client.put('silent', { body: 'x', timeout: 300 }));
      await assert.rejects(client.put(hangingUp, { body: 'x' }));
      const failures = (await spans(2)).map(({ attributes, status }) => [attributes['error.type'], status.code]);
      assert.deepEqual(failures, [
        ['TIMEOUT', ERROR],
        ['CONNECT_FAILED', ERROR],
      ]);
    });

    test("no span holds a proxy's login, the URL's, or a secret parameter", async () => {
      const client = clientOf({ proxy: proxy.replace('//', '//ada:hunter2@'), query: { api_key: 'hunter2' } });
      await client.put(`${baseUrl.replace('//', '//bob:hunter2@')}/file?a=1`, { body: 'x' });
      await assert.rejects(client.put('silent', { body: 'x', timeout: 300 }));
      const all = await spans(2);
      assert.match(seen[0].url, /\/file\?.*api_key=hunter2/);
      assert.equal(
        all[0].attributes['url.full'],
        `${baseUrl}/file?${seen[0].url.split('?')[1].replace('hunter2', 'REDACTED')}`,
      );
      const text = JSON.stringify(
        all.map(({ name, attributes, events, status }) => [name, attributes, events, status]),
      );
      for (const secret of ['hunter2', btoa('ada:hunter2'), btoa('bob:hunter2')])
        assert.ok(!text.includes(secret), text);
    });
  });
}
