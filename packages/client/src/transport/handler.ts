import { type Handler, HttpHeaders, type HttpResponse } from '@sabrewing/http-messages';
import { raced } from '../core/abort.js';
import { discard, isBodiless, observeBody } from '../core/bodies.js';
import { contextOf } from '../core/context.js';
import { codeOf } from '../core/errors.js';
import { exchangeError } from './network-errors.js';

const SOCKET_FAILURE = /^(?:ECONN(?:RESET|REFUSED|ABORTED)|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH)$/;

/** Makes any handler behave as a server across a wire would, so that code tested with one works with the other. */
export function handlerTransport(handler: Handler): Handler {
  return async (request) => {
    const context = contextOf(request);
    const signal = request.signal ?? context.signal;
    signal?.throwIfAborted();
    const sent = request.with({ baseUrl: '/', signal });
    if (!sent.headers.has('host')) sent.headers.add('Host', new URL(request.url).host);
    if (request.body.length) sent.headers.set('Content-Length', request.body.length);
    let response: HttpResponse;
    try {
      response = await raced(Promise.resolve(handler(sent)), signal, discard);
    } catch (error) {
      throw SOCKET_FAILURE.test(codeOf(error)) ? exchangeError(error, request, false) : error;
    }
    context.clock.mark('firstByte');
    const { body, status } = response;
    const headers = new HttpHeaders(response.headers);
    if (body.length && !headers.has('content-length') && !isBodiless(status, 'GET'))
      headers.add('Content-Length', body.length);
    if (!isBodiless(status, request.method)) {
      return response.with({ headers, body: body.buffered ? body : observeBody(body, { signal }) });
    }
    discard(response);
    return response.with({ headers, body: null });
  };
}
