import type { HttpRequest } from '@sabrewing/http-messages';
import { parseMimeType } from '@sabrewing/http-utils';
import { readDocument, type XmlElement } from '@sabrewing/xml-service';
import { DavError } from '../errors.js';
import type { DavLimits } from './limits.js';

export const XML_TYPE = 'application/xml; charset=utf-8';

/** The body's chunks, or `undefined` if there are none. A chunked body shows only by being read that it is empty. */
export async function contentOf({ body }: HttpRequest): Promise<AsyncIterable<Uint8Array> | undefined> {
  if (body.length !== undefined) return body.length === 0 ? undefined : body;
  const chunks = body[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (first.done) return undefined;
  return (async function* () {
    try {
      yield first.value;
      yield* chunks;
    } finally {
      await chunks.return?.();
    }
  })();
}

export function parseXmlBody(
  request: HttpRequest,
  content: AsyncIterable<Uint8Array>,
  limits: DavLimits,
): Promise<XmlElement> {
  const { maxXmlBytes: maxBytes, maxXmlDepth: maxDepth, maxXmlNodes: maxNodes } = limits;
  if ((request.body.length ?? 0) > maxBytes) throw new DavError(413, `An XML body is limited to ${maxBytes} bytes`);
  const encoding = parseMimeType(request.headers.get('content-type'))?.parameters.get('charset') || undefined;
  return readDocument(content, { maxBytes, maxDepth, maxNodes, encoding });
}

/** A content coding that we would take for the content itself is refused (RFC 9110 §15.5.16). */
export function refuseContentCoding({ headers }: HttpRequest): void {
  const coding = headers.get('content-encoding');
  if (coding && coding.toLowerCase() !== 'identity') {
    throw new DavError(415, 'A request body cannot have a Content-Encoding', {
      headers: { 'Accept-Encoding': 'identity' },
    });
  }
}
