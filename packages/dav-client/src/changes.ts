import { decodePathSegment, splitUrl } from '@sabrewing/http-utils';
import { createElement, formatElement, readDocument } from '@sabrewing/xml-service';
import { type MultiStatus, readMultiStatusDocument } from '@sabrewing/xml-service/dav';
import { type DavEntry, ENTRY_PROPERTIES, entryOf } from './entry.js';
import { DavClientError, hasStatus, isDavClientError, printable } from './errors.js';
import { DEFAULT_MAX_BYTES, type StatOptions } from './listing.js';
import { isSuccess, readingOf, unreadable } from './multistatus.js';
import { asFolder, isName, isWithin, joinPath, type Place, respell, segmentsOf, startsWith } from './paths.js';
import { type Session, send, XML_TYPE } from './session.js';

/** The options of `changes`. */
export interface ChangesOptions extends StatOptions {
  /** The token of the last call. Without it, every member counts as changed. */
  since?: string | undefined;
  /** All below the folder, and not only its own members. */
  recursive?: boolean | undefined;
  /** How many to ask for in one request. 2,000. */
  pageSize?: number | undefined;
}

/** What has changed in a folder. With `recursive`, a folder that was removed and made anew between two pages is in both lists. */
export interface DavChanges {
  /** What is new or different. */
  changed: DavEntry[];
  /** The paths of what is gone, which go first. A folder stands for all that it held. */
  removed: string[];
  /** For `since`, once both have been dealt with. */
  token: string;
}

const LIMITED = '{DAV:}number-of-matches-within-limits';

async function ask(session: Session, folder: Place, options: ChangesOptions, token: string, limit: number | undefined) {
  const names = [...new Set([...ENTRY_PROPERTIES, ...(options.properties ?? [])])];
  const body = createElement('{DAV:}sync-collection', [
    createElement('{DAV:}sync-token', token),
    createElement('{DAV:}sync-level', options.recursive ? 'infinite' : '1'),
    ...(limit === undefined ? [] : [createElement('{DAV:}limit', [createElement('{DAV:}nresults', String(limit))])]),
    createElement(
      '{DAV:}prop',
      names.map((name) => createElement(name)),
    ),
  ]);
  const headers = { Depth: '0', 'Content-Type': XML_TYPE };
  const response = await send(session, 'REPORT', folder, options, { headers, body: formatElement(body), stream: true });
  const { xml, maxResponseBytes = DEFAULT_MAX_BYTES } = session.options;
  let page: MultiStatus;
  try {
    page = readMultiStatusDocument(
      await readDocument(response.body, { maxBytes: maxResponseBytes, ...xml, ...readingOf(response) }),
    );
  } catch (error) {
    throw unreadable(error, folder.path, response);
  }
  if (!page.syncToken)
    throw new DavClientError('UNSUPPORTED', folder.path, 'the server gives no sync token for it', { response });
  return { ...page, token: page.syncToken, from: response.url };
}

/** Servers refuse a report that they do not know in many ways, and a bare 403 may also be about the user. */
async function explain(session: Session, folder: Place, options: ChangesOptions, cause: unknown): Promise<never> {
  if (!isDavClientError(cause)) throw cause;
  const { status, condition, response } = cause;
  const details = { status, condition, response, cause };
  if (condition === '{DAV:}valid-sync-token' || (status === 410 && options.since))
    throw new DavClientError(
      'INVALID_SYNC_TOKEN',
      folder.path,
      'the server no longer knows this token. Ask again without since',
      details,
    );
  const offersReport = async (): Promise<boolean> =>
    send(session, 'OPTIONS', folder, options).then(
      ({ headers }) => /\bREPORT\b/.test(headers.get('allow') ?? ''),
      () => true,
    );
  const unknown =
    hasStatus(cause, 400, 405, 415, 422, 501) ||
    condition === '{DAV:}supported-report' ||
    (status === 403 && !condition && !(await offersReport()));
  throw unknown
    ? new DavClientError('UNSUPPORTED', folder.path, 'the server cannot tell its changes (RFC 6578)', details)
    : cause;
}

/** The member that an href names, or `undefined` for the folder itself. */
function memberAt(folder: Place, href: string, from: string): Place | undefined {
  const segments = segmentsOf(href, from);
  const home = [from, folder.url]
    .map((url) => segmentsOf(splitUrl(url).path, url))
    .find((own) => startsWith(segments, own));
  const below = segments.slice(home?.length);
  const names = below.map(decodePathSegment);
  if (!home || !names.every(isName))
    throw new DavClientError(
      'BAD_RESPONSE',
      folder.path,
      `the server lists "${printable(href)}", which is not in this folder`,
      { hrefs: [href] },
    );
  return below.length === 0
    ? undefined
    : { path: joinPath(folder.path, names.join('/')), url: folder.url + below.map(respell).join('/') };
}

/** RFC 6578. It follows all pages, and gives each path in its last state. */
export async function changes(session: Session, place: Place, options: ChangesOptions): Promise<DavChanges> {
  const folder = { path: place.path, url: asFolder(place.url) };
  const states = new Map<string, DavEntry | undefined>();
  /** If one of these is made again, the server has still not named its earlier members. */
  const emptied = new Set<string>();
  let limit: number | undefined = options.pageSize ?? 2000;
  const tokens = new Set<string>();
  for (let token = options.since ?? ''; ; ) {
    const page = await ask(session, folder, options, token, limit)
      .catch((error: unknown) => {
        // §3.7: a server need not be able to cut its answer short.
        if (limit === undefined || !isDavClientError(error) || (error.condition !== LIMITED && error.status !== 507))
          throw error;
        limit = undefined;
        return ask(session, folder, options, token, limit);
      })
      .catch((error: unknown) => explain(session, folder, options, error));
    let more = false;
    for (const result of page.responses) {
      for (const href of result.hrefs) {
        const member = memberAt(folder, href, page.from);
        const { status = 200, condition } = result;
        if (!member) more ||= status === 507;
        else if (status === 404) {
          const isFolder = options.recursive && href.endsWith('/');
          if (isFolder) emptied.add(member.path);
          for (const path of isFolder && tokens.size > 0 ? states.keys() : [])
            if (isWithin(path, member.path)) states.delete(path);
          states.set(member.path, undefined);
        } else if (!isSuccess(status)) {
          const code = condition === '{DAV:}sync-traversal-supported' ? 'UNSUPPORTED' : 'MULTI_STATUS';
          throw new DavClientError(code, member.path, `the server cannot tell its changes (${status})`, {
            status,
            condition,
            hrefs: [href],
          });
        } else {
          states.set(member.path, entryOf(session, result, member, options.properties));
        }
      }
    }
    if (more && tokens.add(token).has(page.token))
      throw new DavClientError(
        'BAD_RESPONSE',
        folder.path,
        'the server has more changes, but its token leads no further',
      );
    token = page.token;
    if (more) continue;
    const changed = [...states.values()].filter((entry) => entry !== undefined);
    const removed = options.since ? [...states.keys()].filter((path) => !states.get(path) || emptied.has(path)) : [];
    return { changed, removed, token };
  }
}
