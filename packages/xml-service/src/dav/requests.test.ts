import { describe, expect, test } from 'vitest';
import { createElement, formatElement, parseElement, textOf } from '../index.js';
import * as dav from './index.js';

const root = (name, content, attributes = '') =>
  parseElement(`<D:${name} xmlns:D="DAV:" xmlns:z="u:z" ${attributes}>${content}</D:${name}>`);
const refusal = (text, code = 'XML_UNEXPECTED') =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });
const stored = (changes) => changes.map(({ name, element }) => (element ? formatElement(element) : name));

describe('propfind', () => {
  test.each([
    ['<z:new/><D:prop> <z:a/><b/><z:a/></D:prop>', { type: 'prop', names: ['{u:z}a', '{}b'] }],
    ['<D:prop/>', { type: 'prop', names: [] }],
    ['<D:allprop/>', { type: 'allprop', include: [] }],
    ['<D:include><z:a/></D:include><D:allprop/>', { type: 'allprop', include: ['{u:z}a'] }],
    ['<D:propname/><z:allprop/>', { type: 'propname' }],
  ])('%s', (content, propFind) => {
    expect(dav.readPropFind(root('propfind', content))).toEqual(propFind);
    expect(dav.readPropFind(parseElement(dav.formatPropFind(propFind)))).toEqual(propFind);
  });
});

describe('propertyupdate', () => {
  test('keeps the order, and hands down the nearest xml:lang', () => {
    const content = `<D:set><D:prop><z:a>1 2</z:a><z:b xml:lang="fr"/></D:prop></D:set><z:new/>
      <D:remove><D:prop><z:a/></D:prop></D:remove>
      <D:set xml:lang="de"><D:prop><z:a/></D:prop></D:set><D:set><D:prop xml:lang=""><c/></D:prop></D:set>`;
    const changes = dav.readPropertyUpdate(root('propertyupdate', content, 'xml:lang="en"'));
    expect(stored(changes)).toEqual([
      '<z:a xmlns:z="u:z" xml:lang="en">1 2</z:a>',
      '<z:b xmlns:z="u:z" xml:lang="fr"/>',
      '{u:z}a',
      '<z:a xmlns:z="u:z" xml:lang="de"/>',
      '<c/>',
    ]);
    expect(stored(dav.readPropertyUpdate(parseElement(dav.formatPropertyUpdate(changes))))).toEqual(stored(changes));
  });

  test.each([
    ['xml:lang', `xml:lang="${'x'.repeat(1000)}"`, '<a/>'],
    ['a namespace', `xmlns:q="${'x'.repeat(500)}"`, '<a>q:a</a>'],
  ])('refuses to multiply %s', (_, attributes, property) => {
    const update = root('propertyupdate', `<D:set><D:prop>${property.repeat(10_000)}</D:prop></D:set>`, attributes);
    expect(() => dav.readPropertyUpdate(update)).toThrow(refusal('send fewer', 'XML_TOO_LARGE'));
  });

  test('never sends something other than what was asked', () => {
    const set = (name, text) => () =>
      dav.formatPropertyUpdate([{ type: 'set', name, element: createElement('a', text) }]);
    expect(set('a', '\0')).toThrow('U+0000');
    expect(set('b', '')).toThrow('must have that name');
    expect(() => dav.formatPropertyUpdate([])).toThrow('at least one');
  });
});

test('mkcol', () => {
  const resourceType = ['{DAV:}collection', '{u:z}special'];
  const text = dav.formatMkcol({ resourceType, properties: [createElement('{DAV:}displayname', 'N')] });
  const mkcol = dav.readMkcol(parseElement(text));
  expect([mkcol.resourceType, mkcol.properties.map(textOf)]).toEqual([resourceType, ['N']]);
  expect(dav.readMkcol(parseElement(dav.formatMkcol({})))).toEqual({ resourceType: undefined, properties: [] });

  const answer = dav.formatMkcolResponse([
    { status: 403, properties: [['a', null]], condition: '{DAV:}valid-resourcetype' },
  ]);
  expect(dav.readMkcolResponse(parseElement(answer))).toMatchObject([
    { status: 403, condition: '{DAV:}valid-resourcetype' },
  ]);
});

