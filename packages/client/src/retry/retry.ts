import type { HttpRequest, HttpResponse, Middleware } from '@sabrewing/http-messages';
import { parseDate } from '@sabrewing/http-utils';
import { sleep } from '../core/abort.js';
import { canResend, discard } from '../core/bodies.js';
import { type Check, COUNT, either, FLAG, FUNCTION, listOf, shape, TEXT, TIME } from '../core/checks.js';
import { contextOf } from '../core/context.js';
import { isNetworkError } from '../core/errors.js';
import { IDEMPOTENT_METHODS } from '../core/methods.js';

/** An attempt that has ended, with a response or an error. */
export interface RetryContext {
  request: HttpRequest;
  response: HttpResponse | undefined;
  error: unknown;
  /** How many retries came before: 0 after the first attempt. */
  retries: number;
}

/** When and how soon a request is sent again. A stream that was already sent never is. */
export interface RetryOptions {
  /** Retries after the first attempt. 2 by default. */
  limit?: number | undefined;
  /** Idempotent ones by default. */
  methods?: readonly string[] | undefined;
  /** 408, 429, 500, 502, 503 and 504 by default. */
  statuses?: readonly number[] | undefined;
  /** The longest first wait, which doubles each time. The actual one is 50 to 100% of it. 500 ms by default. */
  baseDelay?: number | undefined;
  /** Where doubling stops. 30 s by default. */
  maxDelay?: number | undefined;
  /** A `Retry-After` longer than this ends the retries. 60 s by default. */
  maxRetryAfter?: number | undefined;
  /** Decides in place of `methods` and `statuses`, for every response and error. `undefined` leaves it to them. */
  shouldRetry?: ((context: RetryContext) => boolean | undefined | Promise<boolean | undefined>) | undefined;
  /** Gives the wait in place of the backoff and `Retry-After`, whose answer it is told. */
  delay?: ((context: RetryContext & { delay: number }) => number) | undefined;
  /** Called before each wait. */
  onRetry?: ((context: RetryContext & { delay: number }) => unknown) | undefined;
  /** The source of jitter. `Math.random` by default. */
  random?: (() => number) | undefined;
}

export const RETRY_CHECK: Check = either(
  FLAG,
  COUNT,
  shape('retry', {
    limit: COUNT,
    methods: listOf(TEXT),
    statuses: listOf(COUNT),
    baseDelay: TIME,
    maxDelay: TIME,
    maxRetryAfter: TIME,
    shouldRetry: FUNCTION,
    delay: FUNCTION,
    onRetry: FUNCTION,
    random: FUNCTION,
  }),
);

const STATUSES = [408, 429, 500, 502, 503, 504];
const LASTING_FAILURES = ['TLS_FAILED', 'PROXY_REFUSED', 'MALFORMED_RESPONSE'];

function isTransient({ request, response, error }: RetryContext, options: RetryOptions): boolean {
  const { methods = IDEMPOTENT_METHODS, statuses = STATUSES } = options;
  if (!methods.some((method) => method.toUpperCase() === request.method)) return false;
  return response
    ? statuses.includes(response.status)
    : isNetworkError(error) && !LASTING_FAILURES.includes(error.code);
}

/** RFC 9110 §10.2.3. A date is measured against the server's own clock. */
function retryAfter({ headers }: HttpResponse): number | undefined {
  const value = headers.get('retry-after') ?? '';
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  const date = parseDate(value);
  return date && Math.max(0, date.getTime() - (parseDate(headers.get('date'))?.getTime() ?? Date.now()));
}

/** How long to wait before the next attempt, or `undefined` if there is none. */
async function plan(
  context: RetryContext,
  options: RetryOptions,
  timeout: number | undefined,
): Promise<number | undefined> {
  const { signal, clock } = contextOf(context.request);
  const { limit = 2, baseDelay = 500, maxDelay = 30_000, maxRetryAfter = 60_000, random = Math.random } = options;
  if (context.retries >= limit || signal?.aborted || !canResend(context.request)) return undefined;
  if (!((await options.shouldRetry?.(context)) ?? isTransient(context, options))) return undefined;
  const asked = context.response && retryAfter(context.response);
  if (asked !== undefined && asked > maxRetryAfter) return undefined;
  const usual = asked ?? (Math.min(maxDelay, baseDelay * 2 ** Math.min(context.retries, 40)) * (1 + random())) / 2;
  const delay = options.delay?.({ ...context, delay: usual }) ?? usual;
  // This failure says more than the timeout that the wait would end in.
  if (timeout && clock.elapsed + delay >= timeout) return undefined;
  await options.onRetry?.({ ...context, delay });
  return Math.min(delay, 2 ** 31 - 1);
}

/** Sends a request again after a passing failure, with truncated exponential backoff and jitter. */
export function retry(option: true | number | RetryOptions, timeout: number | undefined): Middleware {
  const options = typeof option === 'object' ? option : { limit: option === true ? undefined : option };
  return async (request, next) => {
    for (let retries = 0; ; retries++) {
      const context: RetryContext = { request, response: undefined, error: undefined, retries };
      try {
        context.response = await next(request);
      } catch (error) {
        context.error = error;
      }
      const { response } = context;
      const delay = await plan(context, options, timeout).catch((error: unknown) => {
        if (response) discard(response);
        throw error;
      });
      if (delay === undefined) return response ?? Promise.reject(context.error);
      if (response) discard(response);
      await sleep(delay, contextOf(request).signal);
    }
  };
}
