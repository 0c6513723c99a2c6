import { createMessageKey, type HttpRequest, type HttpResponse, type Middleware } from '@sabrewing/http-messages';
import { canResend, discard } from '../core/bodies.js';
import { type CallContext, contextOf, perCall, withContext } from '../core/context.js';
import { toClientResponse } from '../core/delivery.js';
import { isNetworkError, type NetworkError, RequestError } from '../core/errors.js';
import { inPlaceOf } from '../core/from-cache.js';
import type { Clock } from '../core/timings.js';
import { type EventName, emit, type ListenerEntry } from './listeners.js';

// A listener that always retries would otherwise hammer the server for ever.
const MAX_RETRIES = 20;

export interface EventSettings {
  listeners: readonly ListenerEntry[];
  data?: Readonly<Record<string, unknown>> | undefined;
}

const countsOf = perCall(() => ({ retries: 0 }));

// It names the call, since a client that serves as another's transport accepts nothing for that one.
const acceptedKey = createMessageKey<Clock>('accepted by a listener');

/** Whether an `error` listener answered with the very response that it was told of. */
export function isAccepted(response: HttpResponse, { clock }: CallContext): boolean {
  return response.attached(acceptedKey) === clock;
}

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
async function ask(
  { listeners, data = {} }: EventSettings,
  context: CallContext,
  names: EventName[],
  { request, response, error }: Facts,
): Promise<Verdict> {
  const verdict: Verdict = { request };
  let stopped = false;
  const event = {
    request,
    response: response && toClientResponse(response, context),
    error,
    retries: countsOf(context).retries,
    data,
    stopPropagation(): void {
      stopped = true;
    },
    respondWith(answer: HttpResponse): void {
      const accepts = answer === event.response && names.includes('error');
      verdict.answer = accepts ? answer.attach(acceptedKey, context.clock) : answer;
      stopped = true;
    },
    retry(again: HttpRequest = request): void {
      verdict.again = again;
      stopped = true;
    },
  };
  try {
    await emit(listeners, names, event, () => stopped);
  } catch (thrown) {
    if (response) discard(response);
    throw thrown;
  }
  return { ...verdict, request: event.request };
}

function replace(response: HttpResponse | undefined, answer: HttpResponse, context: CallContext): HttpResponse {
  if (response && response.body !== answer.body) discard(response);
  return inPlaceOf(response, answer, context);
}

/** Emits `request`, `error`, `networkError` and `response`, and does what their listeners ask. */
export function events(settings: EventSettings): Middleware {
  return async (first, next) => {
    const context = contextOf(first);
    const counts = countsOf(context);
    for (let pending = first; ; counts.retries++) {
      const { request, answer } = await ask(settings, context, ['request'], { request: pending });
      let response = answer;
      let error: NetworkError | undefined;
      try {
        response ??= await next(withContext(request, context));
      } catch (thrown) {
        if (!isNetworkError(thrown) || context.signal?.aborted) throw thrown;
        error = thrown;
      }
      if (!response || response.status >= 400) {
        const names: EventName[] = response ? [`error:${response.status}`, 'error'] : ['networkError'];
        const { again, answer: rescue } = await ask(settings, context, names, { request, response, error });
        if (again && counts.retries < MAX_RETRIES) {
          if (response) discard(response);
          if (!canResend(again)) {
            const problem = 'a listener asked for a retry, but the body is a stream that was already sent';
            throw new RequestError('BODY_NOT_REPLAYABLE', problem, again, { cause: error });
          }
          pending = again;
          continue;
        }
        if (rescue) response = replace(response, rescue, context);
      }
      if (!response) throw error;
      const last = await ask(settings, context, ['response'], { request, response });
      return last.answer ? replace(response, last.answer, context) : response;
    }
  };
}

/** Emits `headers` for the response that the redirects end in. */
export function headersEvent(settings: EventSettings): Middleware {
  return async (request, next) => {
    const response = await next(request);
    await ask(settings, contextOf(request), ['headers'], { request, response });
    return response;
  };
}
