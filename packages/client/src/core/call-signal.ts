import type { HttpRequest } from '@sabrewing/http-messages';

const replaced = new WeakMap<AbortSignal, AbortSignal | undefined>();

/** The request with the signal of its call in place of its own. */
export function withCallSignal(request: HttpRequest, signal: AbortSignal): HttpRequest {
  replaced.set(signal, request.signal);
  return request.with({ signal });
}

/** The request as a caller may send it again: the signal of a call that timed out would abort the next one. */
export function withoutCallSignal(request: HttpRequest): HttpRequest {
  const { signal } = request;
  if (!signal || !replaced.has(signal)) return request;
  return request.with({ signal: replaced.get(signal) ?? new AbortController().signal });
}
