import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createCookieJar } from '@sabrewing/client';
import { createDavClient } from '@sabrewing/dav-client';
import { createDavServer, memoryBackend } from '@sabrewing/dav-server';
import {
  computeHa1,
  createDigestAuthenticator,
  digestAuth,
  formatHtdigestEntry,
  parseHtdigest,
} from '@sabrewing/digest-auth';
import {
  compose,
  formatMessage,
  HttpRequest,
  HttpResponse,
  identityKey,
  parseRequest,
  requireAuth,
} from '@sabrewing/http-messages';
import * as http from '@sabrewing/http-utils';
import { createOAuth1Provider, oauth1 } from '@sabrewing/oauth1';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';

// Dates, directives, challenges, paths, queries, response bodies and XML have their round trips beside their source.

const holds = (...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 1, numRuns: 100 });
const token = fc.stringMatching(/^[a-z0-9!#$%&'*+.^_`|~-]{1,8}$/);
const ascii = fc.string();
const text = fc.oneof(ascii, fc.string({ unit: 'grapheme' }));
const mapOf = (keys, values) => fc.array(fc.tuple(keys, values)).map((pairs) => new Map(pairs));
const parameters = mapOf(
  token.filter((name) => name !== 'q' && name !== 'rel'),
  text,
);
const name = text.filter((name) => /^[^\s#:][^:]*$/.test(name));

test('media types', () =>
  holds(token, token, parameters, fc.nat(1000), async (type, subtype, parameters, weight) => {
    const mimeType = { type, subtype, parameters, quality: weight / 1000, essence: `${type}/${subtype}` };
    expect(http.parseMimeType(http.formatMimeType(mimeType))).toEqual(mimeType);
  }));

test('negotiation picks the offer with the highest quality above 0', () =>
  holds(fc.uniqueArray(fc.nat(1000), { minLength: 1 }), async (weights) => {
    const offers = weights.map((weight) => `a/b${weight}`);
    const header = weights.map((weight) => `a/b${weight};q=${weight / 1000}`).join();
    const best = Math.max(...weights);
    for (const negotiate of [http.negotiateContentType, http.negotiateLanguage, http.negotiateEncoding]) {
      expect(negotiate(header, offers)).toBe(best === 0 ? undefined : `a/b${best}`);
    }
  }));

test('links', () =>
  holds(fc.array(fc.record({ href: fc.webUrl(), rel: fc.array(token), parameters })), async (links) => {
    expect(http.parseLinks(http.formatLinks(links))).toEqual(links);
  }));

test('cookies', () =>
  holds(mapOf(token, fc.stringMatching(/^[!-:<-~]*$/)), async (cookies) => {
    expect(http.parseCookies(http.formatCookies(cookies))).toEqual(cookies);
  }));

test('entity tags', () =>
  holds(fc.array(fc.record({ value: fc.stringMatching(/^[!#-~]*$/), weak: fc.boolean() })), async (tags) => {
    expect(http.parseEntityTags(tags.map(http.formatEntityTag).join(', '))).toEqual(tags);
  }));

test('ranges, which resolve to the bytes that were asked for, once each', () => {
  const closed = fc.tuple(fc.nat(40), fc.nat(9)).map(([start, more]) => ({ start, end: start + more }));
  const spec = fc.oneof(closed, fc.record({ start: fc.nat(40) }), fc.record({ suffix: fc.nat(40) }));
  return holds(fc.array(spec, { minLength: 1 }), fc.nat(40), async (specs, size) => {
    expect(http.parseRange(http.formatRange(specs))).toEqual(specs);
    const all = [...Array(size).keys()];
    const covers = (at, { suffix, start = size - suffix, end = size }) => at >= start && at <= end;
    const sent = http.resolveRanges(specs, size).flatMap((range) => all.filter((at) => covers(at, range)));
    expect(sent.sort((a, b) => a - b)).toEqual(all.filter((at) => specs.some((spec) => covers(at, spec))));
  });
});

test('values in a template', () =>
  holds(text, fc.array(text), async (a, b) => {
    const { path, query } = http.splitUrl(http.expandUriTemplate('/{a}{?b*}', { a, b }));
    expect([http.decodePathSegment(path.slice(1)), new http.Query(query).getAll('b')]).toEqual([a, b]);
  }));

test('raw requests', () =>
  holds(token, text, mapOf(token, ascii), fc.uint8Array(), async (method, path, fields, body) => {
    const headers = [...fields].map(([name, value]) => [`X-${name}`, value.trim()]);
    const request = new HttpRequest(method, `/${http.encodePath(path)}`, { headers, body });
    const read = parseRequest(await formatMessage(request));
    expect([read.method, read.url, [...(await read.bytes())]]).toEqual([request.method, request.url, [...body]]);
    expect([...read.headers].filter(([name]) => name.startsWith('X-'))).toEqual(headers);
  }));

test.each([URLSearchParams, FormData])('forms from %o', (Form) =>
  holds(fc.array(fc.tuple(name, text)), async (fields) => {
    const body = new Form();
    for (const field of fields) body.append(...field);
    expect([...(await new HttpRequest('POST', '/', { body }).form())]).toEqual(fields);
  }),
);

test('htdigest lines', () =>
  holds(
    name,
    text,
    text,
    fc.constantFrom('MD5', 'SHA-256', 'SHA-512-256'),
    async (name, realm, password, algorithm) => {
      const user = { name, realm, password, algorithm };
      if (`${name}${realm}`.includes('\ufffd')) return expect(() => formatHtdigestEntry(user)).toThrow(/U\+FFFD/);
      const entry = { name: name.normalize(), realm, algorithm, ha1: computeHa1(user) };
      expect(parseHtdigest(Buffer.from(formatHtdigestEntry(user)))).toEqual([entry]);
    },
  ));

const whoAmI = async (request) => HttpResponse.json(request.attached(identityKey).name);

test('a Digest login', () =>
  holds(name, text, text, async (username, password, path) => {
    const server = createDigestAuthenticator({ realm: 'r', lookUp: () => ({ password }) });
    const send = compose([digestAuth({ username, password }), requireAuth([server])], whoAmI);
    const response = await send(new HttpRequest('GET', `http://127.0.0.1/a${http.encodePathSegment(path)}`));
    expect(await response.json()).toBe(username.normalize());
  }));

test('an OAuth signature', () =>
  holds(
    name,
    text,
    mapOf(text, text),
    fc.constantFrom('header', 'query', 'body'),
    async (key, secret, pairs, placement) => {
      const provider = createOAuth1Provider({ lookUpConsumer: () => ({ secret }), allowTwoLegged: true });
      const signer = oauth1({ consumerKey: key, consumerSecret: secret, placement });
      const body = new URLSearchParams(pairs);
      const request = new HttpRequest('POST', `http://127.0.0.1/?${body}`, { body });
      expect(await (await compose([signer, requireAuth([provider])], whoAmI)(request)).json()).toBe(key);
    },
  ));

test('a name and a property, from the WebDAV client to the server and back', () =>
  holds(text, text, async (part, value) => {
    const name = `a${part.replace(/[/\\]/g, '')}`.slice(0, 40).toWellFormed();
    const { handle } = createDavServer({ backend: memoryBackend() });
    const remote = createDavClient({ baseUrl: 'http://127.0.0.1', transport: handle });
    await remote.write(name, value);
    await remote.propPatch(name, { '{u:1}p': value });
    expect((await remote.list('')).map((entry) => entry.name)).toEqual([name]);
    expect((await remote.propFind(name, ['{u:1}p'])).get('{u:1}p')).toBe(value);
  }));

test('the cookie file', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'sabrewing-fuzz-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const file = join(folder, 'cookies.json');
  await holds(token, ascii, fc.constantFrom('', '; Max-Age=999', '; Secure; HttpOnly'), async (name, value, rest) => {
    await rm(file, { force: true });
    const jar = createCookieJar({ file });
    await jar.setCookie(`${name}=${value}${rest}`, 'https://127.0.0.1/a/b');
    expect(await createCookieJar({ file }).list()).toEqual(await jar.list());
  });
});
