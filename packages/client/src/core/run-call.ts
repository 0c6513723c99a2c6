import type { Handler, HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { observeBody, withBody } from './bodies.js';
import { createContext, type Secrets, withContext } from './context.js';
import { toClientResponse } from './delivery.js';
import { isRequestError } from './errors.js';
import type { ClientResponse } from './response.js';

/** Runs one call. With `ownsBody`, a request stream that was never sent is released when the call is over. */
export async function runCall(
  chain: Handler,
  given: HttpRequest,
  secrets: Secrets,
  ownsBody: boolean,
): Promise<ClientResponse> {
  const context = createContext(given, secrets);
  const request = withContext(given, context);
  context.trail.begin(request);
  const finish = (): void => {
    context.clock.mark('total');
    if (ownsBody && !request.body.used) request.body.release();
  };
  let response: HttpResponse;
  try {
    response = await chain(request);
  } catch (error) {
    finish();
    if (isRequestError(error)) {
      error.request.headers.conceal(secrets.headers);
      // Where it was made, the stack is a socket's. From here it leads to the caller's await.
      Error.captureStackTrace(error, runCall);
    }
    throw error;
  }
  if (response.body.buffered) finish();
  else response = withBody(response, observeBody(response.body, { close: finish }));
  return toClientResponse(response, context);
}
