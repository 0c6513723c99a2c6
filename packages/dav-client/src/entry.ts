import { parseDate, parseEntityTag } from '@sabrewing/http-utils';
import { childElement, formatElement, textOf, type XmlElement } from '@sabrewing/xml-service';
import type { StatusResult } from '@sabrewing/xml-service/dav';
import { type DavProperties, isSuccess } from './multistatus.js';
import { asFolder, nameOf, type Place } from './paths.js';
import type { Session } from './session.js';

/** A file or folder. What the server did not tell is `undefined`. */
export interface DavEntry {
  name: string;
  /** Below the base URL, with no slash at either end. */
  path: string;
  /** Always below the base URL, whatever the server's href said. */
  url: string;
  isCollection: boolean;
  /** Of a file, in bytes. */
  size: number | undefined;
  modified: Date | undefined;
  /** With its quotes. */
  etag: string | undefined;
  /** Those of the `properties` option that it has. */
  properties?: DavProperties;
}

const TYPE = '{DAV:}resourcetype';
const LENGTH = '{DAV:}getcontentlength';
const ETAG = '{DAV:}getetag';
export const MODIFIED = '{DAV:}getlastmodified';
export const ENTRY_PROPERTIES: readonly string[] = [TYPE, LENGTH, MODIFIED, ETAG];

function found({ propStats }: StatusResult, name: string): XmlElement | undefined {
  for (const { status, properties } of propStats) {
    const element = isSuccess(status) && properties.get(name);
    if (element) return element;
  }
  return undefined;
}

function textIn(result: StatusResult, name: string): string {
  const element = found(result, name);
  return element ? textOf(element).trim() : '';
}

/** A number of bytes. Anything else, such as the negative numbers that stand for "unknown", is `undefined`. */
export const countOf = (text: string): number | undefined => (/^\d+$/.test(text) ? Number(text) : undefined);

/** Some servers write ISO 8601, or another zone than GMT. A date with no zone is of no use. */
export function dateOf(text: string): Date | undefined {
  // Neighbours in a folder often share their time.
  if (text !== lastDate.text) lastDate = { text, time: readDate(text)?.getTime() };
  return lastDate.time === undefined ? undefined : new Date(lastDate.time);
}

let lastDate: { text: string; time: number | undefined } = { text: '', time: undefined };

function readDate(text: string): Date | undefined {
  // The engine reads the usual form fastest, but guesses at the century and the zone of HTTP's two older ones.
  const hasYearAndZone = /\d{4}[ -].{1,30}(?:Z|UTC|GMT|[+-]\d\d:?\d\d)$/.test(text);
  const date = hasYearAndZone ? new Date(text) : parseDate(text);
  return date && !Number.isNaN(date.getTime()) ? date : undefined;
}

export function etagOf(text: string | undefined): string | undefined {
  if (!text) return undefined;
  return text.startsWith('"') || parseEntityTag(text) ? text : `"${text}"`;
}

/** Apache calls a tag weak during the second after a change. Its strong form is what can match later. */
export const strongForm = (etag: string | undefined): string | undefined => etag?.replace(/^W\//, '');

export function entryOf(
  session: Session,
  result: StatusResult,
  { path, url }: Place,
  extra?: readonly string[],
): DavEntry {
  const type = found(result, TYPE);
  const isCollection = type ? childElement(type, '{DAV:}collection') !== undefined : result.href.endsWith('/');
  const entry: DavEntry = {
    name: nameOf(path),
    path,
    url: isCollection ? asFolder(url) : url,
    isCollection,
    size: isCollection ? undefined : countOf(textIn(result, LENGTH)),
    modified: dateOf(textIn(result, MODIFIED)),
    etag: etagOf(textIn(result, ETAG)),
  };
  if (!extra) return entry;
  entry.properties = new Map();
  for (const name of extra) {
    const element = found(result, name);
    if (element) entry.properties.set(name, session.xml.parseSync(formatElement(element), { contextUri: url }).value);
  }
  return entry;
}
