import { once } from 'node:events';
import http2 from 'node:http2';
import tls from 'node:tls';
import { generate } from 'selfsigned';
import { onTestFinished } from 'vitest';
import { start } from '../wire.test-support.js';

export async function certify(name) {
  const extensions = [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }];
  const made = await generate([{ name: 'commonName', value: name }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions,
  });
  return { cert: made.cert, key: made.private };
}

export const identity = await certify('server');

/** Gathers a stream's response. `code` is that of its reset, or 0. */
export function outcomeOf(stream) {
  const chunks = [];
  let headers = {};
  stream.on('error', () => {}).on('data', (chunk) => chunks.push(chunk));
  stream.on('response', (received) => {
    headers = received;
  });
  return new Promise((resolve) =>
    stream.on('close', () => {
      const bytes = Buffer.concat(chunks);
      resolve({ status: headers[':status'], headers, bytes, text: String(bytes), code: stream.rstCode });
    }),
  );
}

export const FRAME = { data: 0, headers: 1, reset: 3, settings: 4, goaway: 7, windowUpdate: 8 };
export const END_STREAM = 1;
export const END_HEADERS = 4;
export const word = (value) => Buffer.from([value >>> 24, value >>> 16, value >>> 8, value]);

export function frame(type, flags, id, payload = '') {
  const bytes = Buffer.from(payload);
  return Buffer.concat([word(bytes.length).subarray(1), Buffer.from([type, flags]), word(id), bytes]);
}

/** A HEADERS frame of short literal fields (RFC 7541 §6.2.2). */
export function head(id, flags, fields = {}) {
  const all = { ':method': 'PUT', ':scheme': 'https', ':authority': 'h', ':path': '/', ...fields };
  const literal = (text) => [text.length, ...Buffer.from(text)];
  const block = Object.entries(all).flatMap(([name, value]) => [0, ...literal(name), ...literal(value)]);
  return frame(FRAME.headers, flags, id, block);
}

/** Serves a handler with HTTP/2 for as long as the test lasts. */
export async function startHttp2(handler, options = {}) {
  const { server, onError } = await start(handler, { http2: true, ...options, tls: { ...identity, ...options.tls } });
  function connect(how) {
    const session = http2.connect(server.url, { ca: identity.cert, ...how }).on('error', () => {});
    onTestFinished(() => session.destroy());
    const ask = (headers, body) => outcomeOf(session.request(headers, { endStream: body === undefined }).end(body));
    const put = (headers) => session.request({ ':method': 'PUT', ...headers }).on('error', () => {});
    return { session, ask, put };
  }
  async function dial(ALPNProtocols) {
    const socket = tls.connect({ port: server.port, host: '127.0.0.1', ca: identity.cert, ALPNProtocols });
    onTestFinished(() => void socket.destroy());
    const chunks = [];
    socket.on('error', () => {}).on('data', (chunk) => chunks.push(chunk));
    const closed = new Promise((resolve) => socket.on('close', () => resolve(Buffer.concat(chunks))));
    await once(socket, 'secureConnect');
    return { socket, closed, received: () => Buffer.concat(chunks) };
  }
  /** For what `node:http2` will not send. It acknowledges nothing. */
  async function wire(...frames) {
    const client = await dial(['h2']);
    const send = (...more) => client.socket.write(Buffer.concat(more));
    send(Buffer.from('PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n'), frame(FRAME.settings, 0, 0), ...frames);
    return { ...client, send };
  }
  return { server, onError, connect, dial, wire };
}
