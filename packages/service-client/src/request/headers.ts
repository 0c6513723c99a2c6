import type { RequestOptions } from '@sabrewing/client';
import { createBody, type HeadersInit, HttpHeaders } from '@sabrewing/http-messages';
import type { Operation } from '../description/operations.js';
import type { Argument } from './arguments.js';

/** The headers of one call: the arguments', then the call's `own`. The client's `usual` ones are added below them later. */
export function callHeaders(
  { accept }: Operation,
  passed: readonly Argument[],
  wire: RequestOptions,
  own: HeadersInit | undefined,
  usual: HttpHeaders,
): HttpHeaders {
  const headers = new HttpHeaders(wire.headers);
  const cookies = passed.some(({ node }) => node.location === 'cookies') && headers.get('cookie');
  const type = passed.some(({ node }) => node.location === 'body' && node.mediaType) && createBody(wire.body).type;
  if (accept && !usual.has('accept') && !headers.has('accept')) headers.set('Accept', accept);
  if (type) headers.set('Content-Type', type);
  if (own) headers.merge(own);
  // Only ours has the boundary.
  if (type && /^multipart\/.*boundary=/i.test(type)) headers.set('Content-Type', type);
  const others = cookies && (new HttpHeaders(own).get('cookie') ?? usual.get('cookie'));
  if (others) headers.set('Cookie', `${cookies}; ${others}`);
  return headers;
}
