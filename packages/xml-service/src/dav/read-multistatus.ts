import { trimSpace } from '../characters.js';
import { childElement, childElements, expectName, textOf, unexpected, type XmlElement } from '../element.js';
import { quote } from '../errors.js';
import type { XmlInput } from '../read/input.js';
import type { ReadOptions } from '../read/parser.js';
import { streamMapped } from '../read/streaming.js';
import { childText, hrefsIn, requiredChild } from './document.js';
import { readError } from './error.js';

/** Why a status is what it is, from DAV:error and DAV:responsedescription. */
interface Explanation {
  condition: string | undefined;
  conditionHrefs: string[];
  /** The description, or else the error's message. */
  description: string | undefined;
}

/** A DAV:propstat that was read. */
export interface PropStatResult extends Explanation {
  status: number;
  /** Each property's element, untouched, by name. */
  properties: Map<string, XmlElement>;
}

/** A DAV:response that was read. Hrefs lose their padding, but are neither decoded nor resolved. */
export interface StatusResult extends Explanation {
  /** The first of `hrefs`. */
  href: string;
  hrefs: string[];
  /** The status of the whole resource, if the response gives one. */
  status: number | undefined;
  /** The properties of all propstats, by status and then by name. */
  properties: Map<number, Map<string, XmlElement>>;
  propStats: PropStatResult[];
  location: string | undefined;
}

/** A whole DAV:multistatus that was read. */
export interface MultiStatus {
  responses: StatusResult[];
  description: string | undefined;
  /** From a sync-collection report (RFC 6578). */
  syncToken: string | undefined;
}

/**
 * Streams the responses of a DAV:multistatus. Any other document throws, and so does one that breaks off: a listing
 * is complete only when the loop ends without an error.
 */
export function readMultiStatus(input: XmlInput, options: ReadOptions = {}): AsyncIterable<StatusResult> {
  const select = (element: XmlElement, depth: number): boolean => {
    if (depth === 0) expectName(element, '{DAV:}multistatus');
    return depth === 1 && isResponse(element);
  };
  return streamMapped(input, options, select, readResponse);
}

/** Reads a DAV:multistatus that is already in memory. */
export function readMultiStatusDocument(root: XmlElement): MultiStatus {
  expectName(root, '{DAV:}multistatus');
  return {
    responses: childElements(root).filter(isResponse).map(readResponse),
    description: childText(root, '{DAV:}responsedescription'),
    syncToken: childText(root, '{DAV:}sync-token'),
  };
}

/** Ignoring a response that has lost its namespace would pass off a full folder as an empty one. */
function isResponse(element: XmlElement): boolean {
  if (element.name === '{}response') throw unexpected(element, 'A response must be in the DAV: namespace');
  return element.name === '{DAV:}response';
}

export function readResponse(element: XmlElement): StatusResult {
  const hrefs = hrefsIn(element);
  const [href] = hrefs;
  if (href === undefined) throw unexpected(element, '{DAV:}response must hold {DAV:}href');
  const propStats = childElements(element, '{DAV:}propstat').map(readPropStat);
  const status = childElement(element, '{DAV:}status');
  const { condition, conditionHrefs, description } = readExplanation(element);
  return {
    href,
    hrefs,
    status: status && readStatus(status),
    properties: byStatus(propStats),
    propStats,
    condition,
    conditionHrefs,
    description,
    location: childText(childElement(element, '{DAV:}location'), '{DAV:}href'),
  };
}

export function readPropStat(element: XmlElement): PropStatResult {
  const status = readStatus(requiredChild(element, '{DAV:}status'));
  const properties = new Map<string, XmlElement>();
  for (const prop of childElements(element, '{DAV:}prop')) {
    for (const property of prop.children) if (typeof property !== 'string') properties.set(property.name, property);
  }
  const { condition, conditionHrefs, description } = readExplanation(element);
  return { status, properties, condition, conditionHrefs, description };
}

function byStatus(propStats: readonly PropStatResult[]): StatusResult['properties'] {
  const groups: StatusResult['properties'] = new Map();
  for (const { status, properties } of propStats) groups.set(status, properties);
  // Nearly always each status comes once, and nothing needs merging.
  if (groups.size === propStats.length) return groups;
  groups.clear();
  for (const { status, properties } of propStats) {
    const group = groups.get(status) ?? new Map<string, XmlElement>();
    for (const [name, property] of properties) group.set(name, property);
    groups.set(status, group);
  }
  return groups;
}

function readStatus(element: XmlElement): number {
  const line = trimSpace(textOf(element));
  if (line === 'HTTP/1.1 200 OK') return 200;
  const code = /^(?:HTTP\/[\d.]+\s+)?([1-9]\d\d)(?!\d)/i.exec(line)?.[1];
  if (code === undefined) throw unexpected(element, `${quote(line)} is no status line such as "HTTP/1.1 200 OK"`);
  return Number(code);
}

function readExplanation(parent: XmlElement): Explanation {
  const element = childElement(parent, '{DAV:}error');
  const error = element && readError(element);
  const description = childText(parent, '{DAV:}responsedescription') ?? error?.message;
  return { condition: error?.condition, conditionHrefs: error?.hrefs ?? [], description };
}
