import type { ClientResponse, Progress } from '@sabrewing/client';
import type { Middleware } from '@sabrewing/http-messages';
import { parseContentRange, toDate } from '@sabrewing/http-utils';
import { strongForm } from './entry.js';
import { DavClientError, isDavClientError } from './errors.js';
import { stat, statIfAllowed } from './listing.js';
import type { DavCallOptions } from './options.js';
import { lastName, type Place } from './paths.js';
import { type Exchange, isWebPage, type Session, send } from './session.js';

/** What `read` and `download` share. */
export interface FetchOptions extends DavCallOptions {
  /** Fails with `PRECONDITION_FAILED` unless the file has this ETag. */
  ifMatch?: string | undefined;
  /** Fails with `NOT_MODIFIED` if the file still has this ETag. */
  ifNoneMatch?: string | undefined;
  /** Fails with `NOT_MODIFIED` unless the file is newer. */
  ifModifiedSince?: Date | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** What is known about a web page that came in answer to a GET. */
interface Page {
  /** It came from another name, or from a folder's URL. */
  isElsewhere: boolean;
  hasVersion: boolean;
  size: number | undefined;
}

function screenPages({ url }: Place, accepts: (page: Page) => boolean, refuse: () => Error): Middleware {
  return async (request, next) => {
    const response = await next(request);
    if (!response.ok || !isWebPage(response)) return response;
    const { status, headers, body } = response;
    const page = {
      isElsewhere: lastName(request.url) !== lastName(url) || /^[^?]*\/(?:\?|$)/.test(request.url),
      hasVersion: headers.has('etag') || headers.has('last-modified'),
      size: status === 206 ? parseContentRange(headers.get('content-range'))?.size : body.length,
    };
    if (accepts(page)) return response;
    body.release();
    throw refuse();
  };
}

/** An answer with no length looks whole wherever it is cut, and a 202 or 204 looks like a file. The listed size tells. */
function requireWhole(session: Session, place: Place, options: DavCallOptions): Middleware {
  async function* check(chunks: AsyncIterable<Uint8Array>, isDoubtful: boolean): AsyncGenerator<Uint8Array> {
    let received = 0;
    for await (const chunk of chunks) {
      received += chunk.length;
      yield chunk;
    }
    const entry = await stat(session, place, options).catch((error: unknown) =>
      isDavClientError(error) ? undefined : Promise.reject(error),
    );
    if (entry?.size === undefined ? !isDoubtful : entry.size === received) return;
    const reason = `the server sent ${received} bytes, but lists the file with ${entry?.size ?? 'no size'}`;
    throw new DavClientError('BAD_RESPONSE', place.path, reason);
  }
  return async (request, next) => {
    const response = await next(request);
    const { ok, status, body } = response;
    if (!ok || status === 206) return response;
    const isDoubtful = status !== 200 && status !== 203;
    if (!isDoubtful && body.length !== undefined) return response;
    return response.with({ body: body.transform((chunks) => check(chunks, isDoubtful)) });
  };
}

/**
 * The GET of a file. It travels as it is stored: decoding would unpack a `.gz` that is labelled with
 * `Content-Encoding`. A web page may be the file, a login or a folder's index, so in doubt a PROPFIND decides.
 */
export async function fetchFile(
  session: Session,
  place: Place,
  options: FetchOptions,
  exchange: Exchange,
): Promise<ClientResponse> {
  const { ifMatch, ifNoneMatch, ifModifiedSince } = options;
  const headers = {
    'Accept-Encoding': 'identity',
    'If-Match': strongForm(ifMatch),
    'If-None-Match': ifNoneMatch,
    'If-Modified-Since': ifModifiedSince && toDate(ifModifiedSince),
    ...exchange.headers,
  };
  let refusal: Error | undefined;
  const refuse = (): Error => {
    const reason = "the server sent a web page in the file's place: a login or a folder";
    refusal = new DavClientError('BAD_RESPONSE', place.path, reason);
    return refusal;
  };
  const get = (accepts: (page: Page) => boolean): Promise<ClientResponse> => {
    const network = [
      ...(exchange.network ?? []),
      requireWhole(session, place, options),
      screenPages(place, accepts, refuse),
    ];
    return send(session, 'GET', place, options, { ...exchange, headers, decode: false, network });
  };
  const isHtml = /\.html?$/i.test(place.path);
  try {
    return await get(({ isElsewhere, hasVersion }) => isHtml && hasVersion && !isElsewhere);
  } catch (error) {
    if (error !== refusal) throw error;
  }
  // With the first answer released, so that a single connection is enough.
  const entry = await statIfAllowed(session, place, options);
  if (entry?.isCollection) throw new DavClientError('NOT_A_FILE', place.path, 'it is a folder');
  return get(({ isElsewhere, size }) => !isElsewhere || (size !== undefined && size === entry?.size));
}
