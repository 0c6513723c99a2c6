import type { HttpHeaders, HttpRequest } from '@sabrewing/http-messages';
import { getHeaderValues } from '@sabrewing/http-utils';
import { contextOf } from '../core/context.js';
import { tlsFor } from '../transport/route.js';
import type { TlsSettings } from '../transport/tls.js';
import { type Entry, sha256 } from './entries.js';

/** What tells the server who is asking, apart from the request. */
export interface Identity {
  tls: TlsSettings | undefined;
  dispatcher: object | undefined;
}

const dispatcherIds = new WeakMap<object, string>();

/** A dispatcher may hold a client certificate that we cannot see, so each counts as a credential of its own. */
function idOf(dispatcher: object): string {
  const id = dispatcherIds.get(dispatcher) ?? crypto.randomUUID();
  dispatcherIds.set(dispatcher, id);
  return id;
}

/** A hash of everything that tells the server who is asking. Only a request with the same one gets an entry. */
export function ownerOf(request: HttpRequest, identity: Identity, shared: boolean): string {
  const { secrets, home } = contextOf(request);
  const names = [...secrets.headers].filter((name) => request.headers.has(name)).sort();
  const tls = tlsFor(request, identity.tls, home);
  const { dispatcher } = identity;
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
