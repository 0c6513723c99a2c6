import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatMessage, HttpRequest, HttpResponse, isHttpMessageError, parseRequest, parseResponse } from './index.js';

const print = async (message) => Buffer.from(await formatMessage(message)).toString();
const raw = 'PUT /a?b HTTP/1.0\r\nHost: h:1\r\nX-Y: z\r\nContent-Length: 2\r\n\r\né';

test('a request prints without the userinfo of its URL', async () => {
  const request = new HttpRequest('PUT', 'http://u:p@h:1/a?b', {
    httpVersion: '1.0',
    headers: { 'X-Y': 'z' },
    body: 'é',
  });
  expect(await print(request)).toBe(raw);
});

test.each([
  ['CRLF', raw],
  ['bare LF and a final line break', `${raw.replaceAll('\r', '')}\n`],
  ['a BOM', `\ufeff${raw}`],
  ['UTF-16', Buffer.from(`\ufeff${raw}`, 'utf16le')],
  ['blank lines first', `\r\n\n${raw}`],
])('a request with %s', async (_, input) => {
  const request = parseRequest(input);
  expect(request.url).toBe('http://h:1/a?b');
  expect(await print(request)).toBe(raw);
});

test('a response after a 100, folded and chunked', async () => {
  const response = parseResponse(
    'HTTP/1.1 100 Continue\n\nHTTP/1.1 200 Fine\nA: b\n\tc\nTransfer-Encoding: Chunked\n\n2;x=y\nab\n1\n\n\n0\nT: v\n\n',
  );
  expect(await print(response)).toBe('HTTP/1.1 200 Fine\r\nA: b c\r\nContent-Length: 3\r\n\r\nab\n');
});

test('a response may lack a reason, a length or a body', async () => {
  expect(await parseResponse('HTTP/2 200 \n\nrest').text()).toBe('rest');
  expect(parseResponse('HTTP/1.1 404').statusText).toBe('Not Found');
  expect(parseResponse('HTTP/1.1 200 OK\nContent-Length: 9\n\n', { method: 'HEAD' }).body.length).toBe(0);
});

test.each([
  ['hello', /line 1: expected a status line/],
  ['HTTP/1.1 200 OK\nA: b\nbody', /line 3: a header needs a colon/],
  ['HTTP/1.1 200 OK\nA : b', /line 2: "A " is not a header name/],
  ['HTTP/1.1 200 OK\nContent-Length: 5\n\nab', /says 5 bytes, but only 2/],
  ['HTTP/1.1 200 OK\nContent-Length: 1\n\nab', /more follows/],
  ['HTTP/1.1 200 OK\nContent-Length: 1\nContent-Length: 2\n\nab', /one whole number/],
  ['HTTP/1.1 200 OK\nTransfer-Encoding: chunked\n\n1\na\n', /size of a chunk/],
  ['HTTP/1.1 200 OK\nTransfer-Encoding: chunked\nContent-Length: 0\n\n0\n\n', /both/],
])('%j is refused', (input, message) => {
  expect(() => parseResponse(input)).toThrow(message);
});

test('any body survives a round trip, and any damage gives our error or a message', async () => {
  await fc.assert(
    fc.asyncProperty(fc.uint8Array(), fc.nat(60), fc.nat(255), async (body, place, byte) => {
      const bytes = await formatMessage(new HttpResponse(200, { body }));
      expect([...(await parseResponse(bytes).bytes())]).toEqual([...body]);
      bytes[place] = byte;
      try {
        parseResponse(bytes);
      } catch (error) {
        expect(isHttpMessageError(error)).toBe(true);
      }
    }),
    { seed: 1 },
  );
});

test('a 204 is written without a body, and is not read with one', async () => {
  const response = parseResponse('HTTP/1.1 204 No Content\n\n\n').with({ body: 'x' });
  expect(Buffer.from(await formatMessage(response)).toString()).toBe('HTTP/1.1 204 No Content\r\n\r\n');
  expect(() => parseResponse('HTTP/1.1 204 No Content\n\nx')).toThrow('a 204 has no body');
});

test('a CONNECT keeps its target', async () => {
  const raw = 'CONNECT h:443 HTTP/1.1\r\nHost: h:443\r\n\r\n';
  expect(Buffer.from(await formatMessage(parseRequest(raw))).toString()).toBe(raw);
});
