import { expect, test } from 'vitest';
import { createXmlService, nameList } from '../index.js';
import { createDavXmlService, resourceTypeElement } from './index.js';

const xml = createDavXmlService();
const written = (name, value) => xml.write(name, value, { declaration: false }).replace(' xmlns:d="DAV:"', '');
const LOCK = '<d:lockscope><d:shared/></d:lockscope><d:locktype><d:write/></d:locktype>';

test.each([
  ['resourcetype', '<d:collection/><d:principal/>'],
  ['lockdiscovery', `<d:activelock>${LOCK}<d:depth>0</d:depth><d:timeout>Second-9</d:timeout></d:activelock>`],
  ['lockinfo', `${LOCK}<d:owner>Ada</d:owner>`],
  ['error', '<d:lock-token-submitted><d:href>/a</d:href></d:lock-token-submitted>'],
  ['propfind', '<d:prop><d:getetag/></d:prop>'],
  ['propertyupdate', '<d:set><d:prop><d:displayname>A</d:displayname></d:prop></d:set>'],
  ['mkcol', '<d:set><d:prop><d:resourcetype><d:collection/></d:resourcetype></d:prop></d:set>'],
])('a %s that was read is written back as it was', (local, content) => {
  const value = xml.parseSync(`<d:${local} xmlns:d="DAV:">${content}</d:${local}>`).value;
  expect(written(`{DAV:}${local}`, value)).toBe(`<d:${local}>${content}</d:${local}>`);
});

test.each([
  ['multistatus', '<response><href>/</href></response>', 'formatMultiStatus'],
  ['response', '<href>/</href>', 'formatMultiStatus'],
  ['mkcol-response', '<propstat><status>HTTP/1.1 200 OK</status></propstat>', 'formatMkcolResponse'],
])('a %s that was read is refused, and its writer is named', (local, content, writer) => {
  const { name, value } = xml.parseSync(`<${local} xmlns="DAV:">${content}</${local}>`);
  expect(() => xml.write(name, value)).toThrow(writer);
});

test.each([
  [['{DAV:}collection']],
  [new Set(['{DAV:}collection'])],
  ['{DAV:}collection'],
  [{ '{DAV:}collection': null }],
  [resourceTypeElement(['{DAV:}collection'])],
])('a resourcetype may be given as %o', (value) => {
  expect(written('{DAV:}prop', { '{DAV:}resourcetype': value })).toBe(
    '<d:prop><d:resourcetype><d:collection/></d:resourcetype></d:prop>',
  );
});

test('a modified time is an HTTP date', () => {
  expect(written('{DAV:}getlastmodified', new Date(0))).toContain('>Thu, 01 Jan 1970 00:00:00 GMT<');
});

test('what nameList read is written back as elements', () => {
  const own = createXmlService({ elementMap: { flags: nameList } });
  const text = '<flags><a/><b/></flags>';
  expect(own.write('flags', own.expectSync('flags', text), { declaration: false })).toBe(text);
});

test.each([
  [{ name: '{DAV:}b', attributes: { c: 1 }, value: 'x' }, '<d:b c="1">x</d:b>'],
  [{ name: '{DAV:}b', value: [{ name: '{}c', attributes: {}, value: '' }] }, '<d:b><c/></d:b>'],
  [{ name: '{DAV:}b', attributes: new Map([['c', '1']]) }, '<d:b c="1"/>'],
  [{ name: '{DAV:}b', attributes: { c: '1' }, children: ['x'] }, '<d:b c="1">x</d:b>'],
  [{ name: 'Ada', value: 7 }, '<name>Ada</name><value>7</value>'],
  [{ name: '{DAV:}b' }, '<name>{DAV:}b</name>'],
  [{ name: '{DAV:}b', value: 7, unit: 'm' }, '<name>{DAV:}b</name><value>7</value><unit>m</unit>'],
])('%j, written by hand, is %s', (value, content) => {
  expect(written('{DAV:}a', value)).toBe(`<d:a>${content}</d:a>`);
});
