import {
  createMessageKey,
  type HttpHeaders,
  type HttpRequest,
  type MessageKey,
  type Middleware,
} from '@sabrewing/http-messages';
import { getHeaderValues } from '@sabrewing/http-utils';
import type { Call } from '../core/context.js';
import { tlsFor } from '../transport/route.js';
import { type Entry, sha256 } from './entries.js';

const dispatcherIds = new WeakMap<object, string>();

/** A dispatcher may hold a client certificate that we cannot see, so each counts as a credential of its own. */
function idOf(dispatcher: object): string {
  const id = dispatcherIds.get(dispatcher) ?? crypto.randomUUID();
  dispatcherIds.set(dispatcher, id);
  return id;
}

/** A hash of everything that tells the server who is asking. Only a request with the same one gets an entry. */
export function ownerOf(request: HttpRequest, call: Call, shared: boolean): string {
  const names = [...call.secretHeaders].filter((name) => request.headers.has(name)).sort();
  const tls = tlsFor(request, call);
  const { dispatcher } = call.settings;
  const { host } = new URL(request.url);
  return sha256(
    JSON.stringify([
      shared,
      names.map((name) => [name, request.headers.get(name)]),
      request.headers.get('host') ?? host,
      // What came over an unverified connection is not for a client that verifies.
      tls && (tls.identifies || !tls.verify || tls.servername) ? tls.id : null,
      dispatcher && idOf(dispatcher),
    ]),
  );
}

/** How the cache hears what a request looked like when it really went out. */
export const onSentKey: MessageKey<(sent: HttpRequest) => void> = createMessageKey('cache watch');

/** Goes behind `network` middleware, which could add a credential that the cache has not seen. */
export const reportSent: Middleware = (request, next) => {
  request.attached(onSentKey)?.(request);
  return next(request);
};

/** RFC 9111 §4.1 lets a cache ignore differences that change no meaning. */
function variantOf(request: HttpRequest, name: string): string {
  const value = request.headers.get(name);
  if (value === undefined) return '';
  const members = getHeaderValues(value);
  const ignoresCase = name === 'accept-encoding' || name === 'accept-language';
  return sha256(ignoresCase ? members.join().toLowerCase().replaceAll(' ', '') : members.join());
}

/** The lower-case names in `Vary`. */
export function varyNames(headers: HttpHeaders): string[] {
  return getHeaderValues(headers.get('vary')?.toLowerCase());
}

export function varyOf(request: HttpRequest, headers: HttpHeaders): Entry['vary'] {
  // Some servers compress without saying that it varies. A request that asks for no coding must not get one.
  const names = [...varyNames(headers), ...(headers.has('content-encoding') ? ['accept-encoding'] : [])];
  return names.map((name) => [name, variantOf(request, name)]);
}

export function matches(entry: Entry, request: HttpRequest, owner: string): boolean {
  return entry.owner === owner && entry.vary.every(([name, hash]) => name !== '*' && variantOf(request, name) === hash);
}