describe('locks', () => {
  const shared = '<D:lockscope><D:shared/></D:lockscope><D:locktype><D:write/></D:locktype>';

  test('the owner survives a request and its answer', () => {
    const info = dav.readLockInfo(root('lockinfo', `${shared}<D:owner> me <z:b/></D:owner>`));
    const { scope, owner } = dav.readLockInfo(parseElement(dav.formatLockInfo(info)));
    const lock = { scope, owner, depth: '0', timeout: 59.2, token: 'urn:uuid:1', root: '/a&b' };
    const answer = dav.formatProp([['{DAV:}lockdiscovery', [dav.activeLockElement(lock)]]]);
    const [read] = dav.readLockDiscovery(parseElement(answer));
    expect(read).toEqual({ ...lock, scope: 'shared', timeout: 60, owner: expect.anything() });
    expect(formatElement(read.owner)).toBe('<D:owner xmlns:D="DAV:" xmlns:z="u:z"> me <z:b/></D:owner>');
  });

  test.each([
    [Infinity, 'Infinite'],
    [-1, 'Second-0'],
    [1e30, 'Second-4294967295'],
  ])('a timeout of %d is %s', (timeout, text) => {
    expect(textOf(dav.activeLockElement({ scope: 'shared', depth: '0', timeout }))).toBe(`0${text}`);
  });

  test('reads a loosely written lock', () => {
    const lock = `<D:activelock>${shared}<D:depth>Infinity</D:depth><D:lockroot> /a </D:lockroot></D:activelock>`;
    expect(dav.readLockDiscovery(root('lockdiscovery', lock))).toEqual([
      { scope: 'shared', depth: 'infinity', timeout: Infinity, root: '/a' },
    ]);
  });
});

describe('error', () => {
  test('reads back', () => {
    const details = { condition: '{DAV:}lock-token-submitted', hrefs: ['/a', '/b'], message: '<\0>' };
    expect(dav.readError(parseElement(dav.formatError(details)))).toEqual({ ...details, message: '<\uFFFD>' });
    expect(dav.readError(parseElement(dav.formatError({})))).toEqual({ hrefs: [] });
  });

  test.each([
    [
      'http://sabredav.org/ns',
      '<m:sabredav-version>4</m:sabredav-version><m:exception>E</m:exception><m:message>No</m:message>',
    ],
    ['http://apache.org/dav/xmlns', '<m:human-readable errcode="2">\nNo\n</m:human-readable>'],
  ])('reads the message in %s', (namespace, content) => {
    expect(dav.readError(root('error', content, `xmlns:m="${namespace}"`))).toEqual({ hrefs: [], message: 'No' });
  });
});

test.each([
  [dav.readPropFind, 'propertyupdate', '', 'Expected the element {DAV:}propfind'],
  [dav.readPropFind, 'propfind', '<z:prop/>', 'one of prop, allprop and propname'],
  [dav.readPropFind, 'propfind', '<D:allprop/><D:propname/>', 'both allprop and propname'],
  [dav.readPropertyUpdate, 'propertyupdate', '<z:set/>', '{DAV:}set or {DAV:}remove'],
  [dav.readPropertyUpdate, 'propertyupdate', '<D:set/>', '{DAV:}set must hold {DAV:}prop'],
  [dav.readMkcol, 'mkcol', '', 'must hold {DAV:}set'],
  [dav.readLockInfo, 'lockinfo', '<D:lockscope/>', 'either'],
  [
    dav.readLockInfo,
    'lockinfo',
    '<D:lockscope><D:shared/></D:lockscope><D:locktype><z:r/></D:locktype>',
    '{DAV:}write',
  ],
  [dav.readLockDiscovery, 'prop', '', 'must hold {DAV:}lockdiscovery'],
  [dav.readError, 'multistatus', '', 'Expected the element {DAV:}error'],
])('%o refuses <%s>%s', (reader, name, content, message) => {
  expect(() => reader(root(name, content))).toThrow(refusal(message));
});

test('the DAV service maps the vocabulary, and takes additions', async () => {
  const xml = dav.createDavXmlService({ elementMap: { '{u:z}n': () => 1 }, namespaceMap: { 'u:z': 'z' } });
  expect(await xml.expect('{DAV:}propfind', dav.formatPropFind({ type: 'propname' }))).toEqual({ type: 'propname' });
  const text = xml.write('{DAV:}prop', [dav.resourceTypeElement(['{DAV:}collection']), { '{u:z}n': null }]);
  expect(text).toContain('<d:resourcetype><d:collection/></d:resourcetype><z:n/>');
  expect(xml.parseSync(text).value.map(({ value }) => value)).toEqual([['{DAV:}collection'], 1]);
});
