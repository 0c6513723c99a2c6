import { childElements, textOf } from '@sabrewing/xml-service';
import { expect } from 'vitest';
import { anyUser, elementsOf, errorOf, share } from '../harness.test-support.js';
import { principals, syncCollection } from '../index.js';

export { anyUser, backends, elementsOf, errorOf, heldBody, lockInfo, tempFolder } from '../harness.test-support.js';

const NAMESPACES =
  'xmlns:d="DAV:" xmlns:c="urn:ietf:params:xml:ns:caldav" xmlns:r="urn:ietf:params:xml:ns:carddav" xmlns:a="http://apple.com/ns/ical/"';

/** A document with the prefixes d, c (CalDAV), r (CardDAV) and a (Apple). */
export const xml = (root, content = '', attributes = '') => `<${root} ${NAMESPACES} ${attributes}>${content}</${root}>`;
export const local = (name) => name?.replace(/^\{.*\}/, '');
export const crlf = (...lines) => `${lines.flat(9).join('\r\n')}\r\n`;

/** The status and the condition, as in `403 valid-filter`. */
export async function refusal(response) {
  const { status, condition } = await errorOf(await response);
  return `${status} ${local(condition) ?? ''}`.trim();
}

/** An element as its text, or else as the names of the innermost elements. */
export function plain(value) {
  if (typeof value === 'number') return value;
  const leaves = (element) =>
    childElements(element).flatMap((child) =>
      child.children.length ? leaves(child) : (child.attributes.get('name') ?? local(child.name)),
    );
  return textOf(value) || leaves(value).join(' ');
}

/** A multistatus as href → local name → plain value, or a status. */
export async function table(response) {
  const entries = Object.entries(await elementsOf(await response));
  const row = (values) =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [local(name), plain(value)]));
  return Object.fromEntries(entries.map(([href, values]) => [href, typeof values === 'number' ? values : row(values)]));
}

function withCollections(client) {
  return {
    ...client,
    report: (path, body, depth = 1) => client.send('REPORT', path, { Depth: depth }, body),
    props: async (path, names) =>
      Object.values(
        await table(client.send('PROPFIND', path, { Depth: 0 }, xml('d:propfind', `<d:prop>${names}</d:prop>`))),
      )[0],
    set: async (path, values) =>
      Object.values(
        await table(
          client.send('PROPPATCH', path, {}, xml('d:propertyupdate', `<d:set><d:prop>${values}</d:prop></d:set>`)),
        ),
      )[0],
    put: (path, body, headers) => client.send('PUT', path, headers, body),
    async store(folder, items) {
      for (const [name, body] of Object.entries(items)) {
        const response = await client.send('PUT', folder + name, {}, body);
        expect(response.status, `${name}: ${await response.text()}`).toBe(201);
      }
    },
    async import(path, type, body) {
      const response = await client.send('POST', path, { 'Content-Type': type }, body);
      expect(response.status).toBe(200);
      return (await response.text())
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
    },
  };
}

/** A server with logins, principals and sync, and clients for two users. */
export function users(plugins, { login = anyUser(), sync = true, directory, ...options } = {}) {
  const server = share({
    ...options,
    plugins: [login, ...(sync ? [syncCollection()] : []), principals({ directory }), ...plugins],
  });
  const as = (name) => withCollections(server.as(name));
  return { ...withCollections(server), as, ada: as('ada'), bob: as('bob') };
}
