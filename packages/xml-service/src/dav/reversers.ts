import { childElements } from '../element.js';
import { namesAsElements } from '../mapping/deserializers.js';
import { parseElement } from '../read/document.js';
import { unwritable } from '../write/markup.js';
import { isElement } from '../write/value.js';
import type { Reverser } from '../write/writer.js';
import { type ErrorDetails, errorContent } from './error.js';
import { type ActiveLock, activeLockElement, formatLockInfo, type LockInfo } from './locks.js';
import { formatMkcol, type Mkcol } from './mkcol.js';
import { formatPropertyUpdate, type PropertyChange } from './property-update.js';
import { formatPropFind, type PropFind } from './propfind.js';

/** What a reader gave is known by keys that no WebDAV element has as children. */
const has = <T extends object>(value: unknown, ...keys: (keyof T)[]): value is T =>
  typeof value === 'object' && value !== null && keys.every((key) => Object.hasOwn(value, key));

const allHave = <T extends object>(value: unknown, ...keys: (keyof T)[]): value is T[] =>
  Array.isArray(value) && value.length > 0 && value.every((item) => has<T>(item, ...keys));

const contentOf = (document: string): unknown => childElements(parseElement(document));

/** An answer that was read has another shape than the one that its writer takes. */
function refusing(key: string, writer: string): Reverser {
  return (value, name) => {
    if (![value].flat().some((item) => has<Record<string, unknown>>(item, key))) return value;
    throw unwritable(`A ${name} that was read cannot be written back as it is; use ${writer}`);
  };
}

const BY_NAME: Record<string, Reverser> = {
  '{DAV:}resourcetype': namesAsElements,
  // RFC 4918 section 15.7.
  '{DAV:}getlastmodified': (value) => (value instanceof Date && !Number.isNaN(+value) ? value.toUTCString() : value),
  '{DAV:}lockdiscovery': (value) =>
    allHave<ActiveLock>(value, 'scope', 'depth') ? value.map(activeLockElement) : value,
  '{DAV:}lockinfo': (value) => (has<LockInfo>(value, 'scope') ? contentOf(formatLockInfo(value)) : value),
  '{DAV:}error': (value) =>
    has<ErrorDetails>(value, 'condition') || has<ErrorDetails>(value, 'hrefs') ? errorContent(value) : value,
  '{DAV:}propfind': (value) => (has<PropFind>(value, 'type') ? contentOf(formatPropFind(value)) : value),
  '{DAV:}propertyupdate': (value) =>
    allHave<PropertyChange>(value, 'type', 'name') ? contentOf(formatPropertyUpdate(value)) : value,
  '{DAV:}mkcol': (value) =>
    has<Mkcol>(value, 'resourceType') || has<Mkcol>(value, 'properties') ? contentOf(formatMkcol(value)) : value,
  '{DAV:}mkcol-response': refusing('properties', 'formatMkcolResponse'),
  '{DAV:}multistatus': refusing('responses', 'formatMultiStatus'),
  '{DAV:}response': refusing('propStats', 'formatMultiStatus'),
};

/** None of these elements can hold itself, so one that is given as its own value stands for its content. */
export const DAV_REVERSERS: readonly (readonly [string, Reverser])[] = Object.entries(BY_NAME).map(
  ([name, reverse]) => [
    name,
    (value) => {
      const isItself = typeof value === 'object' && value !== null && isElement(value) && value.name === name;
      return isItself ? value.children : reverse(value, name);
    },
  ],
);
