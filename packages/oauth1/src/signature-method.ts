import { createHash, createHmac, type KeyLike, sign, timingSafeEqual, verify } from 'node:crypto';
import { percentEncode } from '@sabrewing/http-utils';
import { checkOption } from './errors.js';

/** What a signature is made or checked with. */
export interface OAuth1Keys {
  /** The two secrets, encoded and joined by `&` (RFC 5849 §3.4.2). Absent if there is no consumer secret. */
  readonly sharedKey: string | undefined;
  /** The private key when signing, the public key when verifying. */
  readonly rsaKey: KeyLike | undefined;
}

/** The hash functions of `oauth_body_hash`. */
export type OAuth1BodyHash = 'sha1' | 'sha256' | 'sha512';

/** A signature method of your own. */
export interface OAuth1SignatureMethod {
  /** The value of `oauth_signature_method`. */
  readonly name: string;
  /** The value of `oauth_signature`, not yet percent-encoded. */
  sign(baseString: string, keys: OAuth1Keys): string;
  /** For a provider. Without it, the provider signs again and compares, for consumers that have a secret. */
  verify?(baseString: string, signature: string, keys: OAuth1Keys): boolean;
  /** What `bodyHash: true` uses. SHA-1 by default. */
  readonly hash?: OAuth1BodyHash | undefined;
}

/** The methods that are built in. */
export type OAuth1SignatureMethodName =
  'HMAC-SHA1' | 'HMAC-SHA256' | 'HMAC-SHA512' | 'RSA-SHA1' | 'RSA-SHA256' | 'PLAINTEXT';

function hmac(hash: OAuth1BodyHash): OAuth1SignatureMethod {
  return {
    name: `HMAC-${hash.toUpperCase()}`,
    hash,
    sign: (baseString, { sharedKey = '' }) => createHmac(hash, sharedKey).update(baseString).digest('base64'),
  };
}

function rsa(hash: OAuth1BodyHash): OAuth1SignatureMethod {
  return {
    name: `RSA-${hash.toUpperCase()}`,
    hash,
    sign: (baseString, { rsaKey = '' }) => sign(hash, Buffer.from(baseString), rsaKey).toString('base64'),
    verify: (baseString, signature, { rsaKey }) =>
      rsaKey !== undefined && verify(hash, Buffer.from(baseString), rsaKey, Buffer.from(signature, 'base64')),
  };
}

export const BUILT_IN: readonly OAuth1SignatureMethod[] = [
  hmac('sha1'),
  hmac('sha256'),
  hmac('sha512'),
  rsa('sha1'),
  rsa('sha256'),
  { name: 'PLAINTEXT', sign: (_, { sharedKey = '' }) => sharedKey },
];

export function resolveMethod(method: OAuth1SignatureMethodName | OAuth1SignatureMethod): OAuth1SignatureMethod {
  const found = typeof method === 'string' ? BUILT_IN.find(({ name }) => name === method) : method;
  const names = BUILT_IN.map(({ name }) => name).join(', ');
  checkOption(found?.name && typeof found.sign === 'function', `A signature method is ${names} or { name, sign }`);
  return found;
}

export function sharedKeyOf(consumerSecret: string | undefined, tokenSecret: string | undefined): string | undefined {
  if (typeof consumerSecret !== 'string') return undefined;
  return `${percentEncode(consumerSecret)}&${percentEncode(tokenSecret ?? '')}`;
}

/** Compares in constant time, through a hash so that the lengths stay secret too. */
export function sameSecret(one: string, other: string): boolean {
  return timingSafeEqual(createHash('sha256').update(one).digest(), createHash('sha256').update(other).digest());
}

export function isSignedBy(
  method: OAuth1SignatureMethod,
  baseString: string,
  signature: string,
  keys: OAuth1Keys,
): boolean {
  // Not any truthy value: the promise of an async function would let everybody in.
  if (method.verify) return method.verify(baseString, signature, keys) === true;
  // A consumer with only an RSA key must not be open to an HMAC under the empty secret.
  return keys.sharedKey !== undefined && sameSecret(method.sign(baseString, keys), signature);
}
