import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createSecureServer } from 'node:http2';
import { connect, createServer as createTcpServer } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectionPinKey } from '@sabrewing/http-messages';
import { describe, expect, test } from 'vitest';
import { createClient, isTimeoutError } from '../index.js';
import { certificate, failure, listening } from '../test-support.js';

const identity = await certificate('server');
const hash = (bytes) => createHash('sha256').update(bytes).digest('hex');
const pinned = () => {
  const pin = { released: new AbortController().signal };
  return { auth: (request, next) => next(request.attach(connectionPinKey, pin)) };
};

describe.each([
  ['undici', () => ({ expect: false })],
  ['node:http', pinned],
  ['HTTP/2', () => ({ httpVersion: '2' })],
])('over %s', (wire, options) => {
  async function start(listener, more = {}) {
    const server = wire === 'HTTP/2' ? createSecureServer(identity, listener) : createServer(listener);
    const { url, sockets } = await listening(server, wire === 'HTTP/2' ? 'https' : 'http');
    return { sockets, client: createClient({ baseUrl: url, tls: { ca: identity.cert }, ...options(), ...more }) };
  }

  test('credentials go out as they are, though printing hides them', async () => {
    const { client } = await start(({ headers }, response) =>
      response.end([headers.authorization, headers.cookie, headers['x-api-key']].join()),
    );
    const headers = { Authorization: 'Bearer t', Cookie: ['a=1', 'b=2'], 'X-Api-Key': 'k' };
    expect(await (await client.get('', { headers })).text()).toBe('Bearer t,a=1; b=2,k');
  });

  test('large bodies go both ways with progress, on one connection, until close()', async () => {
    const { client, sockets } = await start(async (request, response) =>
      response.end(Buffer.concat(await request.toArray())),
    );
    const body = randomBytes(5_000_000);
    const [up, down] = [[], []];
    const response = await client.put('', {
      body,
      onUploadProgress: (each) => up.push(each),
      onDownloadProgress: (each) => down.push(each),
    });
    expect(hash(await response.bytes())).toBe(hash(body));
    expect([up.length > 10, up.at(-1), down.at(-1).transferred]).toEqual([
      true,
      { transferred: 5_000_000, total: 5_000_000 },
      5_000_000,
    ]);
    const { connect, firstByte, total } = response.timings;
    expect(connect > 0 && connect <= firstByte && firstByte <= total).toBe(true);
    const [socket] = sockets;
    for (const method of ['HEAD', 'LOCK', 'REPORT', 'DELETE', 'POST']) {
      const reply = await client.request(method, '', {
        body: method === 'HEAD' ? undefined : Readable.from(['a', 'b']),
      });
      expect([await reply.text(), reply.timings.connect]).toEqual([method === 'HEAD' ? '' : 'ab', undefined]);
    }
    expect([...sockets]).toEqual([socket]);
    await client.close();
    await expect.poll(() => sockets.size).toBe(0);
  });

  test('both bodies stream at once', async () => {
    const { client } = await start((request, response) => request.pipe(response));
    const body = new PassThrough();
    body.write('ping');
    const chunks = (await client.post('', { body, stream: true })).body[Symbol.asyncIterator]();
    expect(String((await chunks.next()).value)).toBe('ping');
    body.end('pong');
    expect([String((await chunks.next()).value), (await chunks.next()).done]).toEqual(['pong', true]);
  });

  test('a reader that waits holds the server back, is not taken for a silent server, and can leave', async () => {
    let written = 0;
    let closed: Promise<unknown>;
    const { client } = await start(async (_request, response) => {
      closed = once(response, 'close');
      const chunk = Buffer.alloc(1_000_000);
      for (; written < 200; written++)
        await new Promise((resolve) => response.write(chunk, (error) => error || resolve()));
    });
    const response = await client.get('', { stream: true, idleTimeout: 1000 });
    await sleep(1300);
    expect(written).toBeLessThan(100);
    let size = 0;
    for await (const chunk of response.body) {
      size += chunk.length;
      if (size > 20_000_000) break;
    }
    await closed;
    expect(size).toBeGreaterThan(20_000_000);
  });

  test.each([{ 'Content-Length': 9 }, {}])('a response with %j that is cut off is an error', async (headers) => {
    let cut: () => void;
    const { client } = await start((_request, response) => {
      response.writeHead(200, headers).write('half');
      cut = () => response.destroy(new Error('cut'));
    });
    expect(await failure(client.get('', { onDownloadProgress: () => cut() }))).toMatchObject({
      code: 'RESPONSE_CUT_OFF',
    });
  });

  test('a whole response is whole for a late reader, though the server has closed since', async () => {
    const body = Buffer.alloc(256 * 1024 + (wire === 'HTTP/2' ? 500_000 : 0));
    const { client, sockets } = await start((request, response) => {
      const session = request.stream?.session;
      response.end(body, () => (session ? session.close() : request.socket.end()));
    });
    const response = await client.get('', { stream: true });
    await expect.poll(() => sockets.size).toBe(0);
    expect((await response.bytes()).length).toBe(body.length);
  });

  test('an upload whose source fails ends with that error, and never looks whole to the server', async () => {
    const problem = new Error('the disk failed');
    const body = new PassThrough();
    let outcome: string;
    const { client } = await start((request) => {
      const stream = request.stream ?? request;
      request.once('data', () => body.destroy(problem)).on('error', () => {});
      stream.on('close', () => {
        outcome ??= (request.stream ? stream.rstCode === 0 : request.complete) ? 'whole' : 'broken';
      });
      stream.on('end', () => {
        if (!stream.rstCode) outcome = 'whole';
      });
    });
    body.write('start');
    expect(await failure(client.put('', { body }))).toBe(problem);
    await expect.poll(() => outcome).toBe('broken');
  });

  test.each([
    ['headers', { timeout: 300 }, 'TIMEOUT'],
    ['body', { timeout: 300 }, 'TIMEOUT'],
    ['headers', { idleTimeout: 100 }, 'IDLE_TIMEOUT'],
    ['body', { idleTimeout: 100 }, 'IDLE_TIMEOUT'],
  ])('silence before the %s with %j is %s, and frees the exchange', async (step, limits, code) => {
    let open = 0;
    const { client } = await start((_request, response) => {
      open++;
      response.on('close', () => open--);
      if (step === 'body') response.write('x');
    }, limits);
    const error = await failure(client.get('', { stream: true }).then((response) => response.text()));
    expect([isTimeoutError(error), error.code]).toEqual([true, code]);
    await expect.poll(() => open).toBe(0);
  });

  test('an abort ends an upload that is waiting, and releases its source', async () => {
    const controller = new AbortController();
    const { client } = await start((request) =>
      request.on('error', () => {}).once('data', () => controller.abort('enough')),
    );
    const body = new PassThrough();
    body.write('x');
    expect(await failure(client.put('', { body, signal: controller.signal }))).toMatchObject({
      name: 'AbortError',
      code: 'ABORTED',
      cause: 'enough',
    });
    await expect.poll(() => body.destroyed).toBe(true);
  });

  test('a handshake that stalls ends at connectTimeout or timeout, and its socket closes', async () => {
    const { url, sockets } = await listening(
      createTcpServer((socket) => socket.resume()),
      'https',
    );
    const client = createClient({ baseUrl: url, ...options() });
    expect(await failure(client.get('', { connectTimeout: 100 }))).toMatchObject({ code: 'CONNECT_TIMEOUT' });
    expect(await failure(client.get('', { timeout: 100, connectTimeout: 0 }))).toMatchObject({ code: 'TIMEOUT' });
    await expect.poll(() => sockets.size).toBe(0);
  });

  test('a refused connection says so, and releases a stream that was never sent', async () => {
    const server = createTcpServer();
    const { url } = await listening(server, 'https');
    await once(server.close(), 'close');
    const body = new PassThrough();
    const error = await failure(createClient(options()).put(url, { body }));
    expect(error).toMatchObject({ code: 'CONNECT_FAILED', cause: { code: 'ECONNREFUSED' } });
    await expect.poll(() => body.destroyed).toBe(true);
  });
});

