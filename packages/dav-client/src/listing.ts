import { decodePathSegment, splitUrl } from '@sabrewing/http-utils';
import { formatPropFind, readMultiStatus, type StatusResult } from '@sabrewing/xml-service/dav';
import { type DavEntry, ENTRY_PROPERTIES, entryOf } from './entry.js';
import { codeOfStatus, DavClientError, hasStatus, isDavClientError, printable } from './errors.js';
import { charsetOf, failuresOf, isSuccess, unreadable } from './multistatus.js';
import type { DavCallOptions } from './options.js';
import { asFolder, isName, joinPath, type Place, respell, segmentsOf, startsWith } from './paths.js';
import { describeStatus } from './refusals.js';
import { type Session, send, XML_TYPE } from './session.js';

/** The options of `stat`. */
export interface StatOptions extends DavCallOptions {
  /** More properties to ask for, in Clark notation. */
  properties?: readonly string[] | undefined;
}

/** The options of `list` and `entries`. */
export interface ListOptions extends StatOptions {
  /** Hears of each member that failed or that has no usable name, and lets the listing go on. Without it, one throws. */
  onError?: ((error: DavClientError) => void) | undefined;
}

const DEFAULT_MAX_BYTES = 256 * 1024 * 1024;

async function ask(session: Session, place: Place, depth: string, options: StatOptions, maxBytes?: number) {
  const names = [...new Set([...ENTRY_PROPERTIES, ...(options.properties ?? [])])];
  const response = await send(session, 'PROPFIND', place, options, {
    headers: { Depth: depth, 'Content-Type': XML_TYPE },
    body: formatPropFind({ type: 'prop', names }),
    stream: depth !== '0',
  });
  const limits = { ...session.options.xml, maxBytes };
  return { response, results: readMultiStatus(response.body, { ...limits, encoding: charsetOf(response) }) };
}

function refusalOf(session: Session, result: StatusResult, path: string, from: string): DavClientError | undefined {
  const { status, condition } = result;
  if (status === undefined || isSuccess(status)) return undefined;
  const failures = failuresOf(result, from, session.base);
  const reason = `the server lists it as ${describeStatus(status)}`;
  return new DavClientError(codeOfStatus(status), path, reason, { status, condition, failures });
}

function stray({ path }: Place, { href }: StatusResult, problem: string): DavClientError {
  return new DavClientError('BAD_RESPONSE', path, `the server lists "${printable(href)}", ${problem}`, {
    hrefs: [href],
  });
}

/** The members of a folder as they arrive. The listing is complete only if the loop ends without an error. */
export async function* entries(
  session: Session,
  { path, url }: Place,
  options: ListOptions,
  maxBytes?: number,
): AsyncGenerator<DavEntry, void> {
  const folder = { path, url: asFolder(url) };
  const { response, results } = await ask(session, folder, '1', options, maxBytes);
  const from = response.url;
  // After a redirect, a server may speak of either place.
  const homes = [from, folder.url].map((home) => segmentsOf(splitUrl(home).path, home));
  const seen = new Set<string>();
  const report = (error: DavClientError): void => {
    if (!options.onError) throw error;
    options.onError(error);
  };
  try {
    for await (const result of results) {
      for (const href of result.hrefs) {
        const segments = segmentsOf(href, from);
        const home = homes.find((own) => segments.length <= own.length + 1 && startsWith(segments, own));
        const segment = home && segments[home.length];
        if (!home) {
          report(stray(folder, result, 'which is not in this folder'));
        } else if (segment === undefined) {
          const refusal = refusalOf(session, result, path, from);
          if (refusal) throw refusal;
          const { isCollection, size } = entryOf(session, result, folder);
          if (!isCollection && size !== undefined) throw new DavClientError('NOT_A_FOLDER', path, 'it is a file');
        } else {
          const name = decodePathSegment(segment);
          const member = { path: joinPath(path, name), url: folder.url + respell(segment) };
          const refusal = refusalOf(session, result, member.path, from);
          if (!isName(name)) report(stray(folder, result, 'whose name cannot be part of a path'));
          else if (!refusal && !seen.has(segment)) yield entryOf(session, result, member, options.properties);
          else if (refusal && refusal.code !== 'NOT_FOUND') report(refusal);
          seen.add(segment);
        }
      }
    }
  } catch (error) {
    throw unreadable(error, path, response);
  } finally {
    response.body.release();
  }
}

export async function list(session: Session, place: Place, options: ListOptions): Promise<DavEntry[]> {
  const all: DavEntry[] = [];
  const { xml, maxResponseBytes = DEFAULT_MAX_BYTES } = session.options;
  for await (const entry of entries(session, place, options, xml?.maxBytes ?? maxResponseBytes)) all.push(entry);
  return all;
}

/** Of the responses to `Depth: 0`, the one about the resource. Some servers add its members all the same. */
export function ownResult<Result extends { href: string }>(results: Result[], from: string): Result | undefined {
  if (results.length < 2) return results[0];
  const home = segmentsOf(splitUrl(from).path, from);
  return results.find(({ href }) => {
    const segments = segmentsOf(href, from);
    return segments.length === home.length && startsWith(segments, home);
  });
}

export async function stat(session: Session, place: Place, options: StatOptions): Promise<DavEntry> {
  const { response, results } = await ask(session, place, '0', options, session.options.xml?.maxBytes);
  const all: StatusResult[] = [];
  try {
    for await (const result of results) all.push(result);
  } catch (error) {
    throw unreadable(error, place.path, response);
  }
  const own = ownResult(all, response.url);
  if (!own)
    throw new DavClientError('BAD_RESPONSE', place.path, "the server's answer says nothing about it", { response });
  const refusal = refusalOf(session, own, place.path, response.url);
  if (refusal) throw refusal;
  return entryOf(session, own, place, options.properties);
}

/** `stat`, with `undefined` where the server will not tell. What is not there still throws. */
export function statIfAllowed(session: Session, place: Place, options: StatOptions): Promise<DavEntry | undefined> {
  return stat(session, place, options).catch((error: unknown) => {
    if (hasStatus(error, 403, 405, 501)) return undefined;
    throw error;
  });
}

/** `stat`, with `undefined` for what is not there. */
export function find(session: Session, place: Place, options: StatOptions): Promise<DavEntry | undefined> {
  return stat(session, place, options).catch((error: unknown) => {
    if (isDavClientError(error, 'NOT_FOUND')) return undefined;
    throw error;
  });
}
