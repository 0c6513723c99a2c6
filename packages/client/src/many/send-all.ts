import type { HttpRequest } from '@sabrewing/http-messages';
import { onAbort, raced } from '../core/abort.js';
import { discard } from '../core/bodies.js';
import { type Check, COUNT, checkOptions, checkPositive, FLAG, FUNCTION, SIGNAL } from '../core/checks.js';
import type { ClientResponse } from '../core/response.js';

/** How one of many requests ended. */
export type SendResult =
  { ok: true; request: HttpRequest; response: ClientResponse } | { ok: false; request: HttpRequest; error: unknown };

/** How many requests are sent. A callback may be async and holds its slot meanwhile; what it throws ends them all. */
export interface SendAllOptions {
  /** 25 by default. */
  concurrency?: number | undefined;
  /** The first error aborts the running requests, starts no more, and is thrown. By default errors are results. */
  failFast?: boolean | undefined;
  /** With `false` no results are kept, so a source of any length runs in flat memory. */
  collect?: boolean | undefined;
  signal?: AbortSignal | undefined;
  onRequest?: ((request: HttpRequest, index: number) => unknown) | undefined;
  onResponse?: ((response: ClientResponse, request: HttpRequest, index: number) => unknown) | undefined;
  onError?: ((error: unknown, request: HttpRequest, index: number) => unknown) | undefined;
}

export const SEND_ALL_CHECKS: Record<keyof SendAllOptions, Check> = {
  concurrency: COUNT,
  failFast: FLAG,
  collect: FLAG,
  signal: SIGNAL,
  onRequest: FUNCTION,
  onResponse: FUNCTION,
  onError: FUNCTION,
};

export type Send = (request: HttpRequest, options: { signal: AbortSignal }) => Promise<ClientResponse>;

/** Takes a request from the source only when there is a slot for it. Results are in the source's order. */
export async function sendAll(
  send: Send,
  source: Iterable<HttpRequest> | AsyncIterable<HttpRequest>,
  options: SendAllOptions = {},
): Promise<SendResult[]> {
  checkOptions(options, SEND_ALL_CHECKS);
  const { concurrency = 25, failFast, collect = true } = options;
  checkPositive('concurrency', concurrency);
  const controller = new AbortController();
  const { signal } = controller;
  const stop = options.signal && onAbort(options.signal, () => controller.abort(options.signal?.reason));
  const results: SendResult[] = [];
  const running = new Set<Promise<void>>();
  let slotFreed: (() => void) | undefined;

  async function sendOne(request: HttpRequest, index: number): Promise<void> {
    await options.onRequest?.(request, index);
    const result = await send(request, { signal }).then(
      (response): SendResult => ({ ok: true, request, response }),
      (error: unknown): SendResult => ({ ok: false, request, error }),
    );
    if (collect) results[index] = result;
    if (result.ok) {
      await options.onResponse?.(result.response, request, index);
      if (!collect) discard(result.response);
    } else if (!signal.aborted) {
      if (failFast) controller.abort(result.error);
      await options.onError?.(result.error, request, index);
    }
  }

  const requests = (async function* () {
    yield* source;
  })();
  try {
    for (let index = 0; !signal.aborted; index++) {
      const step = await raced(requests.next(), signal);
      if (step.done) break;
      const task: Promise<void> = sendOne(step.value, index)
        .catch((error: unknown) => controller.abort(error))
        .finally(() => {
          running.delete(task);
          slotFreed?.();
        });
      running.add(task);
      if (running.size < concurrency) continue;
      await new Promise<void>((resolve) => {
        slotFreed = resolve;
      });
    }
  } catch (error) {
    controller.abort(error);
  }
  requests.return().catch(() => {});
  await Promise.all(running);
  stop?.();
  signal.throwIfAborted();
  return results;
}
