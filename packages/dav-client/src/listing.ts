import { decodePathSegment, splitUrl } from '@sabrewing/http-utils';
import { formatPropFind, readMultiStatus, type StatusResult } from '@sabrewing/xml-service/dav';
import { type DavEntry, ENTRY_PROPERTIES, entryOf } from './entry.js';
import { codeOfStatus, DavClientError, hasStatus, isDavClientError, printable } from './errors.js';
import { charsetOf, failuresOf, isSuccess, unreadable } from './multistatus.js';
import type { DavCallOptions } from './options.js';
import { asFile, asFolder, isName, joinPath, type Place, respell, segmentsOf, startsWith } from './paths.js';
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

export const DEFAULT_MAX_BYTES: number = 256 * 1024 * 1024;

async function ask(session: Session, place: Place, depth: string, options: StatOptions, maxBytes?: number) {
  const names = [...new Set([...ENTRY_PROPERTIES, ...(options.properties ?? [])])];
  const response = await send(session, 'PROPFIND', place, options, {
    headers: { Depth: depth, 'Content-Type': XML_TYPE },
    body: formatPropFind({ type: 'prop', names }),
    stream: depth !== '0',
  });
  const limits = { ...session.options.xml, maxBytes };
  // One odd name must not cost the listing. A server that gets one wrong cannot be trusted with any href that looks so.
  let isMended = false;
  const mend = (): boolean => {
    isMended = true;
    return true;
  };
  const isGarbled = (href: string): boolean => isMended && /&\w+;|\uFFFD/.test(href);
  const results = readMultiStatus(response.body, { ...limits, encoding: charsetOf(response), mend });
  return { response, results, isGarbled };
}

/** Whether it has none of the properties that were asked for, though every resource has a DAV:resourcetype. */
const lacksAll = ({ properties }: StatusResult): boolean => properties.size === 1 && properties.has(404);

function refusalOf(session: Session, result: StatusResult, path: string, from: string): DavClientError | undefined {
  const { condition, properties } = result;
  // Some versions of nginx tell of a missing file with a 404 that names no property.
  const status = lacksAll(result) && properties.get(404)?.size === 0 ? 404 : result.status;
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

const notAFolder = (path: string): DavClientError => new DavClientError('NOT_A_FOLDER', path, 'it is a file');

/** Apache and nginx refuse a file's name with a slash after it, as if nothing were there. */
async function explain(session: Session, { path, url }: Place, options: StatOptions, error: unknown): Promise<never> {
  if (!hasStatus(error, 400, 404, 405, 409, 500) || splitUrl(url).path === '/') throw error;
  const entry = await stat(session, { path, url: asFile(url) }, options).catch(() => undefined);
  throw entry?.isCollection === false ? notAFolder(path) : error;
}

/** The members of a folder as they arrive. The listing is complete only if the loop ends without an error. */
export function entries(
  session: Session,
  place: Place,
  options: ListOptions,
  maxBytes?: number,
): AsyncGenerator<DavEntry, void> {
  return readMembers(session, place, options, maxBytes);
}

/** With `into`, the members go there, which is faster than yielding each. */
async function* readMembers(
  session: Session,
  { path, url }: Place,
  options: ListOptions,
  maxBytes: number | undefined,
  into?: DavEntry[],
): AsyncGenerator<DavEntry, void> {
  const folder = { path, url: asFolder(url) };
  const { response, results, isGarbled } = await ask(session, folder, '1', options, maxBytes).catch((error: unknown) =>
    explain(session, folder, options, error),
  );
  const from = response.url;
  // After a redirect, a server may speak of either place.
  const homes = [from, folder.url].map((home) => segmentsOf(splitUrl(home).path, home));
  const seen = new Set<string>();
  let ownRefusal: DavClientError | undefined;
  let isDoubtful = false;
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
          ownRefusal = refusalOf(session, result, path, from);
          if (ownRefusal) throw ownRefusal;
          isDoubtful = lacksAll(result);
          const { isCollection, size } = entryOf(session, result, folder);
          if (!isCollection && size !== undefined) throw notAFolder(path);
        } else {
          const name = decodePathSegment(segment);
          const member = { path: joinPath(path, name), url: folder.url + respell(segment) };
          const refusal = refusalOf(session, result, member.path, from);
          if (!isName(name)) report(stray(folder, result, 'whose name cannot be part of a path'));
          else if (isGarbled(segment)) report(stray(folder, result, 'whose name it did not write properly'));
          else if (!refusal && !seen.has(segment)) {
            const entry = entryOf(session, result, member, options.properties);
            if (into) into.push(entry);
            else yield entry;
          } else if (refusal && refusal.code !== 'NOT_FOUND') report(refusal);
          seen.add(segment);
        }
      }
    }
  } catch (error) {
    if (ownRefusal) await explain(session, folder, options, error);
    throw unreadable(error, path, response);
  } finally {
    response.body.release();
  }
  if (isDoubtful && seen.size === 0) await requireThere(session, folder, options);
}

export async function list(session: Session, place: Place, options: ListOptions): Promise<DavEntry[]> {
  const all: DavEntry[] = [];
  const { xml, maxResponseBytes = DEFAULT_MAX_BYTES } = session.options;
  await readMembers(session, place, options, xml?.maxBytes ?? maxResponseBytes, all).next();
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

/** A second opinion, where a multistatus may mean a missing resource or only one with nothing to tell. */
async function requireThere(session: Session, place: Place, options: DavCallOptions): Promise<void> {
  await send(session, 'HEAD', place, options).catch((error: unknown) => {
    if (!isDavClientError(error) || error.code === 'NOT_FOUND') throw error;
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
  if (lacksAll(own)) await requireThere(session, place, options);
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
