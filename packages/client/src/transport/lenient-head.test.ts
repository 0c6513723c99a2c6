import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { createServer as createTlsServer } from 'node:tls';
import { describe, expect, test } from 'vitest';
import { createClient } from '../index.js';
import { certificate, failure, listening } from '../test-support.js';

const identity = await certificate('server');

/** Answers each request with these pieces, and keeps the connection. */
function answering(pieces, scheme = 'http') {
  const onSocket = (socket) =>
    socket
      .setNoDelay()
      .on('error', () => {})
      .on('data', async (request) => {
        if (!request.includes(' HTTP/1.')) return;
        for (const piece of pieces) {
          if (piece === null) socket.end();
          else socket.write(piece, 'latin1');
          await sleep(1);
        }
      });
  return listening(scheme === 'http' ? createServer(onSocket) : createTlsServer(identity, onSocket), scheme);
}

const END = 'Content-Length: 4\r\n\r\na\n\nb';

describe.each([
  ['undici', {}],
  ['node:http', { body: 'x', expect: true }],
])('over %s', (_, options) => {
  const call = (client, url, more) => client.post(url, { ...options, ...more });

  test.each([
    ['bare line feeds', 'HTTP/1.1 200 OK\nModel: cam 1\nContent-Length: 4\n\na\n\nb'],
    ['doubled carriage returns', 'HTTP/1.1 200 OK\r\r\nModel: cam 1\r\r\nContent-Length: 4\r\r\n\r\r\na\n\nb'],
    ['a space before the colon', 'HTTP/1.1 200 OK\r\nModel : cam 1\r\nContent-Length\t: 4\r\n\r\na\n\nb'],
    ['a line that is no header', `HTTP/1.1 200 OK\r\nWarning in x.cgi\r\nA B: c\r\n: d\r\nModel: cam 1\r\n${END}`],
    ['a control character', `HTTP/1.1 200 OK\r\nModel: cam\x001\r\n${END}`],
    ['a folded line with a bare line feed', `HTTP/1.1 200 OK\r\nModel: cam\n\t1\r\n${END}`],
    ['a sloppy status line', `\xEF\xBB\xBF\r\nhttp/1.1  200OK\r\nModel: cam 1\r\n${END}`],
    ['one length twice', `HTTP/1.1 200 OK\r\nModel: cam 1\r\nContent-Length: 4, 4\r\n${END}`],
    ['an interim response', `HTTP/1.1 103 Early Hints\nLink : </a>\n\nHTTP/1.1 200 OK\nModel: cam 1\n${END}`],
  ])('a head with %s is read, in any pieces and again, but only with lenient', async (_, text) => {
    for (const pieces of [[text], [...text]]) {
      const { url } = await answering(pieces);
      const client = createClient({ lenient: true });
      for (const _ of [1, 2]) {
        const response = await call(client, url);
        expect([response.status, response.headers.get('model'), await response.text()]).toEqual([
          200,
          'cam 1',
          'a\n\nb',
        ]);
      }
      expect(await failure(call(client, url, { lenient: false }))).toMatchObject({ code: 'MALFORMED_RESPONSE' });
    }
  });

  test('chunks win over a length, and that connection is not used again', async () => {
    const text = 'HTTP/1.1 200 OK\nContent-Length: 1\nTransfer-Encoding : chunked\n\n2\r\nok\r\n0\r\n\r\n';
    const { url, sockets } = await answering([text], 'https');
    const response = await call(createClient({ lenient: true, tls: { ca: identity.cert } }), url);
    expect(await response.text()).toBe('ok');
    await expect.poll(() => sockets.size).toBe(0);
  });

  test.each([
    [['HTTP/1.1 200 OK\nContent-Length: 1\nContent-Length : 2\n\nok'], 'MALFORMED_RESPONSE'],
    [['SSH-2.0-OpenSSH\r\n'], 'MALFORMED_RESPONSE'],
    [[`HTTP/1.1 200 OK\r\nA: ${'a'.repeat(70_000)}`], 'MALFORMED_RESPONSE'],
    [['HTTP/1.1 200 OK\r\nA: a', null], 'CONNECTION_LOST'],
    [['HTTP/1.1 200 OK\nContent-Length: 9\n\nok', null], 'RESPONSE_CUT_OFF'],
  ])('what has no one meaning is still refused (%#)', async (pieces, code) => {
    const { url } = await answering(pieces);
    expect(await failure(call(createClient({ lenient: true }), url))).toMatchObject({ code });
  });
});
