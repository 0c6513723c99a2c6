import type { Deserializer, ElementMap } from '../mapping/element-map.js';
import { createService, type XmlService, type XmlServiceOptions } from '../service.js';
import { type ErrorDetails, readError } from './error.js';
import { type ActiveLock, type LockInfo, readLockDiscovery, readLockInfo } from './locks.js';
import { type Mkcol, readMkcol, readMkcolResponse, readResourceType } from './mkcol.js';
import { type PropertyChange, readPropertyUpdate } from './property-update.js';
import { type PropFind, readPropFind } from './propfind.js';
import {
  type MultiStatus,
  type PropStatResult,
  readMultiStatusDocument,
  readResponse,
  type StatusResult,
} from './read-multistatus.js';
import { DAV_REVERSERS } from './reversers.js';

type DavElements = {
  '{DAV:}multistatus': Deserializer<MultiStatus>;
  '{DAV:}response': Deserializer<StatusResult>;
  '{DAV:}propfind': Deserializer<PropFind>;
  '{DAV:}propertyupdate': Deserializer<PropertyChange[]>;
  '{DAV:}mkcol': Deserializer<Mkcol>;
  '{DAV:}mkcol-response': Deserializer<PropStatResult[]>;
  '{DAV:}resourcetype': Deserializer<string[]>;
  '{DAV:}lockinfo': Deserializer<LockInfo>;
  '{DAV:}lockdiscovery': Deserializer<ActiveLock[]>;
  '{DAV:}error': Deserializer<ErrorDetails>;
};

const DAV_ELEMENTS: DavElements = {
  '{DAV:}multistatus': readMultiStatusDocument,
  '{DAV:}response': readResponse,
  '{DAV:}propfind': readPropFind,
  '{DAV:}propertyupdate': readPropertyUpdate,
  '{DAV:}mkcol': readMkcol,
  '{DAV:}mkcol-response': readMkcolResponse,
  '{DAV:}resourcetype': readResourceType,
  '{DAV:}lockinfo': readLockInfo,
  '{DAV:}lockdiscovery': readLockDiscovery,
  '{DAV:}error': readError,
};

/** A service that knows the WebDAV elements and writes `DAV:` as `d`. Entries in the options override its own. */
export function createDavXmlService<Elements extends ElementMap = Record<never, never>>(
  options: XmlServiceOptions<Elements> = {},
): XmlService<Omit<DavElements, keyof Elements> & Elements> {
  const { namespaceMap = {} } = options;
  const base: Omit<DavElements, keyof Elements> = DAV_ELEMENTS;
  const elementMap = Object.assign({ ...base }, options.elementMap);
  const isPrefixTaken = Object.values(namespaceMap).includes('d');
  const prefixes = isPrefixTaken ? namespaceMap : { 'DAV:': 'd', ...namespaceMap };
  return createService({ ...options, elementMap, namespaceMap: prefixes }, DAV_REVERSERS);
}