describe('HTTP/2', () => {
  const options = { httpVersion: '2', tls: { ca: identity.cert } };

  test('sends any methods side by side on one connection, and lets them finish after a GOAWAY', async () => {
    const waiting = [];
    const server = createSecureServer(identity, (request, response) => {
      if (waiting.push(response) === 5) request.stream.session.close();
      if (waiting.length >= 5) for (const each of waiting) if (!each.writableEnded) each.end('done');
    });
    let connections = 0;
    server.on('session', () => connections++);
    const client = createClient({ baseUrl: (await listening(server, 'https')).url, ...options });
    const responses = await Promise.all(
      Array.from({ length: 5 }, () => client.post('', { json: 1, headers: { Connection: 'keep-alive' } })),
    );
    expect([responses.map(({ httpVersion }) => httpVersion).join(''), connections]).toEqual(['22222', 1]);
    expect([await (await client.post()).text(), connections]).toEqual(['done', 2]);
  });

  test('a stream that is reset with NO_ERROR before its end is cut off', async () => {
    let cut: () => void;
    const server = createSecureServer(identity, (_request, response) => {
      response.write('half');
      cut = () => response.destroy();
    });
    const { url } = await listening(server, 'https');
    const error = await failure(createClient(options).get(url, { onDownloadProgress: () => cut() }));
    expect(error).toMatchObject({ code: 'RESPONSE_CUT_OFF' });
  });

  test('a connection that has gone silent is not used again', async () => {
    const server = createSecureServer(identity, (_request, response) => response.end());
    const { port } = new URL((await listening(server)).url);
    const relay = createTcpServer((socket) => {
      const onward = connect(Number(port), '127.0.0.1').on('error', () => {});
      socket.pipe(onward).pipe(socket);
    });
    const { url, sockets } = await listening(relay, 'https');
    const client = createClient({ baseUrl: url, ...options });
    // Twice, so that the session's own frames have all come.
    await client.get();
    await client.get();
    for (const socket of sockets) socket.unpipe();
    expect(await failure(client.get('', { timeout: 100 }))).toMatchObject({ code: 'TIMEOUT' });
    expect((await client.get()).status).toBe(200);
  });

  test('requests that waited for one connection each get an error of their own', async () => {
    const { url } = await listening(createTcpServer(), 'https');
    const client = createClient({ baseUrl: url, connectTimeout: 50, ...options });
    const errors = await Promise.all(['a', 'b'].map((path) => failure(client.get(path))));
    expect(errors.map((error) => [isTimeoutError(error), error.request.url, error.message])).toEqual(
      ['a', 'b'].map((path) => [
        true,
        `${url}/${path}`,
        `GET ${url}/${path}: no connection within 50 ms (connectTimeout)`,
      ]),
    );
  });

  test('sends again what the server refused unseen, but not for ever', async () => {
    let refusals = 3;
    const server = createSecureServer(identity).on('stream', (stream) => {
      stream.on('error', () => {});
      if (refusals-- > 0) stream.close(7);
      else stream.respond({ ':status': 201 }, { endStream: true });
    });
    const client = createClient({ baseUrl: (await listening(server, 'https')).url, ...options });
    expect((await client.post('', { json: 1 })).status).toBe(201);
    refusals = 100;
    expect([(await failure(client.post())).code, refusals]).toEqual(['CONNECTION_LOST', 79]);
  });
});

test.each([
  [{}, 'accepted'],
  [{ httpVersion: '2' }, 'accepted'],
  [{ expect: false }, 'accepted'],
  [{ expect: false }, ''],
])('with %j, a large upload goes on after the early success %j', async (options, answer) => {
  let received = 0;
  const server = createSecureServer({ ...identity, allowHTTP1: true }, (request, response) => {
    request.on('data', (chunk) => {
      received += chunk.length;
    });
    response.end(answer);
  });
  const { url } = await listening(server, 'https');
  const response = await createClient({ ...options, tls: { ca: identity.cert } }).put(url, {
    body: Buffer.alloc(20_000_000),
  });
  expect(await response.text()).toBe(answer);
  await expect.poll(() => received, { timeout: 20_000 }).toBe(20_000_000);
});
