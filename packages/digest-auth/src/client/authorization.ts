import { randomBytes } from 'node:crypto';
import { HttpRequest } from '@sabrewing/http-messages';
import { formatChallenge, type HeaderInput, parseUrl, percentEncode } from '@sabrewing/http-utils';
import { hashOf, toBytes } from '../algorithm.js';
import { computeResponse, type DigestQop, type Exchange } from '../digest.js';
import { DigestAuthError, requireLine } from '../errors.js';
import { chooseChallenge, type DigestChallenge } from './challenge.js';

/** Who logs in. */
export interface DigestLogin {
  username: string;
  password: string;
  /** Which to use where the server offers both. `auth` by default. */
  qop?: DigestQop | undefined;
}

export function checkLogin({ username, password }: DigestLogin): void {
  requireLine('username', username);
  if (typeof password !== 'string') throw new DigestAuthError('INVALID_OPTION', 'The password must be text');
}

export const randomCnonce = (): string => randomBytes(18).toString('base64url');

interface Turn {
  method: string;
  uri: string;
  count: number;
  cnonce: string;
  bodyHash: string | undefined;
}

export interface Answer {
  header: string;
  /** What a server that knows the password says in return, under `qop=auth`. */
  rspauth(): string;
}

export function answer(challenge: DigestChallenge, login: DigestLogin, turn: Turn): Answer {
  const { realm, nonce, opaque, algorithm, qop, userhash, utf8 } = challenge;
  const { method, uri, count, cnonce, bodyHash } = turn;
  // RFC 7616 §4: charset=UTF-8 also asks for Normalization Form C.
  const prepare = (text: string): string => (utf8 ? text.normalize() : text);
  const name = toBytes(prepare(login.username));
  const ha1 = hashOf(algorithm.hash, `${name}:${realm}:${toBytes(prepare(login.password))}`);
  const exchange: Exchange = { algorithm, nonce, uri, qop, cnonce, nc: count.toString(16).padStart(8, '0') };
  // Servers from before RFC 7616, such as Apache, do not know username* and take the raw bytes.
  const extended = utf8 && !userhash && /[\x80-\xff]/.test(name);
  const parameters = {
    ...(extended
      ? { 'username*': `UTF-8''${percentEncode(prepare(login.username))}` }
      : { username: userhash ? hashOf(algorithm.hash, `${name}:${realm}`) : name }),
    realm,
    uri,
    algorithm: challenge.namesAlgorithm ? algorithm.name : undefined,
    nonce,
    ...(qop && { nc: exchange.nc, cnonce, qop }),
    response: computeResponse(exchange, ha1, method, bodyHash),
    opaque,
    userhash: userhash ? 'true' : undefined,
  };
  const unquoted = ['username*', 'algorithm', 'nc', 'qop', 'userhash'];
  return {
    header: formatChallenge({ scheme: 'Digest', parameters }, { unquoted }),
    rspauth: () => computeResponse(exchange, ha1, ''),
  };
}

/** A request, and the challenge that it has to answer. */
export interface DigestAuthorizationOptions extends DigestLogin {
  /** The `WWW-Authenticate` header of the 401. */
  challenge: HeaderInput;
  method: string;
  /** The URL, which is spelled as `fetch` would send it, or else its path and query, which are taken as they are. */
  url: string | URL;
  /** Needed only for `auth-int`. */
  body?: string | Uint8Array | undefined;
  /** How many requests have answered this challenge, with this one. 1 by default. */
  count?: number | undefined;
  /** Random by default. */
  cnonce?: string | undefined;
}

/** The `Authorization` header for one request, for use with any client. It answers the strongest challenge. */
export function digestAuthorization(options: DigestAuthorizationOptions): string {
  checkLogin(options);
  const { body = '', count = 1, cnonce = randomCnonce() } = options;
  if (!Number.isInteger(count) || count < 1 || count > 0xffffffff) {
    throw new DigestAuthError('INVALID_OPTION', 'The count must be a whole number from 1 to 4,294,967,295');
  }
  const challenge = chooseChallenge(options.challenge, options.qop);
  if (!challenge) {
    const wanted = 'a realm, a nonce, and an algorithm and qop of RFC 7616';
    throw new DigestAuthError('UNSUPPORTED_CHALLENGE', `The server sent no Digest challenge with ${wanted}`);
  }
  const { method, target } = new HttpRequest(options.method, parseUrl(String(options.url)) ?? options.url);
  const bodyHash =
    challenge.qop === 'auth-int' ? hashOf(challenge.algorithm.hash, Buffer.from(body).toString('latin1')) : undefined;
  return answer(challenge, options, { method, uri: target, count, cnonce, bodyHash }).header;
}
