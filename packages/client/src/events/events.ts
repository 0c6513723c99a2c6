import type { HttpRequest, HttpResponse, Middleware } from '@sabrewing/http-messages';
import { canResend, discard } from '../core/bodies.js';
import type { Call } from '../core/context.js';
import { isNetworkError, type NetworkError, RequestError } from '../core/errors.js';
import { toClientResponse } from '../core/response.js';
import { type ClientEvents, type EventName, emit } from './listeners.js';

// A listener that always retries would otherwise hammer the server for ever.
const MAX_RETRIES = 20;

interface Verdict {
  request: HttpRequest;
  answer?: HttpResponse;
  again?: HttpRequest;
}

interface Facts {
  request: HttpRequest;
  response?: HttpResponse;
  error?: NetworkError;
}

/** Gives an event to its listeners, and tells what they decided. */
async function ask(call: Call, names: EventName[], { request, response, error }: Facts): Promise<Verdict> {
  const verdict: Verdict = { request };
  let stopped = false;
  const event = {
    request,
    response: response && toClientResponse(response, call),
    error,
    retries: call.listenerRetries,
    data: call.settings.data ?? {},
    stopPropagation(): void {
      stopped = true;
    },
    respondWith(answer: HttpResponse): void {
      verdict.answer = answer;
      stopped = true;
    },
    retry(again: HttpRequest = request): void {
      verdict.again = again;
      stopped = true;
    },
  };
  try {
    await emit(call.settings.listeners, names, event as ClientEvents[EventName], () => stopped);
  } catch (thrown) {
    if (response) discard(response);
    throw thrown;
  }
  return { ...verdict, request: event.request };
}

function replace(response: HttpResponse | undefined, answer: HttpResponse): HttpResponse {
  if (response && response.body !== answer.body) discard(response);
  return answer;
}

/** Emits `request`, `error`, `networkError` and `response`, and does what their listeners ask. */
export function events(call: Call): Middleware {
  return async (first, next) => {
    for (let pending = first; ; call.listenerRetries++) {
      const { request, answer } = await ask(call, ['request'], { request: pending });
      let response = answer;
      let error: NetworkError | undefined;
      try {
        response ??= await next(request);
      } catch (thrown) {
        if (!isNetworkError(thrown) || call.signal?.aborted) throw thrown;
        error = thrown;
      }
      if (!response || response.status >= 400) {
        const names: EventName[] = response ? [`error:${response.status}`, 'error'] : ['networkError'];
        const { again, answer: rescue } = await ask(call, names, { request, response, error });
        if (again && call.listenerRetries < MAX_RETRIES) {
          if (response) discard(response);
          if (!canResend(again)) {
            const problem = 'a listener asked for a retry, but the body is a stream that was already sent';
            throw new RequestError('BODY_NOT_REPLAYABLE', problem, again, { cause: error });
          }
          pending = again;
          continue;
        }
        if (rescue) response = replace(response, rescue);
      }
      if (!response) throw error;
      const last = await ask(call, ['response'], { request, response });
      return last.answer ? replace(response, last.answer) : response;
    }
  };
}

/** Emits `headers` for the response that the redirects end in. */
export function headersEvent(call: Call): Middleware {
  return async (request, next) => {
    const response = await next(request);
    await ask(call, ['headers'], { request, response });
    return response;
  };
}
