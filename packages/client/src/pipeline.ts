import { compose, type Handler, type HttpResponse } from '@sabrewing/http-messages';
import { auth } from './auth/auth.js';
import { buffer } from './buffer/buffer.js';
import { cache } from './cache/cache.js';
import { reportSent } from './cache/matching.js';
import { checksums } from './checksums/checksums.js';
import { cookies } from './cookies/cookies.js';
import { observeBody, withBody } from './core/bodies.js';
import { Call } from './core/context.js';
import { isRequestError } from './core/errors.js';
import { type ClientResponse, toClientResponse } from './core/response.js';
import { deadline } from './deadline/deadline.js';
import { decode, offerCodings } from './decode/decode.js';
import { saveSupplied, saveTo } from './download/save-to.js';
import { events, headersEvent } from './events/events.js';
import { DEBUG_LOG, wireLog } from './log/wire-log.js';
import { downloadProgress, uploadProgress } from './progress/progress.js';
import { redirects } from './redirects/redirects.js';
import type { Prepared } from './request/prepare.js';
import { retry } from './retry/retry.js';
import { statusErrors } from './status/status-errors.js';
import { handlerTransport } from './transport/handler.js';
import { networkTransport } from './transport/network.js';

const NONE: readonly never[] = [];

/** Every stage in its order, the outermost first. One that is switched off is not there at all. */
function pipeline(call: Call, canAbort: boolean): Handler {
  const { settings } = call;
  const hasListeners = settings.listeners.length > 0;
  // Middleware and listeners may supply a response of their own, which has not been through the stages below them.
  const maySupply = hasListeners || settings.use !== undefined;
  return compose(
    [
      canAbort && deadline(call),
      maySupply && settings.saveTo !== undefined && saveSupplied(settings.saveTo, call),
      maySupply && buffer(call),
      ...(settings.use ?? NONE),
      settings.throwOnError !== false && statusErrors(call),
      hasListeners && events(call),
      settings.saveTo !== undefined && saveTo(settings.saveTo, call),
      settings.retry ? retry(settings.retry, call) : undefined,
      // Each attempt
      buffer(call),
      settings.onDownloadProgress && downloadProgress(settings.onDownloadProgress, call),
      hasListeners && headersEvent(call),
      settings.redirects !== false && redirects(settings.redirects, call),
      // Each hop
      settings.auth && auth(settings.auth, call),
      settings.cookies && cookies(settings.cookies, call),
      settings.decode !== false && decode(call),
      settings.cache && cache(settings.cache, call),
      // Each request that goes out
      settings.checksum && checksums(settings.checksum, call),
      ...(settings.network ?? NONE),
      settings.cache && settings.network && reportSent,
      settings.log && wireLog(settings.log, call),
      settings.debug && wireLog(DEBUG_LOG, call),
      settings.onUploadProgress && uploadProgress(settings.onUploadProgress),
    ],
    settings.transport ? handlerTransport(settings.transport, call) : networkTransport(call),
  );
}

/** Runs one call. With `ownsBody`, a request stream that was never sent is released when the call is over. */
export async function runCall({ request, settings }: Prepared, ownsBody: boolean): Promise<ClientResponse> {
  if (settings.decode !== false)
    offerCodings(request.headers, settings.saveTo !== undefined && settings.resume !== false);
  const call = new Call(request, settings);
  const canAbort = Boolean(settings.timeout) || settings.signals.length > 0 || request.signal !== undefined;
  const finish = (): void => {
    call.timings.total = call.elapsed;
    if (ownsBody && !request.body.used) request.body.release();
  };
  let response: HttpResponse;
  try {
    response = await pipeline(call, canAbort)(request);
  } catch (error) {
    finish();
    if (isRequestError(error)) {
      error.request.headers.conceal(call.secretHeaders);
      // Where it was made, the stack is a socket's. From here it leads to the caller's await.
      Error.captureStackTrace(error, runCall);
    }
    throw error;
  }
  if (response.body.buffered) finish();
  else response = withBody(response, observeBody(response.body, { close: finish }));
  return toClientResponse(response, call);
}
