import { type HttpRequest, HttpResponse } from '@sabrewing/http-messages';
import { encodePairs, FORM_TYPE, formatPairs, type OAuth1Parameters } from '../parameters.js';
import type { Settings } from './options.js';
import type { OAuth1Failure, Refusal } from './problem.js';

// RFC 5849 §3.2. All others are 401.
const BAD_REQUESTS = new Set([
  'version_rejected',
  'parameter_absent',
  'parameter_rejected',
  'signature_method_rejected',
]);

export function formResponse(status: number, ...fields: (OAuth1Parameters | undefined)[]): HttpResponse {
  const headers = { 'Content-Type': FORM_TYPE, 'Cache-Control': 'no-store' };
  return new HttpResponse(status, { headers, body: formatPairs(fields.flatMap((some) => encodePairs(some))) });
}

/** Makes the answer, and tells the developer. */
export function fail(
  settings: Settings,
  { problem, advice, details, status = BAD_REQUESTS.has(problem) ? 400 : 401 }: Refusal,
  { request, consumerKey, baseString }: { request: HttpRequest; consumerKey?: string | undefined; baseString?: string },
): OAuth1Failure {
  const response = formResponse(status, { oauth_problem: problem }, details, { oauth_problem_advice: advice });
  if (status === 401) response.headers.add('WWW-Authenticate', settings.challenge(problem));
  if (status === 503) response.headers.add('Retry-After', 10);
  const failure: OAuth1Failure = { ok: false, problem, advice, consumerKey, baseString, response, request };
  settings.onFailure?.(failure);
  return failure;
}
