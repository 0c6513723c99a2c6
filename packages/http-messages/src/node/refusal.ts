import type { IncomingMessage } from 'node:http';
import type { HttpHeaders } from '../headers.js';
import { type HttpResponse, plainResponse } from '../response.js';

/** What Node takes where `maxHeadersCount` is not set. Its manual says 2,000, which counts names and values. */
export const NODE_MAX_LINES = 1000;

/** Past this many header lines, Node drops the rest and leaves no sign of it. 0 is no limit. */
function maxLinesOf({ socket }: IncomingMessage): number {
  // The parser has the limit that was in force when the connection opened, but is gone once that has closed.
  const entries: unknown = Reflect.get(socket, 'parser')?.maxHeaderPairs;
  if (typeof entries === 'number') return entries / 2;
  const lines: unknown = Reflect.get(socket, 'server')?.maxHeadersCount;
  return typeof lines === 'number' ? lines : NODE_MAX_LINES;
}

/**
 * The answer to a request that a handler would get wrong: with headers missing, with an empty body from `node:http2`,
 * or with a body whose end or coding is in doubt. Nothing more may be read from its connection.
 */
export function refusalOf(incoming: IncomingMessage, headers: HttpHeaders): HttpResponse | undefined {
  if (incoming.httpVersion === '2.0') return plainResponse(505, 'This server speaks HTTP/1.0 and HTTP/1.1.');
  const maxLines = maxLinesOf(incoming);
  // RFC 9110 §5.4. A dropped line may be the Content-Length or the If-Match.
  if (maxLines > 0 && incoming.rawHeaders.length >= 2 * maxLines)
    return plainResponse(431, `A request must have fewer than ${maxLines} header lines.`);

  const coding = headers.get('transfer-encoding')?.toLowerCase();
  if (coding === undefined) return undefined;
  // RFC 9112 §6.1 and §6.3: a proxy in front may have seen another end.
  if (incoming.httpVersion !== '1.1') return plainResponse(400, 'Transfer-Encoding needs HTTP/1.1.');
  if (headers.has('content-length'))
    return plainResponse(400, 'A request cannot have both Transfer-Encoding and Content-Length.');
  if (coding === 'chunked') return undefined;
  const status = /,[ \t]*chunked$/.test(coding) ? 501 : 400;
  return plainResponse(status, 'The only Transfer-Encoding that this server reads is "chunked".');
}
