import type { Middleware } from '@sabrewing/http-messages';
import { onAbort, raced } from '../core/abort.js';
import { discard, observeBody, withBody } from '../core/bodies.js';
import { withCallSignal } from '../core/call-signal.js';
import type { Call } from '../core/context.js';
import { AbortError, TimeoutError } from '../core/errors.js';

/** Ends the call, body included, when its time is up or a signal aborts. Stages below see one signal for all that. */
export function deadline(call: Call): Middleware {
  return async (request, next) => {
    const { timeout, signals } = call.settings;
    const controller = new AbortController();
    const { signal } = controller;
    call.signal = signal;
    const expire = (): void =>
      controller.abort(new TimeoutError('TIMEOUT', `the call took longer than ${timeout} ms (timeout)`, call.request));
    const timer = timeout ? setTimeout(expire, timeout) : undefined;
    const stops = [...signals, ...(request.signal ? [request.signal] : [])].map((source) =>
      onAbort(source, () => controller.abort(new AbortError(call.request, source.reason))),
    );
    const close = (): void => {
      clearTimeout(timer);
      for (const stop of stops) stop();
    };
    try {
      signal.throwIfAborted();
      const response = await raced(next(withCallSignal(request, signal)), signal, discard);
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
      await call.saving;
      throw error;
    }
  };
}
