import assert from 'node:assert/strict';
import {
  formatMessage,
  HttpRequest,
  isHttpMessageError,
  parseRequest,
  parseResponse,
  segmentsBelow,
} from '@sabrewing/http-messages';
import { asHeader, type Target } from '../target.js';

const CHUNKED = 'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n';
const PART = '--b\r\nContent-Disposition: form-data; name="a"';
const MULTIPART = `${PART}\r\n\r\n1\r\n${PART}; filename="f.txt"\r\nContent-Type: text/plain\r\n\r\n2\r\n--b--\r\n`;

const formOf = (type: string, body: string): Promise<FormData> =>
  new HttpRequest('POST', '/', { headers: { 'Content-Type': type }, body }).form();

const targets: Target[] = [
  {
    name: 'raw requests',
    samples: ['POST /a/b?c=d HTTP/1.1\r\nHost: h\r\nCookie: a=b\r\nA: b\r\n c\r\nContent-Length: 2\r\n\r\nhi'],
    shapes: [
      ['GET / HTTP/1.1\n', 'a§: b\n', '\n'],
      ['GET / HTTP/1.1\n', 'a: b\n', '\n'],
      ['GET / HTTP/1.1\na: b\n', ' c\n', '\n'],
      ['GET / HTTP/1.1\na: b', ' ', 'c\n\n'],
      ['GET ', ' ', 'x\n\n'],
      ['', '\r\n'],
    ],
    async run(text) {
      const request = parseRequest(text);
      return [await formatMessage(request), String(request), request.cookies, request.query, request.absoluteUrl];
    },
  },
  {
    name: 'raw responses',
    samples: [`${CHUNKED}2;a=b\r\nhi\r\n0\r\nA: b\r\n\r\n`, 'HTTP/1.0 404 No\nContent-Type: a/b; charset=latin1\n\nhi'],
    shapes: [
      [CHUNKED, '1\r\na\r\n', '0\r\n\r\n'],
      [CHUNKED, '0', 'x\r\n'],
      ['HTTP/1.1 200', ' ', '\0\n\n'],
    ],
    run: (text) => parseResponse(text).text(),
  },
  {
    name: 'paths below a base',
    samples: ['http://h/dav/a/../b%20c/./d?e', '/dav/%C3%A9/'],
    shapes: [
      ['/dav/', 'a/../'],
      ['/dav', '/', 'a'],
    ],
    run: (text) => assert.ok(!segmentsBelow('/dav', text).includes('..')),
  },
  {
    name: 'URL-encoded forms',
    samples: ['a=1&b=%C3%A9+x&c'],
    shapes: [
      ['', 'a§=1&'],
      ['a=', '%e9'],
    ],
    run: (text) => formOf('application/x-www-form-urlencoded', text),
  },
  {
    name: 'multipart forms',
    samples: [MULTIPART],
    shapes: [
      ['', `${PART}\r\n\r\n1\r\n`, '--b--'],
      [`${PART}\r\n\r\n`, '\r\n--', '\r\n--b--'],
      [PART, '; a=b', '\r\n\r\n\r\n--b--'],
    ],
    run: (text) => formOf('multipart/form-data; boundary=b', text),
  },
  {
    name: 'the type of a form',
    samples: ['multipart/form-data; boundary="b"; charset=utf-8'],
    shapes: [['multipart/form-data; boundary=', 'b']],
    run: (text) => formOf(asHeader(text), MULTIPART),
  },
];

/** The parsers of `http-messages`. */
export const messageTargets: Target[] = targets.map((target) => ({ ...target, isRefusal: isHttpMessageError }));
