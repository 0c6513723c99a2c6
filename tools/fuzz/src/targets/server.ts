import assert from 'node:assert/strict';
import {
  createDavServer,
  history,
  links,
  locks,
  memoryBackend,
  partialUpdate,
  syncCollection,
} from '@sabrewing/dav-server';
import { HttpRequest, isHttpMessageError } from '@sabrewing/http-messages';
import { parseElement } from '@sabrewing/xml-service';
import { asHeader, type Shape, type Target } from '../target.js';
import { XML_BODIES } from './documents.js';

const DATE = 'Sun, 06 Nov 1994 08:49:37 GMT';
const PATCH = { 'Content-Type': 'application/x-sabredav-partialupdate', 'Content-Length': '2' };

const syncBody = (token: string): string =>
  `<sync-collection xmlns="DAV:"><sync-token>${token}</sync-token><sync-level>infinite</sync-level><limit><nresults>1</nresults></limit><prop><getetag/></prop></sync-collection>`;

/** Sends one request to a new share that has `d/f`, and then lists what it left. */
async function send(method: string, url: string, headers: Record<string, string>, body?: string): Promise<void> {
  const errors: unknown[] = [];
  const server = createDavServer({
    backend: memoryBackend({ maxBytes: 1_000_000 }),
    plugins: [links(), locks(), partialUpdate(), syncCollection(), history({ mayPurge: () => true })],
    onError: (error) => errors.push(error),
  });
  const requests = [
    new HttpRequest('MKCOL', '/d'),
    new HttpRequest('PUT', '/d/f', { body: '0123456789' }),
    new HttpRequest(method, url, { headers: { Host: 'h', ...headers }, body }),
    new HttpRequest('PROPFIND', '/d', { headers: { Depth: '1' } }),
  ];
  for (const request of requests) {
    const response = await server.handle(request);
    const bytes = await response.bytes();
    if (errors.length > 0) throw new Error('The server failed', { cause: errors[0] });
    assert.notEqual(response.status, 500);
    if (response.headers.get('content-type')?.includes('/xml')) parseElement(bytes);
  }
  await server.close();
}

function header(
  method: string,
  name: string,
  samples: string[],
  shapes: Shape[],
  others: Record<string, string> = {},
): Target {
  const body = { PUT: 'hi', PATCH: 'hi', LOCK: XML_BODIES.LOCK, PROPFIND: XML_BODIES.PROPFIND }[method];
  return {
    name: `${name} in a ${method}`,
    samples,
    shapes,
    run: (text) => send(method, '/d/f', { ...others, [name]: asHeader(text) }, body),
  };
}

