import { expect, test } from 'vitest';
import { createElement, parseElement, textOf } from '../index.js';
import { createMultiStatusWriter, formatMultiStatus, readMultiStatus, readMultiStatusDocument } from './index.js';

const multistatus = (content) => `<multistatus xmlns="DAV:">${content}</multistatus>`;
const readAll = async (input) => {
  const responses = [];
  for await (const response of readMultiStatus(input)) responses.push(response);
  return responses;
};

test('writes responses as they come', () => {
  const writer = createMultiStatusWriter();
  expect(writer.take()).toBe('<?xml version="1.0" encoding="utf-8"?>\n<d:multistatus xmlns:d="DAV:">');
  const properties = [
    ['{DAV:}displayname', '<\x01>'],
    ['{u}size', 0],
    ['bare', null],
    ['{DAV:}resourcetype', { '{DAV:}collection': null }],
    parseElement('<d:p xmlns:d="u">d:q</d:p>'),
    createElement('{DAV:}after', '\uD800'),
  ];
  writer.write({ href: '/a&b', propStats: [{ status: 200, properties }] });
  expect(writer.take()).toBe(
    '<d:response><d:href>/a&amp;b</d:href><d:propstat><d:prop><d:displayname>&lt;\uFFFD&gt;</d:displayname>' +
      '<x1:size xmlns:x1="u">0</x1:size><bare/><d:resourcetype><d:collection/></d:resourcetype>' +
      '<d:p xmlns:d="u">d:q</d:p><d:after>\uFFFD</d:after></d:prop>' +
      '<d:status>HTTP/1.1 200 OK</d:status></d:propstat></d:response>',
  );
  expect(writer.end()).toBe('</d:multistatus>');
  expect(() => writer.write({ href: '/' })).toThrow('already ended');
});

test('a response that cannot be written leaves no trace', () => {
  const writer = createMultiStatusWriter();
  const entry = (value) => ({ href: '/', propStats: [{ status: 200, properties: [['{u}a', value]] }] });
  expect(() => writer.write(entry({ ok: { 'not ok': 1 } }))).toThrow('not an XML name');
  expect(() => writer.write({ href: '/', status: 2000 })).toThrow('no HTTP status');
  writer.write(entry({ ok: 1 }));
  expect(writer.end()).toBe(formatMultiStatus([entry({ ok: 1 })]));
});

test('failures read back', async () => {
  const locked = {
    href: '/a',
    status: 423,
    condition: '{DAV:}lock-token-submitted',
    conditionHrefs: ['/'],
    description: 'x',
  };
  const moved = { href: '/b', status: 301, location: '/c' };
  const refused = { status: 403, condition: '{DAV:}cannot-modify-protected-property', description: 'y' };
  const text = formatMultiStatus([
    locked,
    moved,
    { href: '/d', propStats: [{ ...refused, properties: [] }] },
    { href: '/e' },
  ]);
  expect(await readAll(text)).toMatchObject([
    locked,
    moved,
    { status: undefined, propStats: [refused] },
    { propStats: [{ status: 200 }] },
  ]);
});

test('reads what other servers write', async () => {
  const text = multistatus(`
    <response xmlns:lp1="DAV:"><href>\n /007\u00A0 </href>
      <propstat><prop><lp1:getetag> "1" </lp1:getetag></prop><status> HTTP/1.1 200 OK\n</status></propstat>
      <propstat><status>HTTP/1.0 404</status><prop><displayname/></prop></propstat>
      <propstat><prop><x xmlns="u"><response xmlns="DAV:"/></x></prop><status>200 OK</status></propstat>
    </response>
    <extension xmlns="u"><response xmlns="DAV:"/></extension>
    <response><href>/a</href><href>http://example.org/b</href><status>HTTP/2 507 Full</status></response>
    <responsedescription> Partly </responsedescription><sync-token>t</sync-token>`);
  const responses = await readAll(text);
  expect(responses).toMatchObject([{ href: '/007\u00A0' }, { hrefs: ['/a', 'http://example.org/b'], status: 507 }]);
  const [{ properties, propStats }] = responses;
  expect([...properties].map(([status, group]) => [status, [...group.keys()]])).toEqual([
    [200, ['{DAV:}getetag', '{u}x']],
    [404, ['{DAV:}displayname']],
  ]);
  expect(propStats.map((propStat) => propStat.properties.size)).toEqual([1, 1, 1]);
  expect(textOf(properties.get(200).get('{DAV:}getetag'))).toBe(' "1" ');
  expect(readMultiStatusDocument(parseElement(text))).toEqual({ responses, description: 'Partly', syncToken: 't' });
  expect(await readAll(multistatus(''))).toEqual([]);
});

test.each([
  ['XML_UNEXPECTED', '<html><body>Sign in<br></body></html>'],
  ['XML_DTD', '<!DOCTYPE html><html>'],
  ['XML_MALFORMED', ''],
  ['XML_MALFORMED', '<multistatus xmlns="DAV:">'],
  ['XML_UNEXPECTED', '<multistatus/>'],
  ['XML_UNEXPECTED', '<d:multistatus xmlns:d="DAV:"><response/></d:multistatus>'],
  ['XML_UNEXPECTED', multistatus('<response/>')],
  ['XML_UNEXPECTED', multistatus('<response><href>/</href><status>fine</status></response>')],
  ['XML_UNEXPECTED', multistatus('<response><href>/</href><propstat><prop/></propstat></response>')],
])('%s, never an empty list, for %j', async (code, text) => {
  await expect(readAll(text)).rejects.toMatchObject({ code });
});

test('gives a response before the rest has arrived', async () => {
  const cut = new Error('cut');
  async function* input() {
    yield Buffer.from('<multistatus xmlns="DAV:"><response><href>/a</href></response>');
    throw cut;
  }
  const responses = readMultiStatus(input())[Symbol.asyncIterator]();
  expect((await responses.next()).value.href).toBe('/a');
  await expect(responses.next()).rejects.toBe(cut);
});
