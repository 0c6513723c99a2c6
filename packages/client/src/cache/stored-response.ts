import { HttpHeaders, type HttpRequest, HttpResponse, withoutHopByHop } from '@sabrewing/http-messages';
import { formatContentRange, parseRange, resolveRanges } from '@sabrewing/http-utils';
import type { Entry } from './entries.js';
import { ageOf } from './freshness.js';

// A cookie that is replayed would undo a later one. The others belong to one exchange.
const NEVER_STORED = { 'Set-Cookie': null, 'Authentication-Info': null, 'Proxy-Authentication-Info': null };
// RFC 9111 §3.2: these describe the stored bytes, which a 304 does not change.
const NEVER_UPDATED = /^(?:content-(?:length|encoding|range|md5|digest)|etag)$/i;

/** The headers that an entry keeps (§3.1). */
export function headersToStore(headers: HttpHeaders): HttpHeaders {
  return withoutHopByHop(headers).merge(NEVER_STORED);
}

/** The stored headers, updated by those of a 304. */
export function freshenedHeaders(entry: Entry, fresh: HttpHeaders): HttpHeaders {
  const updates = [...fresh].filter(([name]) => !NEVER_UPDATED.test(name));
  return HttpHeaders.fromRaw(entry.headers)
    .merge({ Age: null, Date: null })
    .merge(withoutHopByHop(new HttpHeaders(updates)));
}

/** The request, made conditional on the entry (§4.3.1). */
export function conditionalOn(entry: Entry, request: HttpRequest): HttpRequest {
  const stored = HttpHeaders.fromRaw(entry.headers);
  return request.with({
    headers: { 'If-None-Match': stored.get('etag'), 'If-Modified-Since': stored.get('last-modified') },
  });
}

/** The entry as the answer to a request, or `undefined` if the server should deal with its `Range`. */
export function answerFrom(
  entry: Entry,
  body: Uint8Array,
  request: HttpRequest,
  now: number,
): HttpResponse | undefined {
  const { status, statusText, httpVersion } = entry;
  const headers = HttpHeaders.fromRaw(entry.headers).set('Age', Math.floor(ageOf(entry, now)));
  if (request.method === 'HEAD' || !request.headers.has('range')) {
    return new HttpResponse(status, {
      statusText,
      httpVersion,
      headers,
      body: request.method === 'HEAD' ? null : body,
    });
  }
  const [range, ...others] = resolveRanges(parseRange(request.headers.get('range')) ?? [], body.length);
  if (status !== 200 || !range || others.length > 0) return undefined;
  const part = body.subarray(range.start, range.end + 1);
  headers.merge({
    'Content-Range': formatContentRange({ range, size: body.length }),
    'Content-Length': part.length,
    'Content-MD5': null,
    'Content-Digest': null,
  });
  return new HttpResponse(206, { httpVersion, headers, body: part });
}