/** What the server reads, through the server. It never answers 500, and its XML is always well-formed. */
export const serverTargets: Target[] = [
  {
    name: 'a sync-collection report',
    samples: [syncBody('urn:x-sabrewing:sync:1:0123456789abcdef::0:0123456789ab.3.0.3.0123456789ab'), syncBody('')],
    shapes: [
      [
        '<sync-collection xmlns="DAV:"><prop/><sync-token>urn:x-sabrewing:sync:1:a::0',
        ':a.1.1.1.a',
        '</sync-token></sync-collection>',
      ],
      ['<sync-collection xmlns="DAV:"><prop/><limit><nresults>', '9', '</nresults></limit></sync-collection>'],
    ],
    run: (text) => send('REPORT', '/d', {}, text),
  },
  ...['PROPFIND', 'DELETE'].map(
    (method): Target => ({
      name: `an address in the history, in a ${method}`,
      samples: [
        'd/f/2030-01-31T14.02.11.480Z f',
        '_2030-01-31T14.02.11.480Z a/2030-01-31T14.02.11.480Z 2030-01-31T14.02.11.480Z a/b',
      ],
      shapes: [['', '_']],
      run: (text) =>
        send(method, `/.sabrewing-history/${encodeURIComponent(Buffer.from(text).toString()).replaceAll('%2F', '/')}`, {
          Depth: '1',
        }),
    }),
  ),
  {
    name: 'a command to the history',
    samples: ['{"action":"restore","at":"2001-01-31T12:00:00+01:00","dryRun":false}', '{"action":"purge"}'],
    shapes: [['', '[']],
    run: (text) => send('POST', '/d', { 'Content-Type': 'application/vnd.sabrewing.history+json' }, text),
  },
  {
    name: 'a request for a link',
    samples: ['{"upload":true,"duration":60000}', '{}'],
    shapes: [['', '[']],
    run: (text) => send('POST', '/d?link', { 'Content-Type': 'application/json' }, text),
  },
  header(
    'PUT',
    'If',
    ['(<urn:uuid:1> ["a"]) (Not <DAV:no-lock> [W/"b"])', '<http://h/d/f> (Not ["a"]) </d/> (<u:1>)'],
    [
      ['', '(["a"])'],
      ['(', 'Not <u:§> ', ')'],
      ['', '</d/§> (["a"]) '],
      ['(', ' ', 'x'],
      ['([', ' ', 'x'],
      ['', '(<'],
    ],
  ),
  header('PUT', 'If-Match', ['"a", W/"b"'], [['', '"a",']]),
  header('PUT', 'Content-Range', ['bytes 1-2/*'], [['bytes ', '1', '-2/*']]),
  header('PUT', 'X-OC-Mtime', ['784111777.5'], [['', '1', 'x']]),
  header(
    'PUT',
    'Content-MD5',
    ['SfaKXIST7CwL9ImCHCH8Ow=='],
    [
      ['', 'A', '!'],
      ['', 'SfaKXIST7CwL9ImCHCH8Ow==,'],
    ],
  ),
  ...['Content-Digest', 'Repr-Digest'].map((name) =>
    header(
      'PUT',
      name,
      ['md5=:SfaKXIST7CwL9ImCHCH8Ow==:;a="b", unixsum=1'],
      [
        ['md5=:', 'A', '!'],
        ['', 'a§=1,'],
        ['', 'a'],
      ],
      { 'Content-Range': 'bytes 1-2/*' },
    ),
  ),
  header(
    'PATCH',
    'OC-Checksum',
    ['MD5:49f68a5c8493ec2c0bf489821c21fc3b Adler32:13b00d2'],
    [
      ['SHA1:', 'a', '!'],
      ['', 'ADLER32:1 '],
      ['', 'a'],
    ],
    { ...PATCH, 'X-Update-Range': 'bytes=3-' },
  ),
  header('COPY', 'X-OC-Mtime', ['-152391233'], [['-', '1', 'x']], { Destination: '/g' }),
  header('GET', 'Range', ['bytes=0-1,4-5,-2'], [['bytes=', '1-2,']]),
  header('GET', 'If-Range', ['"a"', DATE], [['', ' "']], { Range: 'bytes=1-2' }),
  header('PATCH', 'X-Update-Range', ['bytes=3-4', 'bytes=-2', 'append'], [['bytes=', '1', 'x']], PATCH),
  header(
    'MOVE',
    'Destination',
    ['http://h:80/d/%C3%A9', '/d/../g/'],
    [
      ['/', 'a/'],
      ['/d', '/', 'a'],
    ],
  ),
  header('COPY', 'Host', ['h:80', '[::1]:80'], [['', 'a.']], { Destination: 'http://h/g' }),
  header(
    'LOCK',
    'Timeout',
    ['Infinite, Second-4100000000'],
    [
      ['', 'Second-x,'],
      ['Second-', '9'],
    ],
  ),
  header('UNLOCK', 'Lock-Token', ['<urn:uuid:1>'], [['', '<']]),
  header('PROPFIND', 'Depth', ['0', 'infinity'], [['1', ' ', 'x']]),
  header('PROPFIND', 'Content-Type', ['text/xml; charset="utf-8"'], [['text/xml', ';a§=b']]),
  {
    name: 'the URL of a PUT',
    samples: ['/d/a%20b%C3%A9?c', 'http://h/d/../e'],
    shapes: [
      ['/', 'a/'],
      ['/d/', '%CC%81%CC%96'],
    ],
    run: (text) => send('PUT', text, {}, 'hi'),
    // From the constructor: no such request could arrive.
    isRefusal: (error) => isHttpMessageError(error) && error.code === 'INVALID_MESSAGE',
  },
  ...Object.entries(XML_BODIES).map(([method, body]): Target => {
    const at = body.search(/<\/prop>|<\/owner>/);
    return {
      name: `the body of a ${method}`,
      samples: [body],
      shapes: [[body.slice(0, at), '<a§ xmlns="u:1"/>', body.slice(at)]],
      run: (text) => send(method, method === 'MKCOL' ? '/d/new' : '/d/f', { 'Content-Type': 'text/xml' }, text),
    };
  }),
];
