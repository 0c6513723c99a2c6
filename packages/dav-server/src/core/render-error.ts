import { type HttpRequest, HttpResponse, isHttpMessageError } from '@sabrewing/http-messages';
import { encodePath } from '@sabrewing/http-utils';
import { isXmlError } from '@sabrewing/xml-service';
import { formatError } from '@sabrewing/xml-service/dav';
import { DavError, isDavError } from '../errors.js';
import type { Engine } from './engine.js';
import { XML_TYPE } from './xml-body.js';

/** What the client is to hear of an error, unless it is one that we did not expect. */
export function asRefusal(error: unknown): DavError | undefined {
  if (isDavError(error)) return error;
  if (isHttpMessageError(error) && error.status !== undefined && error.status < 500) {
    return new DavError(error.status, error.message);
  }
  if (!isXmlError(error) || error.code === 'XML_INVALID_NAME' || error.code === 'XML_UNWRITABLE') return undefined;
  const condition = error.code === 'XML_DTD' ? '{DAV:}no-external-entities' : undefined;
  return new DavError(error.code === 'XML_TOO_LARGE' ? 413 : 400, error.message, { condition });
}

/** The one place where an error becomes an answer. What we did not expect goes to the log, and not to the client. */
export function renderError({ server, urls }: Engine, error: unknown, request: HttpRequest): HttpResponse {
  const refusal = asRefusal(error);
  if (!refusal || (refusal.status >= 500 && refusal.cause !== undefined)) server.report(error, request);
  const { status, message, condition, paths, headers } = refusal ?? new DavError(500, 'The server could not answer');
  const hrefs = paths.map((path) => urls.hrefBase(request) + encodePath(path));
  const response = new HttpResponse(status, { headers, body: formatError({ condition, hrefs, message }) });
  response.headers.set('Content-Type', XML_TYPE).set('X-Content-Type-Options', 'nosniff');
  return response;
}
