import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo, Socket } from 'node:net';
import { buffer } from 'node:stream/consumers';
import type { TlsOptions } from 'node:tls';
import { formatMessage, HttpHeaders, HttpRequest, HttpResponse, parseResponse } from '@sabrewing/http-messages';
import { isBodiless } from '../core/bodies.js';

/** Bytes or text that are sent exactly as they are, a response, or a function that is given the socket. */
export type TestReply = string | Uint8Array | HttpResponse | ((socket: Socket, request: HttpRequest) => unknown);

/** How a test server listens. It is always on 127.0.0.1, at a free port. */
export interface TestServerOptions {
  /** Serves HTTPS: at least `cert` and `key`. */
  tls?: TlsOptions | undefined;
}

/** A real server that plays queued replies. With none left, it answers 500 at once. */
export interface TestServer {
  /** Its origin, such as `http://127.0.0.1:8080`. */
  readonly url: string;
  enqueue(...replies: TestReply[]): void;
  /** What it has received in full, with the headers as they were on the wire. */
  readonly requests: readonly HttpRequest[];
  /** How many replies are left. */
  readonly pending: number;
  /** Forgets the replies and the requests. */
  reset(): void;
  /** Stops at once, and cuts every connection. */
  close(): Promise<void>;
}

const NO_REPLY = new HttpResponse(500, { statusText: 'The test server has no reply left' });

/** Whether the client can tell where the reply ends, and may go on using the connection. */
function keepsConnection(raw: string | Uint8Array, method: string): boolean {
  try {
    const { status, headers, httpVersion } = parseResponse(raw, { method });
    const head = Buffer.from(raw)
      .toString('latin1')
      .split('\r\n\r\n')
      .find((block) => !/^HTTP\/1.1 1/.test(block));
    const isFramed = isBodiless(status, method) || /^(?:content-length|transfer-encoding):/im.test(head ?? '');
    return isFramed && httpVersion === '1.1' && headers.get('connection')?.toLowerCase() !== 'close';
  } catch {
    return false;
  }
}

async function play(reply: TestReply, socket: Socket, request: HttpRequest): Promise<void> {
  if (typeof reply === 'function') {
    await reply(socket, request);
    return;
  }
  let raw = reply instanceof HttpResponse ? Buffer.from(await formatMessage(reply)) : reply;
  if (reply instanceof HttpResponse && request.method === 'HEAD')
    raw = Buffer.from(raw).subarray(0, Buffer.from(raw).indexOf('\r\n\r\n') + 4);
  if (request.httpVersion === '1.1' && keepsConnection(raw, request.method)) socket.write(raw);
  else socket.end(raw);
}

/** Starts a test server. A reply that is cut short or has no length is followed by the end of the connection. */
export async function startTestServer(
  replies: Iterable<TestReply> = [],
  { tls }: TestServerOptions = {},
): Promise<TestServer> {
  const queue = [...replies];
  const requests: HttpRequest[] = [];
  const sockets = new Set<Socket>();
  const server = tls ? createTlsServer(tls) : createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `${tls ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}`;

  async function receive(incoming: IncomingMessage): Promise<void> {
    const { socket, method = 'GET', url: target = '/', httpVersion, rawHeaders } = incoming;
    const request = new HttpRequest(method, target.startsWith('/') ? url + target : target, {
      headers: HttpHeaders.fromRaw(rawHeaders),
      httpVersion,
      connection: { remoteAddress: socket.remoteAddress, remotePort: socket.remotePort },
      body: await buffer(incoming),
    });
    requests.push(request);
    await play(queue.shift() ?? NO_REPLY, socket, request);
  }
  server.on('connection', (socket: Socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  server.on('request', (incoming: IncomingMessage) => receive(incoming).catch(() => incoming.socket.destroy()));
  // Node's own would wait behind the connection's earlier responses, which it never saw end.
  server.on('checkContinue', (incoming: IncomingMessage) => {
    incoming.socket.write('HTTP/1.1 100 Continue\r\n\r\n');
    server.emit('request', incoming);
  });

  return {
    url,
    enqueue: (...more) => void queue.push(...more),
    requests,
    get pending() {
      return queue.length;
    },
    reset() {
      queue.length = 0;
      requests.length = 0;
    },
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}
