import type { Handler, HttpRequest, HttpResponse, Middleware } from '@sabrewing/http-messages';
import { onAbort, raced } from '../core/abort.js';
import { discard, observeBody, withBody } from '../core/bodies.js';
import { withCallSignal } from '../core/call-signal.js';
import { contextOf, withContext } from '../core/context.js';
import { AbortError, TimeoutError } from '../core/errors.js';

export interface DeadlineSettings {
  timeout?: number | undefined;
  signals: readonly AbortSignal[];
}

async function watched(
  request: HttpRequest,
  next: Handler,
  { timeout, signals }: DeadlineSettings,
): Promise<HttpResponse> {
  const context = contextOf(request);
  const { trail } = context;
  const controller = new AbortController();
  const { signal } = controller;
  const expire = (): void =>
    controller.abort(new TimeoutError('TIMEOUT', `the call took longer than ${timeout} ms (timeout)`, trail.request));
  const timer = timeout ? setTimeout(expire, timeout) : undefined;
  const stops = [...signals, ...(request.signal ? [request.signal] : [])].map((source) =>
    onAbort(source, () => controller.abort(new AbortError(trail.request, source.reason))),
  );
  const close = (): void => {
    clearTimeout(timer);
    for (const stop of stops) stop();
  };
  try {
    signal.throwIfAborted();
    const passed = withContext(withCallSignal(request, signal), { ...context, signal });
    const response = await raced(next(passed), signal, discard);
    if (response.body.buffered) {
      close();
      return response;
    }
    // From here on the socket keeps the process alive, for as long as there is something to wait for.
    timer?.unref();
    stops.push(onAbort(signal, () => queueMicrotask(close)));
    return withBody(response, observeBody(response.body, { signal, close }));
  } catch (error) {
    close();
    throw error;
  }
}

/** Ends the call, body included, when its time is up or a signal aborts. Stages below see one signal for all that. */
export function deadline(settings: DeadlineSettings): Middleware {
  const always = Boolean(settings.timeout) || settings.signals.length > 0;
  return (request, next) => (always || request.signal ? watched(request, next, settings) : next(request));
}
