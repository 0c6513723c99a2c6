import { HttpHeaders, type HttpRequest, type HttpResponse } from '@sabrewing/http-messages';
import { getHeaderValues, parseDate, parseDirectives } from '@sabrewing/http-utils';
import type { Entry } from './entries.js';
import { varyNames } from './matching.js';

export interface Policy {
  shared?: boolean | undefined;
  defaultTtl?: number | undefined;
}

type Directives = Map<string, string | true>;

// RFC 9110 §15.1, without 206
const HEURISTIC_STATUSES = new Set([200, 203, 204, 300, 301, 308, 404, 405, 410, 414, 501]);
const MAX_HEURISTIC_SECONDS = 7 * 24 * 3600;

export const directivesOf = (headers: HttpHeaders): Directives => parseDirectives(headers.getAll('cache-control'));

/** RFC 9111 §1.2.2 */
function seconds(value: string | true | undefined): number | undefined {
  return typeof value === 'string' && /^\d+$/.test(value) ? Math.min(Number(value), 2 ** 31) : undefined;
}

const timeOf = (headers: HttpHeaders, name: string): number | undefined =>
  parseDate(headers.getAll(name)[0])?.getTime();

/** The lifetime that the server gave, in seconds. One that cannot be read is over (§4.2.1, §5.3). */
export function explicitLifetime(headers: HttpHeaders, received: number, { shared }: Policy): number | undefined {
  const directives = directivesOf(headers);
  const name = shared && directives.has('s-maxage') ? 's-maxage' : 'max-age';
  if (directives.has(name)) return seconds(directives.get(name)) ?? 0;
  if (!headers.has('expires')) return undefined;
  return Math.max(0, ((timeOf(headers, 'expires') ?? 0) - (timeOf(headers, 'date') ?? received)) / 1000);
}

const allowsHeuristics = (status: number, directives: Directives): boolean =>
  HEURISTIC_STATUSES.has(status) || directives.has('public') || directives.has('private');

function lifetimeOf(entry: Entry, headers: HttpHeaders, policy: Policy): number {
  const explicit = explicitLifetime(headers, entry.responseTime, policy);
  if (explicit !== undefined || !allowsHeuristics(entry.status, directivesOf(headers))) return explicit ?? 0;
  if (policy.defaultTtl !== undefined) return policy.defaultTtl / 1000;
  // §4.2.2: a tenth of the time since it last changed
  const date = timeOf(headers, 'date') ?? entry.responseTime;
  return Math.min(Math.max(0, date - (timeOf(headers, 'last-modified') ?? date)) / 10_000, MAX_HEURISTIC_SECONDS);
}

/** In seconds (§4.2.3). */
export function ageOf(entry: Entry, now: number): number {
  const { requestTime, responseTime } = entry;
  const headers = HttpHeaders.fromRaw(entry.headers);
  // Date has whole seconds, so up to one of the difference is only rounding.
  const apparent = Math.floor((responseTime - (timeOf(headers, 'date') ?? responseTime)) / 1000);
  const corrected = (seconds(getHeaderValues(headers.get('age'))[0]) ?? 0) + (responseTime - requestTime) / 1000;
  return Math.max(0, apparent, corrected) + Math.max(0, now - responseTime) / 1000;
}

export function isFresh(entry: Entry, now: number, policy: Policy): boolean {
  return ageOf(entry, now) < lifetimeOf(entry, HttpHeaders.fromRaw(entry.headers), policy);
}

/** What may be done with an entry now. */
export interface Usability {
  asItIs: boolean;
  /** RFC 5861 §3 */
  whileRevalidating: boolean;
  /** RFC 5861 §4 */
  onError: boolean;
}

export function usabilityOf(entry: Entry, request: HttpRequest, now: number, policy: Policy): Usability {
  const headers = HttpHeaders.fromRaw(entry.headers);
  const given = directivesOf(headers);
  const asked = directivesOf(request.headers);
  const age = ageOf(entry, now);
  const staleness = age - lifetimeOf(entry, headers, policy);
  const within = (value: string | true | undefined): boolean =>
    staleness < (seconds(value) ?? Number.NEGATIVE_INFINITY);

  const pragma =
    !request.headers.has('cache-control') && parseDirectives(request.headers.get('pragma')).has('no-cache');
  const mustAsk = given.has('no-cache') || asked.has('no-cache') || pragma || now < entry.responseTime - 1000;
  // RFC 8246 §2: a reload does not concern a fresh response that will never change.
  const tooOld =
    age >= (seconds(asked.get('max-age')) ?? Number.POSITIVE_INFINITY) && !(given.has('immutable') && staleness < 0);
  const suits = !mustAsk && !tooOld;
  const forbidding = policy.shared ? ['must-revalidate', 'proxy-revalidate', 's-maxage'] : ['must-revalidate'];
  const mayBeStale = !forbidding.some((name) => given.has(name));
  const isFreshEnough = staleness + (seconds(asked.get('min-fresh')) ?? 0) < 0;
  return {
    asItIs:
      suits && (isFreshEnough || (mayBeStale && (asked.get('max-stale') === true || within(asked.get('max-stale'))))),
    whileRevalidating: suits && mayBeStale && !asked.has('min-fresh') && within(given.get('stale-while-revalidate')),
    onError: !mustAsk && mayBeStale && (within(given.get('stale-if-error')) || within(asked.get('stale-if-error'))),
  };
}

/** §3, and only if the response could ever be used again. */
export function isStorable(
  request: HttpRequest,
  { status, headers }: HttpResponse,
  now: number,
  policy: Policy,
): boolean {
  const given = directivesOf(headers);
  // These answer a range or a condition of one request, which is no part of an entry's key.
  if ([206, 304, 412, 416].includes(status) || varyNames(headers).includes('*')) return false;
  if (given.has('must-understand') ? !HEURISTIC_STATUSES.has(status) : given.has('no-store')) return false;
  if (policy.shared) {
    const allowed = ['public', 's-maxage', 'must-revalidate'].some((name) => given.has(name));
    if (given.has('private') || (request.headers.has('authorization') && !allowed)) return false;
  }
  if (explicitLifetime(headers, now, policy) !== undefined) return true;
  const hasUse = headers.has('etag') || headers.has('last-modified') || policy.defaultTtl !== undefined;
  return hasUse && allowsHeuristics(status, given);
}
