import { type Algorithm, type DigestHash, hashOf, toBytes } from './algorithm.js';

/** The quality of protection: `auth` covers the method and target, `auth-int` the body too. */
export type DigestQop = 'auth' | 'auth-int';

/** A user in a realm. */
export interface DigestUser {
  name: string;
  realm: string;
  /** MD5 by default. */
  algorithm?: DigestHash | undefined;
}

/** H(A1): what a server can store in place of the password. It is enough to log in with, so keep it secret. */
export function computeHa1({ name, realm, password, algorithm = 'MD5' }: DigestUser & { password: string }): string {
  return hashOf(algorithm, toBytes(`${name.normalize()}:${realm}:${password.normalize()}`));
}

/** What a client sends in place of the name under `userhash` (RFC 7616 §3.4.4). */
export function computeUserhash({ name, realm, algorithm = 'MD5' }: DigestUser): string {
  return hashOf(algorithm, toBytes(`${name.normalize()}:${realm}`));
}

/** The parameters of one request, spelled as they are on the wire. */
export interface Exchange {
  readonly algorithm: Algorithm;
  readonly nonce: string;
  readonly uri: string;
  /** Absent under RFC 2069, where `nc` and `cnonce` do not count either. */
  readonly qop: string | undefined;
  readonly nc: string;
  readonly cnonce: string;
}

/** `response` of RFC 7616 §3.4.1. With an empty method it is `rspauth` (§3.5). `bodyHash` is for `auth-int`. */
export function computeResponse(exchange: Exchange, ha1: string, method: string, bodyHash?: string): string {
  const { algorithm, nonce, uri, qop, nc, cnonce } = exchange;
  const { hash } = algorithm;
  const secret = algorithm.session ? hashOf(hash, `${ha1}:${nonce}:${cnonce}`) : ha1;
  const ha2 = hashOf(hash, bodyHash === undefined ? `${method}:${uri}` : `${method}:${uri}:${bodyHash}`);
  return hashOf(hash, qop ? `${secret}:${nonce}:${nc}:${cnonce}:${qop}:${ha2}` : `${secret}:${nonce}:${ha2}`);
}
